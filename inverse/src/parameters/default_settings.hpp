#pragma once

#include <span>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/settings.hpp"
#include "data/series_data.hpp"

namespace anisopol::detail {

/// Fills in layers and parameters where the settings leave them open, with a note on each choice.
[[nodiscard]] InversionSettings with_defaults(InversionSettings settings, const Model& reference,
                                              std::span<const SeriesData> data,
                                              std::vector<std::string>& notes);

}  // namespace anisopol::detail
