#include "anisopol/forward/fabric.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "anisopol/forward/body_waves.hpp"
#include "anisopol/forward/error.hpp"
#include "elasticity/voigt.hpp"

namespace anisopol {
namespace {

/// The matrix whose norm and eigenvalues are those of the tensor.
Stiffness kelvin_matrix(Stiffness stiffness) {
    stiffness.rightCols<3>() *= std::numbers::sqrt2;
    stiffness.bottomRows<3>() *= std::numbers::sqrt2;
    return stiffness;
}

/// Five contractions that averaging about the unit vector n leaves alone give the five constants.
LoveConstants averaged_about(const Stiffness& c, const Eigen::Vector3d& n) {
    double dilatational = 0;  // c_ijkk n_i n_j = C + 2F
    for (int row = 0; row < 6; ++row) {
        const auto [i, j] = detail::voigt_pairs[row];
        dilatational += (i == j ? 1 : 2) * n[i] * n[j] * c.row(row).head<3>().sum();
    }
    const Eigen::Matrix3d along = christoffel(c, n);
    const double C = n.dot(along * n);
    const double F = (dilatational - C) / 2;
    const double L = (along.trace() - C) / 2;
    const double difference = (c.topLeftCorner<3, 3>().sum() - C - 4 * F) / 4;      // A − N
    const double sum = (c.trace() + c.diagonal().tail<3>().sum() - C - 4 * L) / 2;  // A + N
    return {(sum + difference) / 2, C, F, L, (sum - difference) / 2};
}

/// Finds the axes that best explain an anisotropic part, given scaled to unit size.
class AxisSearch {
public:
    explicit AxisSearch(Stiffness part) : part_(std::move(part)) {}

    /// The share that is left unexplained: a polynomial of degree 8 in the axis.
    [[nodiscard]] double miss(const Eigen::Vector3d& axis) const {
        return residual(averaged_about(part_, axis), axis).squaredNorm();
    }

    /// Every local minimum of `miss`, some perhaps more than once.
    [[nodiscard]] std::vector<Eigen::Vector3d> minima() const {
        // A spiral over a hemisphere, 6° apart: the polynomial's shortest wave is 45° long.
        constexpr int count = 600;
        constexpr double neighbour_cosine = 0.988;
        std::vector<Eigen::Vector3d> axes;
        std::vector<double> misses;
        for (int i = 0; i < count; ++i) {
            const double down = (i + 0.5) / count;
            axes.push_back(unit_vector(
                {Degrees(360 * std::numbers::phi * i), Degrees::from_radians(std::asin(down))}));
            misses.push_back(miss(axes.back()));
        }
        std::vector<Eigen::Vector3d> found;
        for (int i = 0; i < count; ++i) {
            bool is_least = true;
            for (int j = 0; j < count && is_least; ++j) {
                is_least =
                    misses[j] >= misses[i] || std::abs(axes[i].dot(axes[j])) < neighbour_cosine;
            }
            if (is_least) {
                found.push_back(descended(axes[i]));
            }
        }
        return found;
    }

private:
    using Tangents = Eigen::Matrix<double, 3, 2>;

    [[nodiscard]] Stiffness residual(const LoveConstants& constants,
                                     const Eigen::Vector3d& axis) const {
        return kelvin_matrix(part_ - hexagonal(constants, axis_along(axis)));
    }

    /// The gradient of `miss`. The constants are already the best, so only the turn counts.
    [[nodiscard]] Eigen::Vector2d slope(const Eigen::Vector3d& axis,
                                        const Tangents& tangents) const {
        const LoveConstants constants = averaged_about(part_, axis);
        const Stiffness rest = residual(constants, axis);
        Eigen::Vector2d gradient;
        for (int i = 0; i < 2; ++i) {
            const Eigen::Vector3d across = tangents.col(i) - tangents.col(i).dot(axis) * axis;
            const Stiffness rate = kelvin_matrix(hexagonal_rate(constants, axis, across));
            gradient[i] = -2 * rest.cwiseProduct(rate).sum();
        }
        return gradient;
    }

