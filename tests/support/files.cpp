#include "support/files.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include "support/catch.hpp"

namespace anisopol::test {

fs::path source_file(const std::string& relative) {
    return fs::path(ANISOPOL_SOURCE) / relative;
}

fs::path reference_file(const std::string& name) {
    const fs::path folder = source_file("tests/reference");
    const fs::path family = folder / name.substr(0, name.find('_'));
    return (name.find('_') != std::string::npos ? family : folder) / name;
}

std::optional<fs::path> external_data() {
    const char* given = std::getenv("ANISOPOL_DATA");
    const fs::path folder = source_file(given != nullptr ? given : "../shared/data");
    if (fs::is_directory(folder)) {
        return folder;
    }
    REQUIRE(given == nullptr);
    WARN("no external data");
    return std::nullopt;
}

std::string text_of(const fs::path& file) {
    const std::ifstream stream(file, std::ios::binary);
    INFO(file);
    REQUIRE(stream.good());
    std::ostringstream text;
    text << stream.rdbuf();
    return text.str();
}

std::vector<TableRow> records_in(const std::string& text) {
    std::vector<std::string> header;
    std::vector<TableRow> records;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (line.empty() || line[0] == '#') {
            continue;
        }
        std::vector<std::string> cells;
        std::istringstream row(line + ',');
        for (std::string cell; std::getline(row, cell, ',');) {
            cells.push_back(cell);
        }
        if (header.empty()) {
            header = cells;
            continue;
        }
        TableRow& record = records.emplace_back();
        for (std::size_t i = 0; i < header.size(); ++i) {
            record[header[i]] = cells.at(i);
        }
    }
    REQUIRE_FALSE(records.empty());
    return records;
}

Scratch::Scratch() {
    std::string pattern = fs::temp_directory_path() / "anisopol-XXXXXX";
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    path_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path Scratch::write(const std::string& name, const std::string& text) const {
    std::ofstream(path_ / name, std::ios::binary) << text;
    return path_ / name;
}

Scratch::Outcome Scratch::run(const std::string& command) const {
    const int status = std::system(
        fmt::format("cd '{}' && export SOURCE='{}' PATH='{}':\"$PATH\" && ({}) >.out 2>.err",
                    path_.string(), ANISOPOL_SOURCE,
                    fs::path(ANISOPOL_PROGRAM).parent_path().string(), command)
            .c_str());
    Outcome outcome{WEXITSTATUS(status), text_of(path_ / ".out"), text_of(path_ / ".err")};
    UNSCOPED_INFO(command << "\n" << outcome.err);
    return outcome;
}

}  // namespace anisopol::test
