#include "parameters/prior.hpp"

#include <cmath>

namespace anisopol::detail {
namespace {

/// Weak enough to leave the station terms to the data.
constexpr std::array station_sigmas{Degrees(45).radians(), Degrees(5).radians(),
                                    Degrees(5).radians(), 0.3};

/// exp(−|z − z′|/length), averaged over z in one layer and z′ in the same or a deeper one.
double mean_correlation(const UnknownLayer& upper, const UnknownLayer& lower, double length) {
    const double a = (upper.bottom - upper.top) / length;
    if (&upper == &lower) {
        return a < 1e-4 ? 1 - a / 3 + a * a / 12 : 2 * (a + std::expm1(-a)) / (a * a);
    }
    const double b = (lower.bottom - lower.top) / length;
    return std::expm1(-a) * std::expm1(-b) / (a * b) *
           std::exp((upper.bottom - lower.top) / length);
}

void add_covariance(MatrixXd& covariance, const UnknownLayer& upper, const UnknownLayer& lower,
                    double length) {
    for (const Link& a : upper.links) {
        for (const Link& b : lower.links) {
            if (!a.is_free || !b.is_free || a.parameter != b.parameter) {
                continue;
            }
            double correlation = &upper == &lower ? 1 : 0;
            if (length > 0 && !is_hexagonal(a.parameter)) {
                correlation = mean_correlation(upper, lower, length);
            }
            for (int part = 0; part < parts_of(a.parameter); ++part) {
                covariance(b.index + part, a.index + part) =
                    a.prior_sigma * b.prior_sigma * correlation;
            }
        }
    }
}

}  // namespace

Prior::Prior(const Unknowns& unknowns, double correlation_length)
    : model_scalars_(unknowns.model_scalars()),
      tangent_size_(unknowns.tangent_size()),
      mean_(VectorXd::Zero(unknowns.scalars())) {
    MatrixXd covariance = MatrixXd::Zero(mean_.size(), mean_.size());  // the lower triangle
    const std::vector<UnknownLayer>& layers = unknowns.layers();
    for (std::size_t i = 0; i < layers.size(); ++i) {
        for (std::size_t j = i; j < layers.size(); ++j) {
            add_covariance(covariance, layers[i], layers[j], correlation_length);
        }
    }
    for (std::size_t i = 0; i < station_sigmas.size(); ++i) {
        if (const std::optional<Index> index = unknowns.station()[i]) {
            covariance(*index, *index) = station_sigmas[i] * station_sigmas[i];
        }
    }
    root_ = square_root(covariance);
    inverse_root_ = inverse_of_lower(root_);
}

Prior Prior::scaled(double factor) const {
    Prior other = *this;
    other.root_.topRows(model_scalars_) *= factor;
    other.inverse_root_.topRows(model_scalars_) /= factor;
    return other;
}

Prior Prior::redrawn(const VectorXd& normals) const {
    Prior other = *this;
    other.mean_ += root_ * normals;
    return other;
}

VectorXd Prior::residuals(const VectorXd& state) const {
    return inverse_root_ * (state.head(mean_.size()) - mean_);
}

MatrixXd Prior::tangent_inverse_root() const {
    MatrixXd result = MatrixXd::Identity(tangent_size_, tangent_size_);
    result.topLeftCorner(mean_.size(), mean_.size()) = inverse_root_;
    return result;
}

}  // namespace anisopol::detail
