#pragma once

#include <span>
#include <string>
#include <vector>

#include "tables/table.hpp"

// A long table has one datum in each row. A wide one has several side by side, and its headings say
// what each is: an observable (`love_vertical`), a term of a harmonic (`cos2`), or both.

namespace anisopol::detail {

/// The columns that a wide header adds to those of data. None if the header is not wide.
[[nodiscard]] std::vector<Column> wide_columns(std::span<const std::string> header);

/// The wide header near the top of a file. Empty if there is none.
[[nodiscard]] std::vector<std::string> wide_header_in(const TextFile& file);

[[nodiscard]] bool is_wide(const Table& table);

/// Whether a wide table has an observable's own column but no azimuths, so that it gives means.
[[nodiscard]] bool has_bare_means(const Table& table);

/// One view for each datum of a row, in which the table is long. A long table is its own view.
/// Throws InputError if a harmonic lacks one of its columns.
[[nodiscard]] std::vector<Table> long_views(const Table& table);

}  // namespace anisopol::detail
