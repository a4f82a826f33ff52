#include "errors/whitening.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "data/series_data.hpp"

namespace anisopol::detail {

double Noise::typical() const {
    return 1 / std::sqrt(sigmas.array().square().inverse().mean());
}

MatrixXd path_basis(std::span<const Azimuth> azimuths, Degrees length) {
    std::vector<int> orders(static_cast<std::size_t>(3 / length.radians()) + 1);
    std::iota(orders.begin(), orders.end(), 0);
    MatrixXd basis = harmonic_design(azimuths, orders);
    double variance = 1;
    for (Index order = 1; order < std::ssize(orders); ++order) {
        const double scaled = static_cast<double>(order) * length.radians();
        const double power = 2 * std::exp(-scaled * scaled / 2);
        basis.middleCols(2 * order - 1, 2) *= std::sqrt(power);
        variance += power;
    }
    return basis / std::sqrt(variance);
}

Whitening::Whitening(const Noise& noise, const MatrixXd& basis, const VectorXd& weights,
                     bool keeps_events)
    : weights_(weights), scales_(weights.cwiseSqrt().cwiseQuotient(noise.sigmas)) {
    if (noise.path > 0) {
        MatrixXd shared = (noise.path * scales_).asDiagonal() * basis;
        decorrelation_ =
            keeps_events ? Decorrelation::symmetric(shared) : Decorrelation(std::move(shared));
    }
}

MatrixXd Whitening::operator()(const MatrixXd& rows) const {
    return decorrelation_(scales_.asDiagonal() * rows);
}

VectorXd Whitening::robust_weights(const VectorXd& whitened) const {
    constexpr double huber = 1.345;  // 95 % efficient on Gaussian errors
    VectorXd weights = decorrelation_.transposed(whitened);
    for (Index i = 0; i < weights.size(); ++i) {
        const double residual = weights_[i] > 0 ? std::abs(weights[i]) / std::sqrt(weights_[i]) : 0;
        weights[i] = residual > huber ? huber / residual : 1;
    }
    return weights;
}

RobustFit fit_events(std::span<const Azimuth> azimuths, const VectorXd& values,
                     const MatrixXd& design, const Noise& noise, bool robust) {
    const MatrixXd basis = noise.path > 0 ? path_basis(azimuths, noise.length) : MatrixXd();
    RobustFit fit{{}, VectorXd::Ones(values.size()), {}};
    for (int round = 0;; ++round) {
        const Whitening whiten(noise, basis, fit.weights);
        fit.whitened_design = whiten(design);
        const VectorXd target = whiten(values);
        fit.coefficients = least_squares(fit.whitened_design, target);
        const VectorXd weights =
            whiten.robust_weights(target - fit.whitened_design * fit.coefficients);
        const double change = (weights - fit.weights).cwiseQuotient(weights).cwiseAbs().maxCoeff();
        // Weights that are good to a per cent leave the fit well within its errors. The limit on
        // the rounds only ends a cycle.
        constexpr double settled_change = 0.01;
        constexpr int most_rounds = 50;
        if (!robust || change < settled_change || round == most_rounds) {
            return fit;
        }
        fit.weights = weights;
    }
}

}  // namespace anisopol::detail
