// What the rows beneath a header show of a table's layout.

#include <fmt/format.h>

#include <algorithm>

#include "tables/cells.hpp"
#include "tables/table.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

bool is_row(std::string_view line) {
    return !is_comment(line) && !is_empty_row(line);
}

std::vector<std::string> cells_in(std::string_view line, char delimiter) {
    return split_cells(line, delimiter, 1).texts;
}

/// The name with the unit in brackets, unless the cell names none.
std::string with_unit(const std::string& name, const std::string& cell) {
    const bool is_none = simplified(cell).empty() && cell.find('%') == std::string::npos;
    return is_none || name.find_first_of("([") != std::string::npos
               ? name
               : fmt::format("{} ({})", name, cell);
}

}  // namespace

/// A row of units may follow the header, in the open or as a comment.
void Table::take_units(std::vector<std::string>& names) {
    const std::vector<std::string_view>& lines = file_.lines();
    const auto next = std::find_if_not(lines.begin() + first_row_, lines.end(), is_empty_row);
    if (next == lines.end()) {
        return;
    }
    std::vector<std::string> cells = cells_in(uncommented(*next), delimiter_);
    if (delimiter_ == ' ' && cells.size() != names.size()) {
        return;
    }
    cells.resize(names.size());
    std::vector<std::string> joined;
    int known = 0;
    int unknown = 0;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (cells[i] != "1" && to_number(cells[i])) {
            return;
        }
        const Heading heading =
            match_heading(joined.emplace_back(with_unit(names[i], cells[i])), form_.columns);
        if (heading.column == nullptr || heading.column->dimension == Dimension::text) {
            joined[i] = names[i];
        } else if (joined[i] != names[i] && cells[i] != "1") {
            ++(heading.factor ? known : unknown);
        }
    }
    if (known > unknown) {
        names = std::move(joined);
        first_row_ = next - lines.begin() + 1;
    }
}

/// NumPy parts its rows by blanks whatever the header has, and R and pandas number theirs.
void Table::suit_rows(std::vector<std::string>& names) {
    std::vector<std::string_view> rows;
    for (std::size_t line = first_row_; line < file_.lines().size() && rows.size() < 50; ++line) {
        if (is_row(file_.lines()[line])) {
            rows.push_back(file_.lines()[line]);
        }
    }
    if (rows.empty()) {
        return;
    }
    if (cells_in(rows[0], delimiter_).size() == 1) {
        const auto* fitting = std::ranges::find_if(table_delimiters, [&](char delimiter) {
            return cells_in(rows[0], delimiter).size() == names.size();
        });
        delimiter_ = fitting == table_delimiters.end() ? delimiter_ : *fitting;
    }
    const std::vector<std::string> first = cells_in(rows[0], delimiter_);
    bool is_numbered = rows.size() > 1 && !first.empty() && (first[0] == "0" || first[0] == "1");
    for (std::size_t i = 0; is_numbered && i < rows.size(); ++i) {
        const std::vector<std::string> cells = cells_in(rows[i], delimiter_);
        is_numbered = cells.size() == names.size() + 1 && !cells.back().empty() &&
                      cells[0] == std::to_string(i + (first[0] == "1" ? 1 : 0));
    }
    if (is_numbered) {
        names.insert(names.begin(), "row number");
    }
}

/// They may be rows that only happen to start with a `#`.
void Table::note_commented_rows() const {
    std::vector<std::size_t> lines;
    for (std::size_t line = first_row_; line < file_.lines().size(); ++line) {
        if (const std::string_view text = file_.lines()[line]; is_comment(text)) {
            const std::vector<std::string> cells = cells_in(uncommented(text), delimiter_);
            if (cells.size() == header_.size() &&
                std::ranges::count_if(cells, ends_in_digit) >= 3) {
                lines.push_back(line);
            }
        }
    }
    if (!lines.empty()) {
        file_.note(in_whole(lines.front()),
                   fmt::format("skipped {} that a # makes a comment", these_rows(lines.size())));
    }
}

}  // namespace anisopol::detail
