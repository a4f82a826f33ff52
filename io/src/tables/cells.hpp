#pragma once

#include <array>
#include <string>
#include <vector>

#include "text/text_file.hpp"

namespace anisopol::detail {

/// The cells of one row, without quotes or surrounding blanks.
struct Cells {
    std::vector<std::string> texts;
    std::size_t lines = 1;  ///< More than one if a quoted cell holds a line break.
    bool is_closed = true;  ///< False if a quotation never ends.
};

/// In the order in which they are tried. A blank means any run of blanks.
inline constexpr std::array table_delimiters{'\t', ';', '|', ',', ' '};

/// Whether it starts with `#`, or with MATLAB's `%`. A spreadsheet's `#REF!` starts a row.
[[nodiscard]] bool is_comment(std::string_view line);
/// What follows the mark of a comment; any other line whole.
[[nodiscard]] std::string_view uncommented(std::string_view line);

/// Whether a written name needs an apostrophe before it: a spreadsheet would run it as a formula,
/// or a reader take it for a comment or lose its own apostrophe. The reader removes that guard.
[[nodiscard]] bool needs_guard(std::string_view name);
[[nodiscard]] std::string_view unguarded(std::string_view cell);

[[nodiscard]] bool ends_in_digit(std::string_view cell);

/// Spreadsheets save an empty row as delimiters, and a Markdown table has a rule and a fence.
[[nodiscard]] bool is_empty_row(std::string_view line);

/// Splits from the start of `text` to the end of its row. A `#` begins a comment after a blank or a
/// number, from cell `first_comment` on.
[[nodiscard]] Cells split_cells(std::string_view text, char delimiter, std::size_t first_comment);

}  // namespace anisopol::detail
