#include "posterior/posterior.hpp"

#include <algorithm>
#include <cmath>

#include "parameters/estimates.hpp"

namespace anisopol::detail {

GaussianPosterior::GaussianPosterior(const Problem& problem, const Fit& fit, const Point& minimum)
    : unknowns_(problem.unknowns()),
      prior_(fit.prior),
      state_(minimum.state),
      tangent_covariance_(inverse_gram(fit.objective(problem).linearise(minimum).jacobian)) {}

Model GaussianPosterior::model() const {
    return unknowns_.model_at(state_);
}

std::vector<Estimate> GaussianPosterior::estimates() const {
    return estimates_of(unknowns_, prior_, state_, tangent_covariance_);
}

MatrixXd GaussianPosterior::covariance() const {
    const VectorXd units = reporting_units(unknowns_, state_);
    return units.asDiagonal() * tangent_covariance_ * units.asDiagonal();
}

// This is the trace of the resolution matrix, I − posterior covariance × prior covariance⁻¹.
double GaussianPosterior::degrees_of_freedom() const {
    const MatrixXd prior_root = prior_.tangent_inverse_root();
    return static_cast<double>(unknowns_.tangent_size()) -
           (prior_root * tangent_covariance_).cwiseProduct(prior_root).sum();
}

SampledPosterior::SampledPosterior(const Unknowns& unknowns, const Prior& prior, VectorXd centre,
                                   std::vector<VectorXd> states)
    : unknowns_(unknowns), prior_(prior), centre_(std::move(centre)), states_(std::move(states)) {}

Model SampledPosterior::model() const {
    return unknowns_.model_at(centre_);
}

std::vector<Estimate> SampledPosterior::estimates() const {
    std::vector<Estimate> result = estimates_of(unknowns_, prior_, centre_);
    MatrixXd offsets(std::ssize(result), std::ssize(states_));
    for (Index sample = 0; sample < offsets.cols(); ++sample) {
        offsets.col(sample) = differences(estimates_of(unknowns_, prior_, states_[sample]), result);
    }
    for (Index i = 0; i < offsets.rows(); ++i) {
        // A direction is spread about the centre; its own mean may lie anywhere on the circle.
        const double mean = result[i].turn > 0 ? 0 : offsets.row(i).mean();
        result[i].sigma = std::sqrt((offsets.row(i).array() - mean).square().sum() /
                                    static_cast<double>(offsets.cols() - 1));
    }
    return result;
}

MatrixXd SampledPosterior::covariance() const {
    const MatrixXd to_tangent = unknowns_.tangents(centre_).transpose();
    MatrixXd offsets(unknowns_.tangent_size(), std::ssize(states_));
    for (Index sample = 0; sample < offsets.cols(); ++sample) {
        VectorXd state = states_[sample];
        // An axis is a line, so it is named by the end that lies nearer the centre's.
        for (Index axis = 0; axis < unknowns_.axes(); ++axis) {
            const Index start = unknowns_.axis_start(axis);
            state.segment<3>(start) *=
                state.segment<3>(start).dot(centre_.segment<3>(start)) < 0 ? -1 : 1;
        }
        offsets.col(sample) = to_tangent * state;
    }
    offsets.colwise() -= VectorXd(offsets.rowwise().mean());
    offsets = reporting_units(unknowns_, centre_).asDiagonal() * offsets;
    return offsets * offsets.transpose() / static_cast<double>(offsets.cols() - 1);
}

std::vector<double> SampledPosterior::values_of(std::size_t sample) const {
    std::vector<double> values;
    for (const Estimate& one : estimates_of(unknowns_, prior_, states_[sample])) {
        values.push_back(one.value);
    }
    return values;
}

Solution to_solution(const Posterior& posterior) {
    const std::vector<Estimate> estimates = posterior.estimates();
    const auto station = std::ranges::find_if(
        estimates, [](const Estimate& one) { return one.quantity.bottom == 0; });
    return {posterior.model(), {estimates.begin(), station}, {station, estimates.end()}};
}

}  // namespace anisopol::detail
