#include "anisopol/inverse/recover.hpp"

#include <algorithm>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "parameters/estimates.hpp"
#include "posterior/axis_errors.hpp"
#include "posterior/posterior.hpp"
#include "posterior/significance_tests.hpp"
#include "synthetic/recovery_models.hpp"
#include "synthetic/recovery_score.hpp"
#include "synthetic/survey.hpp"
#include "synthetic/synthetic_noise.hpp"

namespace anisopol {
namespace {

using namespace detail;

class Experiment {
public:
    Experiment(const Problem& problem, const Data& data, const RecoverySettings& recovery)
        : problem_(problem),
          recovery_(recovery),
          survey_(survey_of(data, problem.settings(), recovery)) {}

    [[nodiscard]] Data clean_data(const RecoveryModel& truth) const {
        return surveyed(survey_, truth.model, problem_.unknowns().reference(),
                        recovery_.data_theory);
    }

    [[nodiscard]] RecoveryTrial run(const RecoveryModel& truth, Data data, Random& random) const {
        if (recovery_.noise) {
            add_noise(data, survey_.path, random);
        }
        const Fit fit = fit_data(
            problem_, data, recovery_.noise ? ErrorSource{} : ErrorSource{false, survey_.path});
        const Unknowns& unknowns = problem_.unknowns();
        const std::vector<Estimate> estimates =
            AxisErrors(problem_, fit)
                .widened(GaussianPosterior(problem_, fit, fit.best).estimates());
        const VectorXd errors =
            differences(estimates, estimates_of(unknowns, fit.prior, truth.state));
        VectorXd sigmas(std::ssize(estimates));
        std::ranges::transform(estimates, sigmas.begin(), &Estimate::sigma);
        const auto within = [&](double limit) -> VectorXd {
            return (errors.array().abs() / sigmas.array().max(1e-300) < limit).cast<double>();
        };
        // A Gaussian error lies within this many sigmas 68 % and 95 % of the time.
        constexpr double sigmas_68 = 0.9945;
        constexpr double sigmas_95 = 1.96;
        return {errors,
                sigmas,
                within(sigmas_68),
                within(sigmas_95),
                fit.converged,
                Verdict{isotropy_p_value(problem_, fit), {}}.is_anisotropic(),
                lacks_data(data, survey_)};
    }

private:
    const Problem& problem_;
    const RecoverySettings& recovery_;
    Survey survey_;
};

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
    validate_recovery(recovery);
    const Problem problem(reference, data, settings);
    const Unknowns& unknowns = problem.unknowns();
    const Experiment experiment(problem, data, recovery);
    const bool is_fixed = recovery.pattern != Pattern::prior;
    const std::vector<RecoveryModel> truths =
        is_fixed ? fixed_truths(unknowns, recovery)
                 : std::vector(1, RecoveryModel{"prior", {}, reference, unknowns.origin()});
    const std::size_t each = recovery.noise || !is_fixed ? recovery.trials : 1;

    std::vector<RecoveryTrial> trials(truths.size() * each);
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
        result.cases.push_back(
            scored_case(truths[index].name, truths[index].spike,
                        estimates_of(unknowns, problem.prior(), truths[index].state), is_fixed,
                        std::span(trials).subspan(index * each, each)));
    }
    const auto is_free = [&](const Quantity& quantity) {
        return std::ranges::count(unknowns.quantities(), quantity) > 0;
    };
    add_totals(result, is_free, trials);
    return result;
}

}  // namespace anisopol
