#pragma once

#include <map>

#include "anisopol/inverse/data.hpp"
#include "numerics/statistics.hpp"

namespace anisopol::detail {

/// Path noise of a given standard deviation for each series; one that is not listed has none.
struct PathNoise {
    std::map<Series, double> sigmas;
    Degrees length{15};
    double period_correlation = 0;  ///< Between neighbouring periods of one observable.
};

/// Adds each datum's own noise, and the path noise.
void add_noise(Data& data, const PathNoise& path, Random& random);

/// The same multiple of each series' typical sigma.
[[nodiscard]] PathNoise path_noise(const Data& data, double ratio, Degrees length);

}  // namespace anisopol::detail
