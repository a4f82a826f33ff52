#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "tables/cells.hpp"
#include "tables/table.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t most_columns = 1000;
constexpr std::size_t longest_header = 20'000;
constexpr std::size_t latest_header = 200;  // among the lines that are not comments

struct Candidate {
    std::vector<std::string> names;
    char delimiter = ',';
    std::size_t matches = 0;
};

/// The reading of a line that names the most known columns.
Candidate as_header(std::string_view line, std::span<const Column> columns) {
    Candidate best;
    for (const char delimiter : table_delimiters) {
        Candidate candidate{split_cells(line.substr(0, longest_header), delimiter, 1).texts,
                            delimiter};
        if (delimiter == ' ') {
            candidate.names = with_units_joined(candidate.names, columns);
        }
        for (std::size_t i = 0; i < std::min(candidate.names.size(), most_columns); ++i) {
            const std::string& name = candidate.names[i];
            candidate.matches += !name.empty() && match_heading(name, columns).column ? 1 : 0;
        }
        // Blanks also split a header whose commas are followed by one, and a title's words.
        const bool is_prose = delimiter == ' ' &&
                              (best.matches >= 2 || 2 * candidate.matches < candidate.names.size());
        if (candidate.matches > best.matches && !is_prose) {
            best = std::move(candidate);
        }
    }
    return best;
}

/// A spreadsheet may end each row with thousands of empty cells, which do not count.
bool is_too_wide(std::string_view line) {
    line = line.substr(0, line.find_last_not_of(" \t,;|") + 1);
    return split(line, "\t,;|", true).size() > most_columns ||
           split(line).size() > 5 * most_columns;
}

bool looks_like_data(std::string_view line) {
    const std::vector<std::string_view> cells = split(line.substr(0, longest_header), " \t,;|\"");
    const auto numbers = std::count_if(cells.begin(), cells.end(),
                                       [](std::string_view cell) { return to_number(cell); });
    return numbers >= 3 && 2 * numbers > std::ssize(cells);
}

std::string other_cure(const TableForm& form) {
    return form.header_flag.empty() ? "" : fmt::format(", or name them with {}", form.header_flag);
}

}  // namespace

void Table::find_header() {
    const std::vector<std::string_view>& lines = file_.lines();
    Candidate best;
    std::vector<std::size_t> titles;
    std::size_t line = 0;
    for (; line < lines.size() && titles.size() < latest_header; ++line) {
        const bool is_commented = is_comment(lines[line]);
        if (!is_commented && looks_like_data(lines[line])) {
            break;
        }
        if (is_empty_row(lines[line]) || (is_commented && line > latest_header)) {
            continue;
        }
        if (!is_commented && is_too_wide(lines[line])) {
            file_.fail(line, "the line has more than the limit of 1,000 columns");
        }
        // NumPy writes its header as a comment; one in the open is preferred.
        Candidate candidate = as_header(uncommented(lines[line]), form_.columns);
        const bool is_open = best.matches > 0 && !is_comment(lines[header_line_]);
        // Files that were joined repeat it, and the rows of the first must not pass for titles.
        if (is_commented && best.matches > 0 && candidate.names == best.names) {
            break;
        }
        const bool is_better = is_commented ? !is_open && candidate.matches >= best.matches
                                            : !is_open || candidate.matches > best.matches;
        if (candidate.matches >= 2 && is_better) {
            best = std::move(candidate);
            header_line_ = line;
        } else if (!is_commented && is_open) {
            break;
        }
        if (!is_commented) {
            titles.push_back(line);
        }
    }
    if (best.matches > 0) {
        delimiter_ = best.delimiter;
        first_row_ = header_line_ + 1;
        if (!form_.given_header.empty()) {
            file_.note(header_line_, "the file has this header, so the given columns are not used");
        }
        take_units(best.names);
        suit_rows(best.names);
        set_header(std::move(best.names));
    } else {
        header_line_ = first_row_ = line < lines.size() || titles.empty() ? line : titles.front();
        if (!titles.empty() && form_.given_header.empty()) {
            refuse_foreign_header(titles.back());
        }
        use_given_header();
    }
    for (const std::size_t title : titles) {
        if (title < header_line_) {
            file_.note(title, "ignored this line, taken for a title");
        }
    }
}

/// Throws if the line is above a row of numbers, and has a word for each of them.
void Table::refuse_foreign_header(std::size_t line) const {
    if (line >= first_row_) {
        return;
    }
    for (const char delimiter : table_delimiters) {
        const auto width = [&](std::size_t of) {
            return split_cells(file_.lines()[of], delimiter, most_columns).texts.size();
        };
        if (width(line) >= 3 && width(line) == width(first_row_)) {
            file_.fail(line,
                       fmt::format("this header is not like {}; if the file is the right one, "
                                   "rename its columns{}",
                                   form_.example, other_cure(form_)));
        }
    }
}

void Table::use_given_header() {
    if (first_row_ >= file_.lines().size()) {
        file_.fail("holds no table");
    }
    if (form_.given_header.empty()) {
        file_.fail(first_row_, fmt::format("no header names the columns, and their order cannot be "
                                           "assumed; add one like {}{}",
                                           form_.example, other_cure(form_)));
    }
    std::vector<std::string> names = with_units_joined(form_.given_header, form_.columns);
    const auto* fitting =
        std::find_if(table_delimiters.begin(), table_delimiters.end(), [&](char delimiter) {
            std::vector<std::string> cells =
                split_cells(file_.lines()[first_row_], delimiter, names.size() - 1).texts;
            while (cells.size() > names.size() && cells.back().empty()) {
                cells.pop_back();
            }
            return cells.size() == names.size();
        });
    if (fitting == table_delimiters.end()) {
        file_.fail(first_row_, fmt::format("this row does not have the {} cells that {} names",
                                           names.size(), form_.header_flag));
    }
    delimiter_ = *fitting;
    set_header(std::move(names));
}

void Table::set_header(std::vector<std::string> names) {
    header_ = std::move(names);
    while (header_.back().empty() && header_.size() > 1) {
        header_.pop_back();
    }

    std::vector<Heading> headings;
    for (const std::string& name : header_) {
        headings.push_back(match_heading(name, form_.columns));
    }
    std::vector<std::string_view> absent;
    for (const Column& column : form_.columns) {
        if (std::ranges::count(headings, &column, &Heading::column) == 0) {
            absent.emplace_back(column.name);
        }
    }
    for (std::size_t i = 0; i < header_.size(); ++i) {
        const auto [column, factor] = headings[i];
        if (column == nullptr) {
            const std::string hint = suggestion(header_[i], absent);
            const std::string message =
                fmt::format("ignored the column {}{}", in_quotes(header_[i]), hint);
            hint.empty() ? file_.note(header_line_, message) : file_.warn(header_line_, message);
        } else if (!factor) {
            const bool is_percent =
                column->dimension == Dimension::value && header_[i].find('%') != std::string::npos;
            file_.fail(header_line_,
                       fmt::format("the unit in {} is not one that {} can have{}",
                                   in_quotes(header_[i]), column->name,
                                   is_percent ? "; divide a ratio by 100, or give harmonics a unit "
                                                "column of percent or percent_peak_to_peak"
                                              : ""));
        } else if (const Place* place = place_of(column->name)) {
            file_.fail(
                header_line_,
                fmt::format("the columns {} and {} both give {}; remove or rename one",
                            in_quotes(header_[place->index]), in_quotes(header_[i]), column->name));
        } else {
            places_.push_back({column->name, i, *factor});
        }
    }
}

}  // namespace anisopol::detail
