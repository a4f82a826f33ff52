#include "anisopol/inverse/invert.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fit/bootstrap.hpp"
#include "posterior/axis_errors.hpp"
#include "posterior/fit_messages.hpp"
#include "posterior/implied_splitting.hpp"
#include "posterior/outlier_warnings.hpp"
#include "posterior/posterior.hpp"
#include "posterior/resolution_analysis.hpp"
#include "posterior/significance_tests.hpp"

namespace anisopol {
namespace {

using namespace detail;

void add_ensemble(Inversion& result, const Problem& problem, const Fit& fit,
                  const ProgressCallback& progress) {
    const std::vector<Resampled> samples = bootstrap(problem, fit, progress);
    std::vector<VectorXd> states;
    for (const Resampled& sample : samples) {
        states.push_back(sample.state);
    }
    const SampledPosterior ensemble(problem.unknowns(), fit.prior, fit.best.state,
                                    std::move(states));
    for (std::size_t i = 0; i < samples.size(); ++i) {
        result.ensemble.push_back({samples[i].converged, ensemble.values_of(i)});
    }
    const Solution spread = to_solution(ensemble);
    for (const auto part : {&Solution::profile, &Solution::station}) {
        for (std::size_t i = 0; i < (spread.*part).size(); ++i) {
            (result.best.*part)[i].bootstrap_sigma = (spread.*part)[i].sigma;
        }
    }
}

void add_misfit(Inversion& result, const Fit& fit) {
    const auto used = static_cast<double>(std::max(fit.misfit.used_data(), Index{1}));
    result.chi2_per_datum = plain_chi2_per_datum(result.fit, fit.misfit);
    result.weighted_chi2_per_datum =
        (fit.misfit.residuals(fit.best).squaredNorm() + fit.misfit.remainder()) / used;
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
            "{} other solution{} about as well; except for the axes, the errors describe only the "
            "best one",
            result.alternatives.size(), result.alternatives.size() > 1 ? "s fit" : " fits"));
    }
    const auto stalled = std::count_if(result.ensemble.begin(), result.ensemble.end(),
                                       [](const BootstrapSample& one) { return !one.converged; });
    if (stalled > 0) {
        warnings.push_back(fmt::format("{} of {} bootstrap samples did not converge", stalled,
                                       result.ensemble.size()));
    }
}

/// Its splitting has only the part that the model implies, at the given slowness.
Inversion invert_once(const Model& reference, const Data& data, const InversionSettings& settings,
                      double slowness, const ProgressCallback& progress) {
    const Problem problem(reference, data, settings);
    const Fit fit = fit_data(problem, data, {}, progress);
    const Objective objective = fit.objective(problem);

    Inversion result;
    result.settings = problem.settings();
    result.prior_sigma = fit.prior_factor * settings.prior_sigma;
    result.converged = fit.converged;
    result.iterations = fit.iterations;
    const GaussianPosterior posterior(problem, fit, fit.best);
    result.best = to_solution(posterior);
    result.unknowns = problem.unknowns().quantities();
    result.covariance = posterior.covariance();
    result.degrees_of_freedom = posterior.degrees_of_freedom();
    if (settings.bootstrap > 0) {
        add_ensemble(result, problem, fit, progress);
    }
    for (const Point& other : fit.others) {
        result.alternatives.push_back(to_solution(GaussianPosterior(problem, fit, other)));
        result.alternatives.back().excess_chi2 =
            std::max(0.0, objective.chi2(other) - objective.chi2(fit.best));
    }

    result.fit = fitted_data(data, fit.misfit, fit.best);
    add_misfit(result, fit);
    fit.misfit.for_each(fit.best, [&](const DataTerm& term, const TermPrediction& prediction) {
        term.add_details(prediction, result);
    });
    result.verdict = {isotropy_p_value(problem, fit),
                      misfit_p_value(fit.misfit, fit.best, result.degrees_of_freedom),
                      !has_vertical_axis(reference, 1e-8)};
    result.notes = fit_notes(problem, fit);
    result.warnings = fit_warnings(problem, fit, result.fit);
    add_warnings(result);
    AxisErrors(problem, fit).widen(result);
    add_outlier_warnings(result);
    result.resolution = resolution_of(problem, fit, true);
    result.splitting.implied =
        implied_splitting(problem.unknowns(), fit.best.state, result, slowness);
    return result;
}

}  // namespace

Inversion invert(const Model& reference, const Data& data, const InversionSettings& settings,
                 const ProgressCallback& progress) {
    const double slowness = compared_slowness(data);
    Inversion result = invert_once(reference, data, settings, slowness, progress);
    InversionSettings used = result.settings;
    std::optional<SplittingEstimate> from_surface_waves;
    if (is_joint(result.fit)) {
        used.bootstrap = 0;
        from_surface_waves =
            invert_once(reference, without_splitting(data), used, slowness, progress)
                .splitting.implied;
    }
    result.splitting =
        splitting_report(data, used.errors, used.layers.back(),
                         {result.splitting.implied, from_surface_waves}, result.warnings);
    return result;
}

}  // namespace anisopol
