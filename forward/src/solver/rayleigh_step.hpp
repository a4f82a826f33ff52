#pragma once

#include <cmath>

namespace anisopol::detail {

/// The change of k that makes u* F u vanish, from that form, its slope and half its second
/// derivative in k. Not a number if there is none.
inline double rayleigh_step(double energy, double flux, double curvature) {
    return -2 * energy / (flux + std::sqrt(flux * flux - 4 * energy * curvature));
}

}  // namespace anisopol::detail
