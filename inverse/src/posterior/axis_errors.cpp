#include "posterior/axis_errors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace anisopol::detail {
namespace {

/// The mean squares of the changes of trend and of plunge, in degrees. As in `differences`, each
/// axis is named by the end that lies nearer `from`.
Eigen::Array2d mean_square_turns(const std::vector<WeightedAxis>& axes, const Axis& from) {
    const Eigen::Vector3d pole = unit_vector(from);
    Eigen::Array2d sum = Eigen::Array2d::Zero();
    for (const auto& [axis, weight] : axes) {
        const bool is_reversed = unit_vector(axis).dot(pole) < 0;
        const double trend = axis.trend.value() + (is_reversed ? 180 : 0);
        const double plunge = is_reversed ? -axis.plunge.value() : axis.plunge.value();
        sum += weight * Eigen::Array2d(std::remainder(trend - from.trend.value(), 360),
                                       plunge - from.plunge.value())
                            .square();
    }
    return sum;
}

/// An error that has grown by this much no longer describes a single peak. Below it, the peak may
/// be only a little skewed.
constexpr double unsettled_growth = 2;

}  // namespace

// Each minimum has its own scan, and they are mixed in proportion to exp(−chi²/2).
AxisErrors::AxisErrors(const Problem& problem, const Fit& fit)
    : layers_(problem.unknowns().axes()) {
    if (layers_.empty()) {
        return;
    }
    const Objective objective = fit.objective(problem);
    std::vector<const Point*> minima{&fit.best};
    for (const Point& other : fit.others) {
        minima.push_back(&other);
    }
    Eigen::ArrayXd shares(std::ssize(minima));
    std::ranges::transform(minima, shares.begin(),
                           [&](const Point* minimum) { return -objective.chi2(*minimum) / 2; });
    shares = (shares - shares.maxCoeff()).exp();
    shares /= shares.sum();
    const Unknowns& unknowns = problem.unknowns();
    for (Index n = 0; n < shares.size(); ++n) {
        const std::vector<ScannedAxis> scanned = scan_axes(unknowns, objective, *minima[n]);
        for (Index i = 0; i < unknowns.axes(); ++i) {
            layers_[i].fitted.push_back(
                {axis_along(minima[n]->state.segment<3>(unknowns.axis_start(i))), shares[n]});
            layers_[i].p_value += shares[n] * scanned[i].p_value;
            for (const auto& [axis, weight] : scanned[i].axes) {
                layers_[i].scanned.push_back({axis, shares[n] * weight});
            }
        }
    }
    // Every layer was searched, so noise had as many chances: p becomes 1 − (1 − p)^layers.
    for (LayerAxes& layer : layers_) {
        layer.p_value = -std::expm1(static_cast<double>(layers_.size()) *
                                    std::log1p(-std::min(layer.p_value, 1.0)));
    }
}

// Without a fabric any axis is as right as any other, so a random one gets the share p.
std::vector<Estimate> AxisErrors::widened(std::vector<Estimate> estimates) const {
    auto layer = layers_.begin();
    for (std::size_t i = 0; i < estimates.size(); ++i) {
        if (estimates[i].quantity.name != "trend") {
            continue;
        }
        const Axis axis{Degrees(estimates[i].value), Degrees(estimates[i + 1].value)};
        const double p_value = layer->p_value;
        // Far from its centre a scan is coarse, and may give a narrow peak there the weight of its
        // own minimum too. So the spread of the minima themselves is a floor.
        const Eigen::Array2d of_fabric =
            mean_square_turns(layer->scanned, axis).max(mean_square_turns(layer->fitted, axis));
        const Eigen::Array2d variances =
            (1 - p_value) * of_fabric + p_value * mean_square_turns(random_axis_about(axis), axis);
        for (const Index part : {0, 1}) {
            Estimate& angle = estimates[i + part];
            angle.sigma = std::max(angle.sigma, std::sqrt(variances[part]));
            angle.p_value = p_value;
        }
        ++layer;
    }
    return estimates;
}

void AxisErrors::widen(Inversion& result) const {
    for (Solution& other : result.alternatives) {
        other.profile = widened(std::move(other.profile));
    }
    const std::vector<Estimate> linearised = result.best.profile;
    result.best.profile = widened(linearised);
    std::vector<std::string> unsettled;
    for (std::size_t i = 0; i < linearised.size(); ++i) {
        const Estimate& one = result.best.profile[i];
        if (one.quantity.name != "trend" && one.quantity.name != "plunge") {
            continue;
        }
        // A covariance stays positive definite when its diagonal grows.
        const Index row =
            std::ranges::find(result.unknowns, one.quantity) - result.unknowns.begin();
        result.covariance(row, row) = std::max(result.covariance(row, row), one.sigma * one.sigma);
        if (one.sigma > unsettled_growth * linearised[i].sigma || one.p_value >= 0.05) {
            unsettled.push_back(fmt::format("{:g}–{:g}", one.quantity.top, one.quantity.bottom));
        }
    }
    unsettled.erase(std::unique(unsettled.begin(), unsettled.end()), unsettled.end());
    if (!unsettled.empty()) {
        result.warnings.push_back(fmt::format(
            "the data do not settle the axis at {} km, so its errors allow for other axes and for "
            "no fabric, but those of the strengths do not; anisopol sample weighs them all",
            fmt::join(unsettled, ", ")));
    }
}

}  // namespace anisopol::detail
