#pragma once

#include <Eigen/Core>

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/properties.hpp"

namespace anisopol {

/// The highest order in azimuth that a fourth-rank tensor can cause at first order.
inline constexpr int highest_order = 4;

/// Coefficients of 1, cos θ, sin θ, cos 2θ, sin 2θ, … cos 4θ, sin 4θ.
using Harmonics = Eigen::Matrix<double, 2 * highest_order + 1, 1>;

/// Row of `Harmonics` that holds cos(order θ). Above order 0 the next row holds the sine.
[[nodiscard]] constexpr int cosine_row(int order) {
    return order == 0 ? 0 : 2 * order - 1;
}

/// The terms 1, cos θ, sin θ, … up to the given order.
[[nodiscard]] Eigen::VectorXd harmonic_terms(Azimuth azimuth, int order = highest_order);

/// Harmonics of an observable's first-order response to `change`. `derivative` is the
/// observable's derivative at azimuth 0 in a model with a vertical axis; that symmetry gives the
/// rest.
[[nodiscard]] Harmonics harmonic_response(const Properties& derivative, const Properties& change);

}  // namespace anisopol
