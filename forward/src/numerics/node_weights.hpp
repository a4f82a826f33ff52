#pragma once

#include <array>
#include <cstddef>

namespace anisopol::detail {

inline constexpr std::size_t graded_nodes = 4;

/// Weights of a layer's nodes at a fraction of the way down through it.
[[nodiscard]] constexpr std::array<double, graded_nodes> node_weights(std::size_t nodes,
                                                                      double fraction) {
    if (nodes == 1) {
        return {1, 0, 0, 0};
    }
    const double x = 3 * fraction;
    return {-(x - 1) * (x - 2) * (x - 3) / 6, x * (x - 2) * (x - 3) / 2, -x * (x - 1) * (x - 3) / 2,
            x * (x - 1) * (x - 2) / 6};
}

}  // namespace anisopol::detail
