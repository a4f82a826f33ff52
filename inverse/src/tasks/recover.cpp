#include "anisopol/inverse/recover.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "anisopol/inverse/simulate.hpp"
#include "errors/error_model.hpp"
#include "parameters/estimates.hpp"
#include "posterior/posterior.hpp"
#include "posterior/significance_tests.hpp"
#include "synthetic/recovery_models.hpp"
#include "synthetic/synthetic_noise.hpp"
#include "terms/surface_waves/surface_wave_kind.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// The user's periods, azimuths and errors, ready to hold synthetic values.
struct Survey {
    Data plan;  ///< With every sigma stated.
    PathNoise path;
};

Survey survey_of(const Problem& problem, const Data& data, const RecoverySettings& recovery) {
    const ErrorSettings& settings = problem.settings().errors;
    const std::vector<SeriesData> series = usable_series(data, problem.settings());
    const ErrorModel errors =
        recovery.has_values ? estimate_errors(series, settings) : stated_errors(series, settings);
    Survey survey{{}, {{}, settings.path_length, errors.period_correlation}};
    for (std::size_t i = 0; i < series.size(); ++i) {
        const SeriesData& one = series[i];
        for (Index n = 0; n < one.events(); ++n) {
            survey.plan.measurements.push_back(
                {one.series, one.azimuths[n], 0, errors.noise[i].sigmas[n]});
            survey.path.sigmas[one.series] = errors.noise[i].path;
            survey.path.length = errors.noise[i].length;
        }
        survey.plan.harmonics.insert(survey.plan.harmonics.end(), one.harmonics.begin(),
                                     one.harmonics.end());
    }
    if (recovery.path_noise) {
        survey.path = path_noise(survey.plan, *recovery.path_noise, settings.path_length);
    }
    return survey;
}

struct Trial {
    VectorXd errors, sigmas;
    bool converged = false, detected = false, lost_data = false;
};

class Experiment {
public:
    Experiment(const Problem& problem, const Data& data, const RecoverySettings& recovery)
        : problem_(problem), recovery_(recovery), survey_(survey_of(problem, data, recovery)) {}

    [[nodiscard]] Data clean_data(const RecoveryModel& truth) const {
        PredictOptions options{recovery_.data_theory};
        if (recovery_.data_theory != Theory::exact) {
            options.reference = azimuthal_average(problem_.unknowns().reference());
        }
        return simulate(truth.model, survey_.plan, options);
    }

    [[nodiscard]] Trial run(const RecoveryModel& truth, Data data, Random& random) const {
        if (recovery_.noise) {
            add_noise(data, survey_.path, random);
        }
        const Fit fit = fit_data(
            problem_, data, recovery_.noise ? ErrorSource{} : ErrorSource{false, survey_.path});
        const Unknowns& unknowns = problem_.unknowns();
        const std::vector<Estimate> estimates =
            GaussianPosterior(problem_, fit, fit.best).estimates();
        Trial trial{differences(estimates, estimates_of(unknowns, fit.prior, truth.state)),
                    VectorXd(std::ssize(estimates)), fit.converged,
                    Verdict{isotropy_p_value(problem_, fit), {}}.is_anisotropic(),
                    data.measurements.size() + data.harmonics.size() <
                        survey_.plan.measurements.size() + survey_.plan.harmonics.size()};
        for (Index i = 0; i < trial.sigmas.size(); ++i) {
            trial.sigmas[i] = estimates[i].sigma;
        }
        return trial;
    }

private:
    const Problem& problem_;
    const RecoverySettings& recovery_;
    Survey survey_;
};

RecoveryCase summarise(const Problem& problem, const RecoveryModel& truth, bool is_fixed,
                       std::span<const Trial> trials) {
    RecoveryCase result{truth.name, truth.spike, {}, static_cast<int>(trials.size())};
    for (const Trial& trial : trials) {
        result.converged += trial.converged ? 1 : 0;
        result.detected += trial.detected ? 1 : 0;
    }
    const std::vector<Estimate> values =
        estimates_of(problem.unknowns(), problem.prior(), truth.state);
    for (Index i = 0; i < std::ssize(values); ++i) {
        // The direction of a pair that is zero has no truth to recover.
        const bool is_direction = values[i].quantity.name.ends_with("_direction");
        if (is_fixed && is_direction && values[i - 1].value < 1e-9) {
            continue;
        }
        Eigen::ArrayXd errors(result.trials);
        Eigen::ArrayXd sigmas(result.trials);
        for (int n = 0; n < result.trials; ++n) {
            errors[n] = trials[n].errors[i];
            sigmas[n] = trials[n].sigmas[i];
        }
        // A Gaussian error lies within this many sigmas 68 % and 95 % of the time.
        constexpr double sigmas_68 = 0.9945;
        constexpr double sigmas_95 = 1.96;
        const Eigen::ArrayXd normalised = errors.abs() / sigmas.max(1e-300);
        const auto share_within = [&](double limit) {
            return static_cast<double>((normalised < limit).count()) / result.trials;
        };
        result.profile.push_back({.quantity = values[i].quantity,
                                  .truth = is_fixed ? std::optional(values[i].value) : std::nullopt,
                                  .bias = errors.mean(),
                                  .scatter = std::sqrt((errors - errors.mean()).square().sum() /
                                                       std::max(1, result.trials - 1)),
                                  .sigma = std::sqrt(sigmas.square().mean()),
                                  .rms_normalised = std::sqrt(normalised.square().mean()),
                                  .within_68 = share_within(sigmas_68),
                                  .within_95 = share_within(sigmas_95)});
    }
    return result;
}

