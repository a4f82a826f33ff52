#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "anisopol/io/figures.hpp"
#include "support/command.hpp"

namespace anisopol::app {

/// A command's own flags, followed by `--plot`.
[[nodiscard]] std::vector<Flag> with_plot_flag(std::vector<Flag> flags);

/// The page that `--plot` names. Without that flag, nothing is written.
class PlotOutput {
public:
    /// Checks the file at once, before the work that would fill it.
    explicit PlotOutput(const Arguments& arguments);

    [[nodiscard]] bool is_wanted() const { return file_.has_value(); }
    /// The names of the command's inputs.
    [[nodiscard]] const std::string& title() const { return title_; }

    void write(std::string_view page) const;
    /// Draws a table, and hands it on to be printed.
    [[nodiscard]] std::string draw(PlotTable::Kind kind, std::string table) const;

private:
    const Arguments& arguments_;
    std::optional<std::filesystem::path> file_;
    std::string title_;
};

}  // namespace anisopol::app
