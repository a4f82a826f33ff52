#pragma once

#include <string>
#include <vector>

#include "text_file.hpp"

namespace anisopol::detail {

/// The cells of one row, without quotes or surrounding blanks.
struct Cells {
    std::vector<std::string> texts;
    std::size_t lines = 1;  ///< More than one if a quoted cell holds a line break.
    bool is_closed = true;  ///< False if a quotation never ends.
};

[[nodiscard]] bool is_comment(std::string_view line);

/// Spreadsheets save an empty row as delimiters, and a Markdown table has a rule and a fence.
[[nodiscard]] bool is_empty_row(std::string_view line);

/// Splits from the start of `text` to the end of its row. A delimiter of ' ' means any run of
/// blanks. A `#` begins a comment after a blank or a number, from cell `first_comment` on.
[[nodiscard]] Cells split_cells(std::string_view text, char delimiter, std::size_t first_comment);

}  // namespace anisopol::detail
