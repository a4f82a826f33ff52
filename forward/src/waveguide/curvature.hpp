#pragma once

#include "numerics/unrolled.hpp"

namespace anisopol::detail {

/// How a sphere of radius a changes the energy at radius r. The defaults are a flat Earth's.
struct Curvature {
    double inverse_radius = 0;  ///< 1/r
    double stretch = 1;         ///< a/r, which multiplies the wavenumber
    double weight = 1;          ///< (r/a)²
};

/// The shape of the Earth. The defaults are flat.
struct EarthShape {
    double inverse_radius = 0;  ///< 1/a
    double water_depth = 0;     ///< How far the station lies below radius a, in km.

    /// Depth counts from the station, so a negative one is in the water.
    [[nodiscard]] ANISOPOL_INLINE Curvature at(double depth) const {
        const double share = 1 - (water_depth + depth) * inverse_radius;
        const double stretch = 1 / share;
        return {stretch * inverse_radius, stretch, share * share};
    }
};

}  // namespace anisopol::detail