void add_totals(Recovery& result, const Unknowns& unknowns) {
    const std::vector<Quantity>& free = unknowns.quantities();
    double count = 0;
    for (const RecoveryCase& one : result.cases) {
        result.converged &= one.converged == one.trials;
        for (const Recovered& row : one.profile) {
            if (std::find(free.begin(), free.end(), row.quantity) != free.end()) {
                count += 1;
                result.rms_normalised += row.rms_normalised * row.rms_normalised;
                result.within_68 += row.within_68;
                result.within_95 += row.within_95;
            }
        }
    }
    count = std::max(count, 1.0);
    result.rms_normalised = std::sqrt(result.rms_normalised / count);
    result.within_68 /= count;
    result.within_95 /= count;
}

void validate(const RecoverySettings& recovery) {
    if (recovery.trials < 1 || recovery.trials > 100'000) {
        throw InputError(fmt::format("trials is {}; it must be from 1 to 100000", recovery.trials));
    }
    if (!std::isnormal(recovery.amplitude)) {
        throw InputError(fmt::format("amplitude is {}; it must not be zero", recovery.amplitude));
    }
}

}  // namespace

std::vector<Estimate> true_profile(const Model& reference, const Model& truth,
                                   const InversionSettings& settings) {
    validate(settings);
    if (settings.layers.empty()) {
        throw InputError("the truth is a mean over each layer, but no layers are given");
    }
    const Unknowns fitted(reference, settings);
    std::vector<Estimate> profile;
    for (const UnknownLayer& layer : fitted.layers()) {
        InversionSettings untied{.layers = {layer.top, layer.bottom}};
        for (const Link& link : layer.links) {
            untied.parameters.push_back(link.parameter);
        }
        if (!untied.parameters.empty()) {
            const Unknowns unknowns(reference, untied);
            const RecoveryModel own = fixed_truths(unknowns, {Pattern::model, truth}).front();
            for (Estimate& one : estimates_of(unknowns, Prior(unknowns, 0), own.state)) {
                profile.push_back({one.quantity, one.value});
                profile.back().turn = one.turn;
            }
        }
    }
    return profile;
}

Recovery recover(const Model& reference, const Data& data, const InversionSettings& settings,
                 const RecoverySettings& recovery, const ProgressCallback& progress) {
    validate(recovery);
    const Problem problem(reference, data, settings);
    const Unknowns& unknowns = problem.unknowns();
    const Experiment experiment(problem, data, recovery);
    const bool is_fixed = recovery.pattern != Pattern::prior;
    const std::vector<RecoveryModel> truths =
        is_fixed ? fixed_truths(unknowns, recovery)
                 : std::vector<RecoveryModel>{{"prior", {}, reference, unknowns.origin()}};
    const std::size_t each = recovery.noise || !is_fixed ? recovery.trials : 1;

    std::vector<Trial> trials(truths.size() * each);
    ProgressCounter counter(progress, "trial", static_cast<int>(trials.size()));
    in_parallel(truths.size(), [&](std::size_t index) {
        const Data clean = is_fixed ? experiment.clean_data(truths[index]) : Data{};
        in_parallel(each, [&](std::size_t repeat) {
            const std::size_t trial = index * each + repeat;
            Random random(settings.seed, trial);
            const RecoveryModel truth =
                is_fixed ? truths[index] : drawn_truth(unknowns, problem.prior(), random);
            trials[trial] =
                experiment.run(truth, is_fixed ? clean : experiment.clean_data(truth), random);
            counter.step();
        });
    });

    Recovery result;
    result.settings = problem.settings();
    result.notes = problem.notes();
    for (std::size_t index = 0; index < truths.size(); ++index) {
        result.cases.push_back(summarise(problem, truths[index], is_fixed,
                                         std::span(trials).subspan(index * each, each)));
    }
    add_totals(result, unknowns);
    const auto warn = [&](bool Trial::*flag, bool value, std::string_view what) {
        const auto count = std::count_if(trials.begin(), trials.end(),
                                         [&](const Trial& trial) { return trial.*flag == value; });
        if (count > 0) {
            result.warnings.push_back(
                fmt::format("{} of {} trials {}", count, trials.size(), what));
        }
    };
    warn(&Trial::converged, false, "did not converge; they are counted with the rest");
    warn(&Trial::lost_data, true, "lack some data, whose modes the truth does not have");
    return result;
}

}  // namespace anisopol
