#include "verdict.hpp"

// Both tests weigh outliers against each series' own harmonics. Weights from the fitted model would
// shrink the very residuals that are being tested.

namespace anisopol::detail {

std::optional<double> isotropy_p_value(const Problem& problem, const Fit& fit) {
    Misfit misfit = fit.misfit;
    misfit.set_errors(fit.errors);
    misfit.free_constants();
    misfit.sample_on_grid(problem.linear_grid());
    const Unknowns& unknowns = problem.any_fabric().unknowns();
    const Prior& prior = problem.any_fabric_prior();
    const Point isotropic = Objective{problem.any_fabric(), misfit, prior}.at(unknowns.origin());
    misfit.bind(isotropic.curves);
    const Linearised linear = misfit.linearise(isotropic.curves);
    const MatrixXd unit = linear.jacobian * prior.root();
    const Decorrelation without_sensor(
        unit.rightCols(unknowns.scalars() - unknowns.model_scalars()));
    const Range range = range_of(without_sensor(unit.leftCols(unknowns.model_scalars())));
    const VectorXd shares = range.powers.array() / (1 + range.powers.array());
    if (shares.sum() < 1e-9) {
        return std::nullopt;
    }
    const VectorXd along = range.directions.transpose() * without_sensor(linear.residuals);
    return weighted_chi2_tail(shares.dot(along.cwiseAbs2()), shares);
}

std::optional<double> misfit_p_value(const Fit& fit, double degrees_of_freedom) {
    Misfit misfit = fit.misfit;
    misfit.set_errors(fit.errors);
    misfit.bind(fit.best.curves, false);
    double chi2 = 0;
    double rank = 0;
    double shared = 0;
    for (std::size_t i = 0; i < misfit.series().size(); ++i) {
        const SeriesMisfit& one = misfit.series()[i];
        const auto [own, dimension] = one.harmonic_misfit(one.values_of(fit.best.curves[i]));
        chi2 += own;
        rank += static_cast<double>(dimension);
        shared += static_cast<double>(dimension) * one.noise().redundancy;
    }
    if (rank < degrees_of_freedom + 0.5) {
        return std::nullopt;
    }
    const double redundancy = shared / rank;
    return chi2_tail(chi2 / redundancy, (rank - degrees_of_freedom) / redundancy);
}

}  // namespace anisopol::detail
