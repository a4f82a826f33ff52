#pragma once

#include <string>
#include <vector>

#include "anisopol/inverse/invert.hpp"

namespace anisopol::detail {

/// Aligned columns of text, for a terminal.
[[nodiscard]] std::string aligned(const std::vector<std::vector<std::string>>& rows);

struct LayerCell {
    Quantity quantity;  ///< Its name heads the column.
    std::string text;
};

/// A row for each layer and a column for each name, in as many blocks as fit 100 characters.
[[nodiscard]] std::string by_layer(const std::vector<LayerCell>& cells);

}  // namespace anisopol::detail
