#include "posterior/axis_scan.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "anisopol/forward/detail/parallel.hpp"

namespace anisopol::detail {
namespace {

/// A stiffness tensor has four indices, so it is a homogeneous quartic in its unit axis.
constexpr Index quartic_terms = 15;
using Quartic = Eigen::Matrix<double, quartic_terms, 1>;

Quartic quartic_in(const Axis& axis) {
    const Eigen::Vector3d n = unit_vector(axis);
    const double x = n[0], y = n[1], z = n[2];
    const double xx = x * x, yy = y * y, zz = z * z, xy = x * y, yz = y * z, zx = z * x;
    return {xx * xx, yy * yy, zz * zz, xx * yy, yy * zz, zz * xx, xx * xy, xx * yz,
            xx * zx, yy * xy, yy * yz, yy * zx, zz * xy, zz * yz, zz * zx};
}

/// One of `count` axes that lie evenly on a spiral, each a golden angle round from the last.
Axis spiral_axis(Index index, Index count) {
    const auto place = static_cast<double>(index);
    return {Degrees(place * 360 / std::pow(std::numbers::phi, 2)),
            Degrees::from_radians(std::asin((place + 0.5) / static_cast<double>(count)))};
}

std::vector<Index> free_strengths(const UnknownLayer& layer) {
    std::vector<Index> indices;
    for (const Link& link : layer.links) {
        if (link.is_free && is_hexagonal(link.parameter)) {
            indices.push_back(link.index);
        }
    }
    return indices;
}

/// For each layer, the derivatives of the data's residuals by its strengths, in units of their
/// prior, as the coefficients of a quartic in its axis: a block of columns for each strength.
/// Fifteen Jacobians fix them. Each is of the minimum's own model, for a change along another axis.
std::vector<MatrixXd> quartic_responses(const Unknowns& unknowns, const Objective& objective,
                                        const Point& minimum) {
    std::vector<MatrixXd> responses;
    for (const UnknownLayer& layer : unknowns.layers()) {
        responses.emplace_back(MatrixXd::Zero(objective.misfit.rows(),
                                              quartic_terms * std::ssize(free_strengths(layer))));
    }
    MatrixXd quartics(quartic_terms, quartic_terms);
    for (Index i = 0; i < quartic_terms; ++i) {
        quartics.col(i) = quartic_in(spiral_axis(i, quartic_terms));
    }
    const MatrixXd to_coefficients = inverse_gram(quartics) * quartics.transpose();
    // The minimum and the origin are stable solids, and the minimum has been solved before.
    Expansion expansion = unknowns.expand(minimum.state).value_or(Expansion{});
    for (Index i = 0; i < quartic_terms; ++i) {
        VectorXd turned = unknowns.origin();
        turned.tail(3 * unknowns.axes()) =
            unit_vector(spiral_axis(i, quartic_terms)).replicate(unknowns.axes(), 1);
        expansion.rates = unknowns.expand(turned).value_or(Expansion{}).rates;
        const std::optional<Point> point =
            objective.misfit.predict(objective.physics, minimum.state, expansion);
        const MatrixXd jacobian = objective.misfit.linearise(point.value_or(minimum)).jacobian;
        for (std::size_t layer = 0; layer < responses.size(); ++layer) {
            Index column = 0;
            for (const Index strength : free_strengths(unknowns.layers()[layer])) {
                responses[layer].middleCols(column, quartic_terms) +=
                    objective.prior.root()(strength, strength) * jacobian.col(strength) *
                    to_coefficients.row(i);
                column += quartic_terms;
            }
        }
    }
    return responses;
}

/// The fit of one layer alone. With the axis n and strengths s, in units of their prior, its chi²
/// is |residuals + U(n) s|² + |s|², where each column of U is a block of `response` times the
/// quartic of n.
struct LoneFabric {
    MatrixXd response;
    VectorXd residuals;  ///< Those of an isotropic layer.

