#pragma once

#include "anisopol/inverse/data.hpp"
#include "errors/path_noise.hpp"
#include "numerics/statistics.hpp"

namespace anisopol::detail {

/// Adds each datum's own noise, and the path noise.
void add_noise(Data& data, const PathNoise& path, Random& random);

/// The same multiple of each series' typical sigma.
[[nodiscard]] PathNoise path_noise(const Data& data, double ratio, Degrees length);

}  // namespace anisopol::detail
