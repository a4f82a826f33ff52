#pragma once

#include <map>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"

namespace anisopol {

/// Columns by name, each with one number for every layer or one for all. NaN is an empty cell.
using LayerColumns = std::map<std::string, std::vector<double>, std::less<>>;

/// A flat model of uniform layers, with the names, units and rules of a model table: `thickness`,
/// `density`, one set of constants for each row, and optional Q. The last row is the half-space,
/// whose thickness may be left out, and a first row with `vs` 0 is water. Throws InputError, naming
/// the row, counted from 0.
[[nodiscard]] Model layered_model(const LayerColumns& columns);

}  // namespace anisopol
