#pragma once

#include <array>
#include <cstddef>

#include "numerics/unrolled.hpp"

namespace anisopol::detail {

inline constexpr std::size_t graded_nodes = 4;

/// Weights of a layer's nodes at a fraction of the way down through it.
[[nodiscard]] ANISOPOL_INLINE constexpr std::array<double, graded_nodes> node_weights(
    std::size_t nodes, double fraction) {
    if (nodes == 1) {
        return {1, 0, 0, 0};
    }
    const double x = 3 * fraction;
    const double upper = x * (x - 1);
    const double lower = (x - 2) * (x - 3);
    return {(1 - x) * lower * (1.0 / 6), x * lower / 2, upper * (3 - x) / 2,
            upper * (x - 2) * (1.0 / 6)};
}

}  // namespace anisopol::detail
