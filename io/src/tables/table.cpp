#include "tables/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tables/cells.hpp"
#include "text/strings.hpp"
#include "text/unicode/accents.hpp"

namespace anisopol::detail {
namespace {

bool is_missing(std::string_view cell) {
    if (ends_in_digit(cell)) {
        return false;
    }
    const std::string plain = simplified(cell);
    return cell.empty() || cell == "-" || plain == "na" || plain == "null" || plain == "none";
}

}  // namespace

Table::Table(const TextFile& file, const TableForm& form) : file_(file), form_(form) {
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        if (file.lines()[line].size() > longest_row) {
            file.fail(line, too_long_a_row);
        }
    }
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

const Table::Place* Table::place_of(std::string_view column) const {
    for (const Place& place : places_) {
        if (place.column.front() == column.front() && place.column == column) {
            return &place;
        }
    }
    return nullptr;
}

double Table::factor(std::string_view column) const {
    const Place* place = place_of(column);
    return place == nullptr ? 1 : place->factor;
}

bool Table::is_first(std::string_view column) const {
    const Place* place = place_of(column);
    return place != nullptr && place->index == 0;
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

Table Table::view(std::span<const Alias> aliases) const {
    Table seen = *this;
    for (const Alias& alias : aliases) {
        std::erase_if(seen.places_,
                      [&](const Place& place) { return place.column == alias.column; });
        if (!alias.fixed.empty()) {
            seen.places_.push_back({alias.column, header_.size(), 1, {}, alias.fixed});
        } else if (const Place* source = alias.source.empty() ? nullptr : place_of(alias.source)) {
            seen.places_.push_back({alias.column, source->index, source->factor, source->column});
        }
    }
    return seen;
}

/// One computer writes É as one character, and another as E and an accent.
void Table::unify_names(std::vector<std::string>& cells) const {
    for (const std::string_view column : {"station", "event"}) {
        const Place* place = place_of(column);
        if (place != nullptr && place->index < cells.size() && !is_ascii(cells[place->index])) {
            std::string& name = cells[place->index];
            name = spellings_.try_emplace(composed(name), name).first->second;
        }
    }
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

void Table::warn_of_last_row(const Row& row, bool is_the_short_one) const {
    if (is_the_short_one) {
        file_.note(row.line(), "only this last row is short; check that the file is not cut off");
    } else if (!file_.text().ends_with('\n') &&
               (ends_in_digit(row.written()) || row.written().ends_with('.'))) {
        file_.note(row.line(),
                   "no line break ends this number; check that the file is not cut off");
    }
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
    std::size_t rows = 0;
    std::size_t full_rows = 0;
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
            unify_names(cells.texts);
            const std::size_t width = cells.texts.size();
            const std::string_view written(file_.lines()[line].begin(),
                                           file_.lines()[line + cells.lines - 1].end());
            const Row row(*this, in_whole(line), written, std::move(cells.texts));
            if (is_sound(row, width, line)) {
                file_.at(row.line(), [&] { visit(row); });
            }
            ++rows;
            full_rows += width == header_.size() ? 1 : 0;
            if (line + cells.lines == file_.lines().size()) {
                warn_of_last_row(row, width < header_.size() && rows > 1 && full_rows + 1 == rows);
            }
        }
        line += cells.lines - 1;
    }
    numbers_->check(file_);
    note_commented_rows();
    if (rows == 0 && !numbering_) {
        file_.fail(header_line_, "the header has no rows beneath it");
    }
}

std::optional<double> Table::Row::as_written(std::string_view column) const {
    return table_.numbers_->read(text(column), line_, table_.factor(column) == 1e-3);
}

std::string_view Table::Row::text(std::string_view column) const {
    const Place* place = table_.place_of(column);
    if (place == nullptr) {
        return {};
    }
    return place->fixed.empty() && place->index < cells_.size() ? cells_[place->index]
                                                                : place->fixed;
}

bool Table::Row::has(std::string_view column) const {
    return !is_missing(text(column));
}

std::optional<double> Table::Row::optional(std::string_view column) const {
    const std::string_view cell = text(column);
    if (is_missing(cell) || (!ends_in_digit(cell) && simplified(cell) == "nan")) {
        return std::nullopt;
    }
    return number(column);
}

double Table::Row::number(std::string_view column) const {
    const std::optional<double> value = as_written(column);
    if (!value) {
        refuse(column, "it must be a number");
    }
    return *value * table_.factor(column);
}

double Table::Row::positive(std::string_view column, std::string_view unit) const {
    const std::optional<double> value = as_written(column);
    if (!value || *value <= 0) {
        refuse(column,
               fmt::format("it must be a positive number{}{}", unit.empty() ? "" : " of ", unit));
    }
    return *value * table_.factor(column);
}

int Table::Row::whole(std::string_view column, int most) const {
    const std::optional<double> value = as_written(column);
    if (!value || *value < 0 || *value > most || *value != static_cast<int>(*value)) {
        refuse(column, fmt::format("it must be a whole number from 0 to {}", most));
    }
    return static_cast<int>(*value);
}

void Table::Row::refuse(std::string_view column, std::string_view rule) const {
    const Place* place = table_.place_of(column);
    throw InputError(fmt::format("{} is {}; {}",
                                 place == nullptr || place->shown.empty() ? column : place->shown,
                                 text(column).empty() ? "missing" : in_quotes(text(column)), rule));
}

}  // namespace anisopol::detail
