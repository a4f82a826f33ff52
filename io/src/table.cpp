#include "table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "cells.hpp"
#include "words.hpp"

namespace anisopol::detail {
namespace {

constexpr std::array delimiters{'\t', ';', '|', ',', ' '};
constexpr std::size_t latest_header = 200;  // among the lines that are not comments

bool is_comment(std::string_view line) {
    line = trimmed(line);
    return line.starts_with('#') || line.starts_with("\"#");
}

/// Spreadsheets save an empty row as delimiters, and a Markdown table has a rule under its header.
bool is_empty_row(std::string_view line) {
    return line.find_first_not_of(" \t\f,;|\"-=:") == std::string_view::npos;
}

struct Candidate {
    std::vector<std::string> names;
    char delimiter = ',';
    std::size_t matches = 0;
};

/// The reading of a line that names the most known columns.
Candidate as_header(std::string_view line, std::span<const Column> columns) {
    Candidate best;
    for (const char delimiter : delimiters) {
        Candidate candidate{{}, delimiter};
        for (std::string& cell : split_cells(line.substr(0, 10'000), delimiter, 1).texts) {
            const bool is_unit = delimiter == ' ' && !candidate.names.empty() &&
                                 (cell.starts_with('(') || cell.starts_with('['));
            (is_unit ? candidate.names.back() : candidate.names.emplace_back()) += cell;
        }
        for (const std::string& name : candidate.names) {
            candidate.matches += match_heading(name, columns).column != nullptr ? 1 : 0;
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

bool looks_like_data(std::string_view line) {
    const std::vector<std::string_view> cells = split(line, " \t,;|\"");
    const auto numbers = std::count_if(cells.begin(), cells.end(),
                                       [](std::string_view cell) { return to_number(cell); });
    return numbers >= 3 && 2 * numbers > std::ssize(cells);
}

}  // namespace

Table::Table(const TextFile& file, const TableForm& form) : file_(file), form_(form) {
    find_header();
}

Table::Table(const TextFile& part, const TableForm& form, const Layout& layout, Numbering numbering)
    : file_(part),
      form_(form),
      numbering_(std::move(numbering)),
      delimiter_(layout.delimiter),
      header_line_(layout.header_line) {
    set_header(layout.header);
}

void Table::find_header() {
    const std::vector<std::string_view>& lines = file_.lines();
    Candidate best;
    std::vector<std::size_t> titles;
    std::size_t line = 0;
    for (; line < lines.size() && titles.size() < latest_header; ++line) {
        const bool is_remark = is_comment(lines[line]);
        if (!is_remark && looks_like_data(lines[line])) {
            break;
        }
        if (is_empty_row(lines[line]) || (is_remark && line > latest_header)) {
            continue;
        }
        // NumPy writes its header as a comment; one in the open is preferred.
        Candidate candidate = as_header(
            is_remark ? lines[line].substr(lines[line].find('#') + 1) : lines[line], form_.columns);
        const bool is_open = best.matches > 0 && !is_comment(lines[header_line_]);
        const bool is_better = is_remark ? !is_open && candidate.matches >= best.matches
                                         : !is_open || candidate.matches > best.matches;
        if (candidate.matches >= 2 && is_better) {
            best = std::move(candidate);
            header_line_ = line;
        } else if (!is_remark && is_open) {
            break;
        }
        if (!is_remark) {
            titles.push_back(line);
        }
    }
    if (best.matches > 0) {
        delimiter_ = best.delimiter;
        first_row_ = header_line_ + 1;
        set_header(std::move(best.names));
    } else {
        header_line_ = first_row_ = line < lines.size() || titles.empty() ? line : titles.front();
        use_given_header();
    }
    for (const std::size_t title : titles) {
        if (title < header_line_) {
            file_.note(title, "ignored this line, taken for a title");
        }
    }
}

void Table::use_given_header() {
    if (first_row_ >= file_.lines().size()) {
        file_.fail("holds no table");
    }
    if (form_.given_header.empty()) {
        file_.fail(first_row_, fmt::format("no header names the columns, and their order cannot be "
                                           "assumed; add one, or name them with {}",
                                           form_.header_flag));
    }
    const auto* fitting = std::find_if(delimiters.begin(), delimiters.end(), [&](char delimiter) {
        return split_cells(file_.lines()[first_row_], delimiter, form_.given_header.size() - 1)
                   .texts.size() == form_.given_header.size();
    });
    if (fitting == delimiters.end()) {
        file_.fail(first_row_, fmt::format("this row does not have the {} cells that {} names",
                                           form_.given_header.size(), form_.header_flag));
    }
    delimiter_ = *fitting;
    set_header({form_.given_header.begin(), form_.given_header.end()});
}

void Table::set_header(std::vector<std::string> names) {
    header_ = std::move(names);
    while (header_.back().empty() && header_.size() > 1) {
        header_.pop_back();
    }
    std::vector<std::string_view> known;
    for (const Column& column : form_.columns) {
        known.emplace_back(column.name);
    }
    for (std::size_t i = 0; i < header_.size(); ++i) {
        const auto [column, factor] = match_heading(header_[i], form_.columns);
        if (column == nullptr) {
            file_.note(header_line_, fmt::format("ignored the column {}{}", in_quotes(header_[i]),
                                                 suggestion(header_[i], known)));
        } else if (!factor) {
            file_.fail(header_line_, fmt::format("the unit in {} is not one that {} can have",
                                                 in_quotes(header_[i]), column->name));
        } else if (const auto [place, is_new] =
                       places_.try_emplace(column->name, Place{i, *factor});
                   !is_new) {
            file_.fail(header_line_,
                       fmt::format("the columns {} and {} both give {}; remove or rename one",
                                   in_quotes(header_[place->second.index]), in_quotes(header_[i]),
                                   column->name));
        }
    }
}

double Table::factor(std::string_view column) const {
    const auto place = places_.find(column);
    return place == places_.end() ? 1 : place->second.factor;
}

bool Table::is_first(std::string_view column) const {
    const auto place = places_.find(column);
    return place != places_.end() && place->second.index == 0;
}

std::string_view Table::require(std::initializer_list<std::string_view> one_of) const {
    std::vector<std::string_view> present;
    std::copy_if(one_of.begin(), one_of.end(), std::back_inserter(present),
                 [&](std::string_view column) { return has(column); });
    if (present.empty()) {
        file_.fail(header_line_, fmt::format("there is no {} column; the header has {}",
                                             fmt::join(one_of, " or "), fmt::join(header_, ", ")));
    }
    if (present.size() > 1) {
        file_.fail(header_line_,
                   fmt::format("there are both {} columns; keep one", fmt::join(present, " and ")));
    }
    return present.front();
}

std::string_view Table::from_line(std::size_t line) const {
    return std::string_view(file_.text()).substr(file_.lines()[line].data() - file_.text().data());
}

std::size_t Table::in_whole(std::size_t line) const {
    return numbering_ ? numbering_(line) : line;
}

void Table::check_width(std::size_t cells, std::size_t line) const {
    const bool is_unfinished = line + 1 == file_.lines().size() && !file_.text().ends_with('\n');
    std::string_view hint;
    if (cells > header_.size()) {
        hint = delimiter_ == ',' ? "; with decimal commas, separate the cells by semicolons" : "";
    } else if (cells == header_.size() ||
               (form_.allows_short_rows && delimiter_ != ' ' && !is_unfinished)) {
        return;
    } else if (line + 1 == file_.lines().size()) {
        hint = "; the file may be cut off";
    }
    file_.fail(in_whole(line), fmt::format("this row has {} cells but the header has {}{}", cells,
                                           header_.size(), hint));
}

void Table::for_each_row(const std::function<void(const Row&)>& visit,
                         const std::function<bool(const Row&, const InputError&)>& excuse) const {
    const auto is_sound = [&](const Row& row, std::size_t cells, std::size_t line) {
        try {
            check_width(cells, line);
            return true;
        } catch (const InputError& error) {
            if (!excuse || !excuse(row, error)) {
                throw;
            }
            return false;
        }
    };
    bool is_empty = true;
    for (std::size_t line = first_row_; line < file_.lines().size(); ++line) {
        if (is_comment(file_.lines()[line]) || is_empty_row(file_.lines()[line])) {
            continue;
        }
        Cells cells = split_cells(from_line(line), delimiter_,
                                  form_.allows_short_rows ? 0 : header_.size() - 1);
        if (!cells.is_closed) {
            file_.fail(in_whole(line), "a quotation mark is never closed");
        }
        while (cells.texts.size() > header_.size() && cells.texts.back().empty()) {
            cells.texts.pop_back();
        }
        if (cells.texts != header_) {  // Joined files repeat it.
            const std::size_t width = cells.texts.size();
            const std::string_view written(file_.lines()[line].begin(),
                                           file_.lines()[line + cells.lines - 1].end());
            const Row row(*this, in_whole(line), written, std::move(cells.texts));
            if (is_sound(row, width, line)) {
                file_.at(row.line(), [&] { visit(row); });
            }
            is_empty = false;
        }
        line += cells.lines - 1;
    }
    if (is_empty && !numbering_) {
        file_.fail(header_line_, "the header has no rows beneath it");
    }
}

std::optional<double> Table::to_decimal(std::string_view text) const {
    std::string digits(text);
    if (const std::size_t place = digits.find_first_of(".,"); place != std::string::npos) {
        const char mark = digits[place];
        digits[place] = '.';
        if (decimal_mark_ != 0 && mark != decimal_mark_ && to_number(digits)) {
            throw InputError(fmt::format(
                "{} has a '{}' where earlier numbers have a '{}'; use one decimal mark, and none "
                "between thousands",
                in_quotes(text), mark, decimal_mark_));
        }
        decimal_mark_ = mark;
    }
    return to_number(digits);
}

std::string_view Table::Row::text(std::string_view column) const {
    const auto place = table_.places_.find(column);
    if (place == table_.places_.end() || place->second.index >= cells_.size()) {
        return {};
    }
    return cells_[place->second.index];
}

bool Table::Row::has(std::string_view column) const {
    const std::string_view cell = text(column);
    const std::string plain = simplified(cell);
    return !cell.empty() && cell != "-" && plain != "na" && plain != "null" && plain != "none";
}

std::optional<double> Table::Row::optional(std::string_view column) const {
    return has(column) && simplified(text(column)) != "nan" ? std::optional(number(column))
                                                            : std::nullopt;
}

double Table::Row::number(std::string_view column) const {
    const std::optional<double> value = table_.to_decimal(text(column));
    if (!value) {
        refuse(column, "it must be a number");
    }
    return *value * table_.factor(column);
}

double Table::Row::positive(std::string_view column, std::string_view unit) const {
    const std::optional<double> value = table_.to_decimal(text(column));
    if (!value || *value <= 0) {
        refuse(column,
               fmt::format("it must be a positive number{}{}", unit.empty() ? "" : " of ", unit));
    }
    return *value * table_.factor(column);
}

int Table::Row::whole(std::string_view column, int most) const {
    const std::optional<double> value = table_.to_decimal(text(column));
    if (!value || *value < 0 || *value > most || *value != static_cast<int>(*value)) {
        refuse(column, fmt::format("it must be a whole number from 0 to {}", most));
    }
    return static_cast<int>(*value);
}

void Table::Row::refuse(std::string_view column, std::string_view rule) const {
    throw InputError(fmt::format("{} is {}; {}", column,
                                 text(column).empty() ? "missing" : in_quotes(text(column)), rule));
}

}  // namespace anisopol::detail
