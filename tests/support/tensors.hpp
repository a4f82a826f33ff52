#pragma once

#include <Eigen/Geometry>

#include "anisopol/forward/stiffness.hpp"
#include "support/models.hpp"

// Tensor algebra on all 81 components, written apart from the library's.

namespace anisopol::test {

inline double component(const Stiffness& c, int i, int j, int k, int l) {
    const auto voigt = [](int a, int b) { return a == b ? a : 6 - a - b; };
    return c(voigt(i, j), voigt(k, l));
}

/// Calls `work(i, j, k, l)` for every component.
template <class Work>
void each_component(const Work& work) {
    for (int n = 0; n < 81; ++n) {
        work(n / 27, n / 9 % 3, n / 3 % 3, n % 3);
    }
}

inline double tensor_size(const Stiffness& c) {
    double sum = 0;
    each_component(
        [&](int i, int j, int k, int l) { sum += std::pow(component(c, i, j, k, l), 2); });
    return std::sqrt(sum);
}

/// The medium turned so that what was down lies along the axis.
inline Stiffness leaned(const Stiffness& c, const Axis& axis) {
    const Eigen::Matrix3d r =
        (Eigen::AngleAxisd(axis.trend.radians(), Eigen::Vector3d::UnitZ()) *
         Eigen::AngleAxisd(Degrees(90 - axis.plunge.value()).radians(), Eigen::Vector3d::UnitY()))
            .toRotationMatrix();
    constexpr std::array first{0, 1, 2, 1, 0, 0};
    constexpr std::array second{0, 1, 2, 2, 2, 1};
    Stiffness result;
    for (int a = 0; a < 6; ++a) {
        for (int b = a; b < 6; ++b) {
            double sum = 0;
            each_component([&](int i, int j, int k, int l) {
                sum += r(first[a], i) * r(second[a], j) * r(first[b], k) * r(second[b], l) *
                       component(c, i, j, k, l);
            });
            result(a, b) = result(b, a) = sum;
        }
    }
    return result;
}

inline Axis random_axis(Dice& dice) {
    return {Degrees(dice.between(0, 360)), Degrees::from_radians(std::asin(dice.between(0, 1)))};
}

}  // namespace anisopol::test
