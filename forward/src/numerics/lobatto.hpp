#pragma once

#include "numerics/basis.hpp"

namespace anisopol::detail {

/// A spectral element of unit length. Its unknowns are the motions at the degree + 1 points of the
/// Gauss–Lobatto rule, and the same points integrate its energy. Point 0 is the top, point 1 is the
/// base, and the rest lie between. The arrays are plain, because the SIMD code reads them.
struct LobattoRule {
    static constexpr int most_points = highest_degree + 1;

    /// A point of a quadrature rule, and what the motion at each Lobatto point adds there.
    struct Point {
        double fraction, weight;
        double value[most_points], slope[most_points];
    };

    Point own[most_points];
    /// The degree + 2 points of `graded_rule`, which also integrate a cubic weight exactly.
    Point gauss[most_points + 1];
};

[[nodiscard]] const LobattoRule& lobatto_rule(int degree);

}  // namespace anisopol::detail
