#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace anisopol::test {

namespace fs = std::filesystem;

fs::path source_file(const std::string& relative);
fs::path reference_file(const std::string& name);

/// The folder of other people's data, or nothing, in which case the test is reported as skipped.
std::optional<fs::path> external_data();

std::string text_of(const fs::path& file);

/// A row of a plain CSV table, by column name.
struct TableRow : std::map<std::string, std::string> {
    [[nodiscard]] double number(const std::string& column) const { return std::stod(at(column)); }
};
std::vector<TableRow> records_in(const std::string& text);

/// A folder that is removed at the end of its scope.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    [[nodiscard]] fs::path operator/(const std::string& name) const { return path_ / name; }
    fs::path write(const std::string& name, const std::string& text) const;

    struct Outcome {
        int status;
        std::string out, err;
    };
    /// Runs a shell command here, with the program on the path and $SOURCE as the checkout.
    Outcome run(const std::string& command) const;

private:
    fs::path path_;
};

}  // namespace anisopol::test