    struct Trial {
        /// U L⁻ᵀ, where LLᵀ = I + UᵀU. The best strengths lower chi² by |filterᵀ residuals|².
        MatrixXd filter;
        double log_determinant = 0;  ///< Of LLᵀ.
    };
    [[nodiscard]] Trial along(const Axis& axis) const {
        const Quartic quartic = quartic_in(axis);
        const Index strengths = response.cols() / quartic_terms;
        MatrixXd rates(response.rows(), strengths);
        for (Index i = 0; i < strengths; ++i) {
            rates.col(i) = response.middleCols<quartic_terms>(i * quartic_terms) * quartic;
        }
        const MatrixXd root =
            square_root(MatrixXd::Identity(strengths, strengths) + rates.transpose() * rates);
        return {rates * inverse_of_lower(root).transpose(),
                2 * root.diagonal().array().log().sum()};
    }
};

/// Takes from a layer's response, and from the residuals without its fabric, all that the other
/// unknowns could explain. With C the covariance of all the unknowns and l the layer's own, that of
/// the others while l is held is C − C(:, l) C(l, l)⁻¹ C(l, :).
LoneFabric lone_fabric(const Linearised& whole, const MatrixXd& covariance,
                       const std::vector<Index>& own, const MatrixXd& response,
                       const VectorXd& isotropic_residuals) {
    MatrixXd columns = MatrixXd::Zero(whole.jacobian.rows(), response.cols() + 1);
    columns.topLeftCorner(response.rows(), response.cols()) = response;
    columns.rightCols<1>() = isotropic_residuals;
    MatrixXd step = covariance * (whole.jacobian.transpose() * columns);
    const MatrixXd whiten = inverse_of_lower(square_root(covariance(own, own)));
    const MatrixXd own_step = whiten * step(own, Eigen::indexing::all);
    step -= MatrixXd(covariance(Eigen::indexing::all, own)) * (whiten.transpose() * own_step);
    columns -= whole.jacobian * step;
    // The response spans at most the 19 dimensions of anisotropy, so that many rows hold it.
    const MatrixXd kept =
        range_of(columns.leftCols(response.cols())).directions.transpose() * columns;
    return {kept.leftCols(response.cols()), kept.rightCols<1>()};
}

/// The strengths are Gaussian, so −2 ln(density) of an axis is its least chi² + ln det(I + UᵀU).
std::vector<WeightedAxis> posterior_axes(const LoneFabric& fabric, const Axis& centre) {
    std::vector<WeightedAxis> axes = random_axis_about(centre);
    Eigen::ArrayXd logs(std::ssize(axes));
    for (Index i = 0; i < logs.size(); ++i) {
        const LoneFabric::Trial trial = fabric.along(axes[i].axis);
        const double gain = (trial.filter.transpose() * fabric.residuals).squaredNorm();
        logs[i] = std::log(axes[i].weight) + (gain - trial.log_determinant) / 2;
    }
    const Eigen::ArrayXd weights = (logs - logs.maxCoeff()).exp();
    const double total = weights.sum();
    for (Index i = 0; i < logs.size(); ++i) {
        axes[i].weight = weights[i] / total;
    }
    return axes;
}

/// The statistic T is the largest fall of chi² over the axes. Without a fabric the residuals are
/// R u, with u a random unit vector and R² a chi² of their dimension, and T = R² T(u). So
/// P(T > t) is the mean over u of P(R² > t/T(u)), which few draws give even far into the tail.
double searched_p_value(const LoneFabric& fabric) {
    // These axes are 10° apart. The data and the draws are searched alike, so fewer would only
    // weaken the test.
    constexpr Index axes = 200;
    // These give a p-value of 0.05 to about a tenth of itself.
    constexpr Index draws = 300;
    const Index size = fabric.residuals.size();
    MatrixXd residuals(size, draws + 1);
    residuals << Random(1, 0).normal(size * draws).reshaped(size, draws).colwise().normalized(),
        fabric.residuals;
    Eigen::RowVectorXd gains = Eigen::RowVectorXd::Zero(draws + 1);
    for (Index i = 0; i < axes; ++i) {
        const MatrixXd filtered = fabric.along(spiral_axis(i, axes)).filter.transpose() * residuals;
        gains = gains.cwiseMax(filtered.colwise().squaredNorm());
    }
    double sum = 0;
    for (const double gain : gains.head(draws)) {
        sum += chi2_tail(gains[draws] / gain, static_cast<double>(size));
    }
    return sum / draws;
}

}  // namespace

std::vector<WeightedAxis> random_axis_about(const Axis& centre) {
    // The rings lie at 90° t³ for even steps of t. The first few resolve a peak of 0.05°, and the
    // last are 8° apart, a little closer than the axes on them.
    constexpr int rings = 32;
    constexpr int spokes = 36;
    const Eigen::Vector3d pole = unit_vector(centre);
    const Eigen::Vector3d level = unit_vector({Degrees(centre.trend.value() + 90), Degrees(0)});
    const Eigen::Vector3d steep = unit_vector({centre.trend, Degrees(centre.plunge.value() + 90)});
    const auto radius = [](double ring) { return Degrees(90 * std::pow(ring / rings, 3)); };
    std::vector<WeightedAxis> axes;
    for (int ring = 0; ring < rings; ++ring) {
        const Degrees tilt = radius(ring + 0.5);
        const double area = radius(ring).cos() - radius(ring + 1).cos();
        for (int spoke = 0; spoke < spokes; ++spoke) {
            const Degrees turn(360 * (spoke + ring / 2.0) / spokes);
            const Eigen::Vector3d across = turn.cos() * level + turn.sin() * steep;
            axes.push_back({axis_along(tilt.cos() * pole + tilt.sin() * across), area / spokes});
        }
    }
    return axes;
}

std::vector<ScannedAxis> scan_axes(const Unknowns& unknowns, const Objective& objective,
                                   const Point& minimum) {
    const std::vector<MatrixXd> responses = quartic_responses(unknowns, objective, minimum);
    const Linearised whole = objective.linearise(minimum);
    const MatrixXd covariance = inverse_gram(whole.jacobian);
    std::vector<ScannedAxis> scans(unknowns.axes());
    in_parallel(unknowns.layers().size(), [&](std::size_t i) {
        const UnknownLayer& layer = unknowns.layers()[i];
        if (!layer.axis) {
            return;
        }
        const Index axis = *layer.axis;
        std::vector<Index> own = free_strengths(layer);
        VectorXd isotropic = whole.residuals;
        for (const Index strength : own) {
            isotropic -= minimum.state[strength] * whole.jacobian.col(strength);
        }
        const Index turn = unknowns.scalars() + 2 * axis;
        own.insert(own.end(), {turn, turn + 1});
        const LoneFabric fabric = lone_fabric(whole, covariance, own, responses[i], isotropic);
        const Axis centre = axis_along(minimum.state.segment<3>(unknowns.axis_start(axis)));
        scans[axis] = fabric.residuals.size() > 0
                          ? ScannedAxis{posterior_axes(fabric, centre), searched_p_value(fabric)}
                          : ScannedAxis{random_axis_about(centre), 1};
    });
    return scans;
}

}  // namespace anisopol::detail
