#include <algorithm>
#include <cmath>
#include <map>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "anisopol/inverse/sample.hpp"
#include "posterior/convergence.hpp"
#include "posterior/fabric_summary.hpp"
#include "posterior/marginals.hpp"
#include "sampler/rock_sampler.hpp"
#include "synthetic/recovery_models.hpp"
#include "synthetic/recovery_score.hpp"
#include "synthetic/survey.hpp"
#include "synthetic/synthetic_noise.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// The data of a truth, with no noise, and the values that sampling should find.
struct SampledTruth {
    Data data;
    std::vector<Estimate> values;
};

class SamplingExperiment {
public:
    SamplingExperiment(const Model& reference, const Data& data, const SampleSettings& settings,
                       const RecoverySettings& recovery)
        : reference_(reference),
          settings_(settings),
          recovery_(recovery),
          rocks_(reference, settings),
          rows_{.layers = settings.layers.empty() ? rocks_.cell_edges() : settings.layers,
                .parameters = {recovery.parameter.value_or(Parameter::G)},
                .theory = settings.theory,
                .errors = settings.errors,
                .seed = settings.seed},
          survey_(survey_of(data, rows_, recovery)) {
        if (is_hexagonal(rows_.parameters.front())) {
            throw InputError("a recovery by sampling takes a pair or an order-0 parameter");
        }
        // The site is no part of the answer.
        if (settings.layers.empty()) {
            rows_.layers.erase(rows_.layers.begin());
        }
    }

    /// The depths and the parameter that are scored.
    [[nodiscard]] const InversionSettings& rows() const { return rows_; }

    [[nodiscard]] SampledTruth fixed(const Model& truth) const {
        std::vector<Estimate> values = true_profile(reference_, truth, rows_);
        std::erase_if(values, [&](const Estimate& one) { return !is_scored(one.quantity); });
        return {surveyed(survey_, truth, reference_, recovery_.data_theory), std::move(values)};
    }

    [[nodiscard]] SampledTruth drawn(Random& random) const {
        constexpr int most_attempts = 100;
        for (int attempt = 1;; ++attempt) {
            const VectorXd latents = random.normal(rocks_.fabrics().latents());
            const VectorXd nuisances = random.normal(rocks_.nuisances());
            const RockState state = rocks_.state(latents, nuisances);
            const Model model = rocks_.model(state);
            try {
                validate(model);
            } catch (const InputError&) {
                if (attempt == most_attempts) {
                    throw InputError("no model that was drawn is a stable solid; narrow the prior");
                }
                continue;
            }
            SampledTruth truth{
                surveyed(survey_, model, reference_, recovery_.data_theory, sensor_of(state)), {}};
            add_site_offsets(truth.data, random);
            for (const Marginal& one : scored(std::array{rocks_.draw(latents, nuisances)})) {
                truth.values.push_back({one.quantity, one.mean});
            }
            return truth;
        }
    }

    [[nodiscard]] RecoveryTrial run(SampledTruth truth, Random& random) const {
        if (recovery_.noise) {
            add_noise(truth.data, survey_.path, random);
        }
        SampleSettings own = settings_;
        own.seed = random.below(std::numeric_limits<std::size_t>::max());
        const FabricLayers& layers = rocks_.fabrics();
        const auto agree = [&](std::span<const Draw> draws) {
            return runs_agree(convergence_of(layers, draws, own.runs, rows_.layers));
        };
        const RockSamples samples =
            sample_rocks({rocks_, truth.data, own,
                          recovery_.noise ? ErrorSource{} : ErrorSource{false, survey_.path}},
                         agree);
        const std::vector<Marginal> found = scored(samples.draws);
        const VectorXd zeros = VectorXd::Zero(std::ssize(found));
        RecoveryTrial trial{zeros, zeros, zeros, zeros};
        for (Index i = 0; i < zeros.size(); ++i) {
            const double value = truth.values[i].value;
            trial.errors[i] = found[i].mean - value;
            trial.sigmas[i] = found[i].sigma;
            const double rank = rank_of(value, found[i].quantity, samples.draws, random);
            trial.within_68[i] = std::abs(rank - 0.5) < 0.34 ? 1 : 0;
            trial.within_95[i] = std::abs(rank - 0.5) < 0.475 ? 1 : 0;
        }
        trial.converged = samples.is_complete && agree(samples.draws);
        trial.detected = has_fabric(layers, samples.draws, true).mean() > 0.95;
        trial.lost_data = lacks_data(truth.data, survey_);
        return trial;
    }

private:
    [[nodiscard]] bool is_scored(const Quantity& quantity) const {
        const Parameter parameter = rows_.parameters.front();
        return quantity.name == part_name(parameter, 0) || quantity.name == part_name(parameter, 1);
    }

