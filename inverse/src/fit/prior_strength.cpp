#include "fit/prior_strength.hpp"

#include <cmath>

#include "numerics/rounding.hpp"

namespace anisopol::detail {

// In units of the prior, the whitened data are d = A m + noise, with m ~ N(0, s² I). Along the
// singular vectors of A their variances are 1 + s² λ, so one decomposition gives the evidence for
// every strength s of the prior. The axes and the station terms keep their priors, and count as
// noise.
Evidence::Evidence(const Objective& objective, const Point& point) {
    const Index model = objective.unknowns.model_scalars();
    const Index others = objective.unknowns.tangent_size() - model;
    const Index rows = objective.misfit.rows();
    const Linearised linear = objective.linearise(point);
    const MatrixXd root = inverse_of_lower(objective.prior.tangent_inverse_root());
    const MatrixXd unit = linear.jacobian.topRows(rows) * root;
    // The data that the scalar unknowns, if they started from zero, would have to explain.
    const VectorXd data =
        unit * linear.residuals.tail(model + others) - linear.residuals.head(rows);
    const Decorrelation without_others(unit.rightCols(others));
    const MatrixXd design = without_others(unit.leftCols(model));
    const VectorXd target = without_others(data);
    range_ = range_of(design);
    along_ = range_.directions.transpose() * target;
    rest_ = std::max(0.0, target.squaredNorm() - along_.squaredNorm());
    const MatrixXd model_root = root.topLeftCorner(model, model);
    patterns_ = model_root * (design.transpose() * range_.directions);
    prior_variances_ = model_root.rowwise().squaredNorm();
}

double Evidence::log_evidence(double factor) const {
    const Eigen::ArrayXd variances = 1 + factor * factor * range_.powers.array();
    return -(along_.array().square() / variances + variances.log()).sum() / 2;
}

Evidence::Outcome Evidence::at(double factor) const {
    const double square = factor * factor;
    const Eigen::ArrayXd left = (1 + square * range_.powers.array()).inverse();
    const VectorXd gained = patterns_.cwiseAbs2() * (square * left).matrix();
    return {.log_evidence = log_evidence(factor),
            .data_chi2 = rest_ + (along_.array() * left).square().sum(),
            .degrees_of_freedom = (1 - left).sum(),
            .values = patterns_ * (square * along_.array() * left).matrix(),
            .sigmas = factor * (prior_variances_ - gained).cwiseMax(0).cwiseSqrt()};
}

double Evidence::best_factor(double prior_sigma) const {
    // The candidates lie 2 % apart, and are rounded to the two digits that a user would write.
    constexpr int steps = 200;
    double best = weakest_prior;
    for (int step = 1; step <= steps; ++step) {
        const double exact =
            weakest_prior * std::pow(strongest_prior / weakest_prior, 1.0 * step / steps);
        const double sigma = to_digits(exact, 2);
        if (log_evidence(sigma / prior_sigma) > log_evidence(best / prior_sigma)) {
            best = sigma;
        }
    }
    return best / prior_sigma;
}

}  // namespace anisopol::detail
