#include "network/written_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {

WrittenTable::WrittenTable(std::filesystem::path file) : file_(std::move(file)) {
    if (std::error_code ignored; std::filesystem::is_regular_file(file_, ignored)) {
        stream_.open(file_, std::ios::binary);
    }
    if (!stream_.is_open()) {
        throw InputError(file_.string() + ": cannot be opened");
    }
    if (!read_cells()) {
        throw InputError(file_.string() + ": is empty");
    }
    header_ = cells_;
}

bool WrittenTable::next() {
    if (!read_cells()) {
        return false;
    }
    if (cells_.size() != header_.size()) {
        fail(fmt::format("the row has {} cells, but the header has {}", cells_.size(),
                         header_.size()));
    }
    return true;
}

bool WrittenTable::has(std::string_view column) const {
    return std::ranges::find(header_, column) != header_.end();
}

const std::string& WrittenTable::text(std::string_view column) const {
    const auto found = std::ranges::find(header_, column);
    if (found == header_.end()) {
        throw InputError(fmt::format("{}: has no column {}", file_.string(), column));
    }
    return cells_[found - header_.begin()];
}

double WrittenTable::number(std::string_view column) const {
    const std::string& cell = text(column);
    const std::optional<double> value = to_number(cell);
    if (!value && cell != "NaN") {
        fail(fmt::format("{} is {}; it must be a number or NaN", column, in_quotes(cell)));
    }
    return value.value_or(std::nan(""));
}

bool WrittenTable::read_cells() {
    cells_.assign(1, "");
    bool is_quoted = false;
    for (std::string line; std::getline(stream_, line);) {
        ++line_;
        // A row holds a few numbers, a name and one station's warnings.
        constexpr std::size_t longest = 1'000'000;
        if (line.size() + cells_.back().size() + cells_.size() > longest) {
            fail("the row is longer than any that anisopol writes");
        }
        for (std::size_t i = 0; i < line.size(); ++i) {
            if (line[i] == '"') {
                // The second of two marks in a row stands for itself.
                cells_.back() += !is_quoted && i > 0 && line[i - 1] == '"' ? "\"" : "";
                is_quoted = !is_quoted;
            } else if (line[i] == ',' && !is_quoted) {
                cells_.emplace_back();
            } else if (line[i] != '\r' || is_quoted) {
                cells_.back() += line[i];
            }
        }
        if (is_quoted) {
            cells_.back() += '\n';
        } else if (!line.empty()) {
            for (std::string& cell : cells_) {
                cell = std::string(unguarded(cell));
            }
            return true;
        }
    }
    if (is_quoted) {
        fail("a quotation mark is never closed");
    }
    return false;
}

void WrittenTable::fail(std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", file_.string(), line_, cause));
}

}  // namespace anisopol::detail
