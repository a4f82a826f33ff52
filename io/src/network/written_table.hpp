#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

namespace anisopol::detail {

/// Reads back one of a network's own tables, a row at a time. Unlike `Table`, it has no limit of
/// length and takes `NaN` for a missing number. Every failure throws InputError.
class WrittenTable {
public:
    explicit WrittenTable(std::filesystem::path file);

    /// Moves to the next row. False at the end.
    [[nodiscard]] bool next();

    [[nodiscard]] bool has(std::string_view column) const;
    [[nodiscard]] const std::string& text(std::string_view column) const;
    /// NaN if it is missing.
    [[nodiscard]] double number(std::string_view column) const;

private:
    [[nodiscard]] bool read_cells();
    [[noreturn]] void fail(std::string_view cause) const;

    std::filesystem::path file_;
    std::ifstream stream_;
    std::size_t line_ = 0;
    std::vector<std::string> header_, cells_;
};

}  // namespace anisopol::detail