    [[nodiscard]] std::vector<Marginal> scored(std::span<const Draw> draws) const {
        std::vector<Marginal> rows = profile_of(draws, {}, rows_.layers);
        std::erase_if(rows, [&](const Marginal& one) { return !is_scored(one.quantity); });
        return rows;
    }

    /// The share of the draws that lie below a value. An isotropic truth ties with every isotropic
    /// draw, and takes a random place among them; otherwise every interval would seem too wide.
    static double rank_of(double value, const Quantity& quantity, std::span<const Draw> draws,
                          Random& random) {
        const auto slot =
            std::ranges::find(parameter_names(), quantity.name) - parameter_names().begin();
        const Eigen::ArrayXd offsets =
            parts_between(draws, quantity.top, quantity.bottom).col(slot).array() - value;
        constexpr double tie = 1e-12;
        return (static_cast<double>((offsets < -tie).count()) +
                random.uniform() * static_cast<double>((offsets.abs() <= tie).count())) /
               static_cast<double>(offsets.size());
    }

    /// The prior's error of the mean H/V belongs to a truth that is drawn from it.
    void add_site_offsets(Data& data, Random& random) const {
        std::map<Series, double> offsets;
        const auto offset = [&](const Series& series) {
            const auto [place, is_new] = offsets.try_emplace(series);
            if (is_new && series.observable == Observable::rayleigh_hv) {
                place->second = settings_.prior.site.hv_sigma * random.normal();
            }
            return place->second;
        };
        for (Measurement& one : data.measurements) {
            one.value += offset(one.series);
        }
        for (HarmonicDatum& one : data.harmonics) {
            one.value[0] += one.order == 0 && !one.is_relative ? offset(one.series) : 0;
        }
    }

    const Model& reference_;
    const SampleSettings& settings_;
    const RecoverySettings& recovery_;
    RockModel rocks_;
    InversionSettings rows_;
    Survey survey_;
};

}  // namespace

Recovery recover_by_sampling(const Model& reference, const Data& data,
                             const SampleSettings& settings, const RecoverySettings& recovery,
                             const ProgressCallback& progress) {
    validate_recovery(recovery);
    Recovery result;
    const SampleSettings completed = completed_for(reference, data, settings, result.notes);
    const SamplingExperiment experiment(reference, data, completed, recovery);
    result.settings = experiment.rows();
    const bool is_fixed = recovery.pattern != Pattern::prior;
    const std::vector<RecoveryModel> cases =
        is_fixed ? fixed_truths(Unknowns(reference, result.settings), recovery)
                 : std::vector(1, RecoveryModel{"prior", {}, reference, {}});
    const std::size_t each = recovery.noise || !is_fixed ? recovery.trials : 1;

    std::vector<RecoveryTrial> trials(cases.size() * each);
    ProgressCounter counter(progress, "trial", static_cast<int>(trials.size()));
    for (std::size_t index = 0; index < cases.size(); ++index) {
        SampledTruth truth = is_fixed ? experiment.fixed(cases[index].model) : SampledTruth{};
        // Each trial uses every core by itself.
        for (std::size_t trial = index * each; trial < (index + 1) * each; ++trial) {
            Random random(settings.seed, trial);
            if (!is_fixed) {
                truth = experiment.drawn(random);
            }
            trials[trial] = experiment.run(truth, random);
            counter.step();
        }
        result.cases.push_back(scored_case(cases[index].name, cases[index].spike, truth.values,
                                           is_fixed,
                                           std::span(trials).subspan(index * each, each)));
    }
    add_totals(
        result, [](const Quantity&) { return true; }, trials);
    return result;
}

}  // namespace anisopol
