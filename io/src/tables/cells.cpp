#include "tables/cells.hpp"

#include <algorithm>

#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

/// Python and Fortran quote with these, but not around a delimiter.
std::string_view without_apostrophes(std::string_view cell, bool is_quoted) {
    const bool has_pair = cell.size() >= 2 && cell.front() == '\'' && cell.back() == '\'';
    const bool is_guarded = is_quoted && unguarded(cell) != cell;
    return has_pair && !is_guarded ? cell.substr(1, cell.size() - 2) : unguarded(cell);
}

/// Reads past the closing quote, of which a doubled one stands for itself.
std::string take_quoted(std::string_view& text, Cells& cells) {
    std::string cell;
    for (text.remove_prefix(1); !text.empty() && cell.size() <= longest_row;
         text.remove_prefix(1)) {
        if (text.starts_with("\"\"")) {
            text.remove_prefix(1);
        } else if (text[0] == '"') {
            text.remove_prefix(1);
            return cell;
        }
        cells.lines += text[0] == '\n' ? 1 : 0;
        cell += text[0];
    }
    cells.is_closed = false;
    return cell;
}

/// Whether the first cell is a spreadsheet's failed formula, such as #DIV/0!, #WERT! or #N/A.
bool starts_with_error_cell(std::string_view line) {
    const std::string_view cell = line.substr(0, line.find_first_of(",;\t|\""));
    if (cell.size() == line.size() || cell.find(' ') != std::string_view::npos) {
        return false;
    }
    const bool is_shouted =
        std::ranges::any_of(cell, [](char c) { return c >= 'A' && c <= 'Z'; }) &&
        std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
    return (is_shouted && (cell.ends_with('!') || cell.ends_with('?'))) || cell == "#N/A" ||
           cell == "#N/D" || cell == "#NV";
}

}  // namespace

bool is_comment(std::string_view line) {
    line = trimmed(line);
    if (line.starts_with('#') || line.starts_with("\"#")) {
        return !starts_with_error_cell(line.substr(line.find('#')));
    }
    return line.starts_with('%') && line.find_first_of(",;\t") != 1;  // A lone % is a unit.
}

std::string_view uncommented(std::string_view line) {
    return is_comment(line) ? line.substr(line.find_first_of("#%") + 1) : line;
}

bool needs_guard(std::string_view name) {
    return name.substr(0, 1).find_first_of("=+-@\t\r#%'") == 0;
}

std::string_view unguarded(std::string_view cell) {
    return cell.starts_with('\'') && needs_guard(cell.substr(1)) ? cell.substr(1) : cell;
}

bool ends_in_digit(std::string_view cell) {
    return !cell.empty() && cell.back() >= '0' && cell.back() <= '9';
}

bool is_empty_row(std::string_view line) {
    return line.find_first_not_of(" \t\f,;|\"-=:`") == std::string_view::npos;
}

Cells split_cells(std::string_view text, char delimiter, std::size_t first_comment) {
    const auto is_delimiter = [&](char c) {
        return delimiter == ' ' ? is_blank(c) : c == delimiter;
    };
    Cells cells;
    cells.texts.reserve(first_comment + 1);
    for (bool is_done = false; !is_done;) {
        bool follows_blank = delimiter == ' ';
        while (!text.empty() && is_blank(text[0]) && (delimiter == ' ' || text[0] != delimiter)) {
            text.remove_prefix(1);
            follows_blank = true;
        }
        const bool is_quoted = text.starts_with('"');
        std::string cell = is_quoted ? take_quoted(text, cells) : "";
        const bool may_comment = delimiter == ' ' || cells.texts.size() >= first_comment;
        const bool may_be_name = delimiter != ' ' && cells.texts.empty();  // as in "layer #1"
        for (; !text.empty() && text[0] != '\n' && !is_delimiter(text[0]); text.remove_prefix(1)) {
            if (text[0] == '#' && may_comment &&
                ((follows_blank && !may_be_name) || (cell.size() < 64 && to_number(cell)))) {
                text = {};
                break;
            }
            follows_blank = is_blank(text[0]);
            cell += text[0];
        }
        is_done = text.empty() || text[0] == '\n' || !cells.is_closed;
        text.remove_prefix(is_done ? 0 : 1);
        if (delimiter != ' ' || is_quoted || !cell.empty()) {
            cells.texts.emplace_back(without_apostrophes(trimmed(cell), is_quoted));
        }
    }
    return cells;
}

}  // namespace anisopol::detail
