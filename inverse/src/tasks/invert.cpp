#include "anisopol/inverse/invert.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "anisopol/forward/detail/parallel.hpp"
#include "posterior/estimates.hpp"
#include "posterior/fit_diagnostics.hpp"
#include "posterior/fit_messages.hpp"
#include "posterior/outlier_warnings.hpp"
#include "posterior/significance_tests.hpp"

namespace anisopol {
namespace {

using namespace detail;

Solution to_solution(const Unknowns& unknowns, const VectorXd& state,
                     const std::vector<Estimate>& estimates) {
    const auto station = std::find_if(estimates.begin(), estimates.end(),
                                      [](const Estimate& one) { return one.quantity.bottom == 0; });
    return {unknowns.model(unknowns.expand(state).properties),
            {estimates.begin(), station},
            {station, estimates.end()}};
}

/// Each sample resamples the azimuth sectors and recentres the prior on a draw from it. For a
/// linear problem the solutions then spread as the posterior does.
std::vector<BootstrapSample> bootstrap(const Problem& problem, const Fit& fit,
                                       std::vector<Estimate>& estimates,
                                       const ProgressCallback& progress) {
    const InversionSettings& settings = problem.settings();
    std::vector<BootstrapSample> samples(settings.bootstrap);
    MatrixXd offsets(std::ssize(estimates), settings.bootstrap);
    ProgressCounter counter(progress, "bootstrap", settings.bootstrap);
    in_parallel(settings.bootstrap, [&](Index sample) {
        Random random(settings.seed, sample);
        Misfit misfit = fit.misfit;
        misfit.resample(random);
        const Prior prior = fit.prior.redrawn(random.normal(problem.unknowns().scalars()));
        const Objective objective{problem.final(), misfit, prior};
        Point point = fit.best;
        if (settings.errors.robust) {
            reweigh(misfit, objective, point);
        }
        for (int left = settings.max_iterations; left > 0;) {
            const Descent descent = descend(objective, point, {left});
            left = descent.met_crossing ? left - descent.iterations : 0;
            if (descent.met_crossing) {
                misfit.bind(point.curves, false);
            }
        }
        const std::vector<Estimate> own = estimates_of(problem.unknowns(), prior, point.state);
        offsets.col(sample) = differences(own, estimates);
        samples[sample].converged =
            is_converged(objective, point, gauss_newton(objective, point).decrement);
        for (const Estimate& one : own) {
            samples[sample].values.push_back(one.value);
        }
        counter.step();
    });
    for (Index i = 0; i < offsets.rows(); ++i) {
        // A direction is spread about the estimate; its own mean may lie anywhere on the circle.
        const double centre = estimates[i].turn > 0 ? 0 : offsets.row(i).mean();
        estimates[i].bootstrap_sigma =
            std::sqrt((offsets.row(i).array() - centre).square().sum() / (settings.bootstrap - 1));
    }
    return samples;
}

void add_misfit(Inversion& result, const Fit& fit) {
    double sum = 0;
    for (const FittedDatum& row : result.fit) {
        sum += row.predicted ? std::pow((row.observed - *row.predicted) / row.sigma, 2) : 0;
    }
    const auto used = static_cast<double>(std::max(fit.misfit.used_data(), Index{1}));
    result.chi2_per_datum = sum / used;
    result.weighted_chi2_per_datum =
        (fit.misfit.linearise(fit.best.curves).residuals.squaredNorm() + fit.misfit.remainder()) /
        used;
}

void add_warnings(Inversion& result) {
    std::vector<std::string>& warnings = result.warnings;
    warnings.insert(warnings.end(), result.errors.warnings.begin(), result.errors.warnings.end());
    if (!result.verdict.is_explained()) {
        warnings.emplace_back(
            "the model does not fit the data within their errors, so its own errors are too small");
    }
    if (!result.alternatives.empty()) {
        warnings.push_back(fmt::format(
            "{} other solution{} about as well; the errors describe only the best one",
            result.alternatives.size(), result.alternatives.size() > 1 ? "s fit" : " fits"));
    }
    const auto stalled = std::count_if(result.ensemble.begin(), result.ensemble.end(),
                                       [](const BootstrapSample& one) { return !one.converged; });
    if (stalled > 0) {
        warnings.push_back(fmt::format("{} of {} bootstrap samples did not converge", stalled,
                                       result.ensemble.size()));
    }
}

}  // namespace

Inversion invert(const Model& reference, const Data& data, const InversionSettings& settings,
                 const ProgressCallback& progress) {
    const Problem problem(reference, data, settings);
    const Unknowns& unknowns = problem.unknowns();
    const std::vector<SeriesData> arranged = problem.arrange(data);
    const Fit fit = fit_data(problem, arranged, progress);
    const Objective objective = fit.objective(problem);

    Inversion result;
    result.settings = problem.settings();
    result.prior_sigma = fit.prior_factor * settings.prior_sigma;
    result.converged = fit.converged;
    result.iterations = fit.iterations;
    const MatrixXd covariance = posterior_covariance(objective, fit.best);
    std::vector<Estimate> estimates = estimates_of(unknowns, fit.prior, fit.best.state, covariance);
    if (settings.bootstrap > 0) {
        result.ensemble = bootstrap(problem, fit, estimates, progress);
    }
    result.best = to_solution(unknowns, fit.best.state, estimates);
    for (const Point& other : fit.others) {
        result.alternatives.push_back(
            to_solution(unknowns, other.state,
                        estimates_of(unknowns, fit.prior, other.state,
                                     posterior_covariance(objective, other))));
        result.alternatives.back().excess_chi2 =
            std::max(0.0, objective.chi2(other) - objective.chi2(fit.best));
    }

    const VectorXd units = reporting_units(unknowns, fit.best.state);
    result.unknowns = unknowns.quantities();
    result.covariance = units.asDiagonal() * covariance * units.asDiagonal();
    const MatrixXd prior_root = fit.prior.tangent_inverse_root();
    result.degrees_of_freedom = static_cast<double>(unknowns.tangent_size()) -
                                (prior_root * covariance).cwiseProduct(prior_root).sum();

    result.fit = fitted_data(data, fit);
    add_misfit(result, fit);
    result.errors = report_errors(arranged, fit.errors, settings.errors);
    result.verdict = {isotropy_p_value(problem, fit),
                      misfit_p_value(fit, result.degrees_of_freedom),
                      !has_vertical_axis(reference, 1e-8)};
    result.notes = fit_notes(problem, fit);
    result.warnings = fit_warnings(problem, fit, result.fit);
    add_warnings(result);
    add_doubts(result);
    result.curves = fitted_curves(fit, result.fit);
    result.resolution = resolution_of(problem, fit, true);
    return result;
}

}  // namespace anisopol