    /// Newton's step, with the curvature raised where it would lead uphill or too far.
    [[nodiscard]] Eigen::Vector3d step_from(const Eigen::Vector3d& axis) const {
        constexpr double nudge = 1e-5;
        constexpr double longest = 0.1;
        Tangents tangents;
        tangents.col(0) = axis.unitOrthogonal();
        tangents.col(1) = axis.cross(tangents.col(0));
        const Eigen::Vector2d gradient = slope(axis, tangents);
        Eigen::Matrix2d curvature;
        for (int i = 0; i < 2; ++i) {
            const Eigen::Vector3d near = (axis + nudge * tangents.col(i)).normalized();
            curvature.col(i) = (slope(near, tangents) - gradient) / nudge;
        }
        const double least = curvature.trace() / 2 -
                             std::hypot((curvature(0, 0) - curvature(1, 1)) / 2, curvature(0, 1));
        curvature.diagonal().array() += std::max(0.0, gradient.norm() / longest + 1e-4 - least);
        return -tangents * (curvature.inverse() * gradient);
    }

    [[nodiscard]] Eigen::Vector3d descended(Eigen::Vector3d axis) const {
        for (int round = 0; round < 100; ++round) {
            Eigen::Vector3d step = step_from(axis);
            const double ceiling = miss(axis) + 1e-14;
            while (step.norm() > 1e-13 && miss((axis + step).normalized()) > ceiling) {
                step /= 2;
            }
            axis = (axis + step).normalized();
            if (step.norm() <= 1e-13) {
                break;
            }
        }
        return axis;
    }

    Stiffness part_;
};

/// Keeps round-off from choosing the trend of a vertical axis, or the end of a horizontal one.
Axis tidy_axis(const Eigen::Vector3d& vector) {
    Axis axis = axis_along((vector.array().abs() < 1e-11).select(0.0, vector));
    if (axis.plunge.value() == 90) {
        return {};
    }
    axis.trend = axis.trend.wrapped(axis.plunge.value() == 0 ? 180 : 360);
    return axis;
}

bool fits_better(const HexagonalFit& a, const HexagonalFit& b) {
    return std::abs(a.share - b.share) > 1e-9
               ? a.share > b.share
               : a.constants.N - a.constants.L < b.constants.N - b.constants.L;
}

}  // namespace

Fabric analyse_fabric(const Stiffness& stiffness) {
    if (!stiffness.allFinite()) {
        throw InputError("an elastic constant is not a finite number");
    }
    const IsotropicModuli average = voigt_average(stiffness);
    const Stiffness part = stiffness - isotropic(average);
    const double size = kelvin_matrix(part).norm();
    const double whole = kelvin_matrix(stiffness).norm();
    if (size <= 1e-9 * whole) {
        return {average, 0, {love_constants(ThomsenStrength{}, average), {}}};
    }
    const AxisSearch search(part / size);
    std::vector<HexagonalFit> fits;
    for (const Eigen::Vector3d& minimum : search.minima()) {
        const Axis axis = tidy_axis(minimum);
        fits.push_back({love_constants(stiffness, axis), axis, 1 - search.miss(minimum)});
    }
    Fabric fabric{average, size / whole, *std::min_element(fits.begin(), fits.end(), fits_better)};
    // A rival is another axis, by some degrees, that explains nearly as large a share.
    constexpr double same_axis = 5;
    constexpr double rival_margin = 0.1;
    std::erase_if(fits, [&](const HexagonalFit& fit) {
        return angle_between(fit.axis, fabric.nearest.axis).value() < same_axis ||
               fit.share < fabric.nearest.share - rival_margin;
    });
    if (!fits.empty()) {
        fabric.rival = *std::min_element(fits.begin(), fits.end(), fits_better);
    }
    return fabric;
}

LoveConstants love_constants(const Stiffness& stiffness, const Axis& axis) {
    return averaged_about(stiffness, unit_vector(axis));
}

double least_eigenvalue(const Stiffness& stiffness) {
    return Eigen::SelfAdjointEigenSolver<Stiffness>(kelvin_matrix(stiffness),
                                                    Eigen::EigenvaluesOnly)
        .eigenvalues()[0];
}

}  // namespace anisopol
