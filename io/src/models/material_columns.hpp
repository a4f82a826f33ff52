#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "models/material_input.hpp"
#include "tables/columns.hpp"

namespace anisopol::detail {

/// The numbers that describe one material, from a table's row or from a command line.
struct MaterialCells {
    /// Nothing if the cell is absent or empty.
    std::function<std::optional<double>(std::string_view column)> optional;
    /// The cell as it was written, for messages.
    std::function<std::string_view(std::string_view column)> text;
};

[[nodiscard]] const std::vector<Column>& rock_columns();

/// From `trend` and `plunge`; vertical if there are neither.
[[nodiscard]] Axis axis_in(const MaterialCells& cells);

/// Throws InputError unless the cells fill exactly one of the sets that describe a material.
[[nodiscard]] MaterialInput material_in_cells(const MaterialCells& cells, Stability stability);

}  // namespace anisopol::detail
