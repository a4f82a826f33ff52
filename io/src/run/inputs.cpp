#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/simulate.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/run.hpp"
#include "run/input_loader.hpp"
#include "run/setting_keys.hpp"
#include "run/stored_inputs.hpp"

namespace anisopol {
namespace {

Data planned_data(const Run& run) {
    std::vector<Observable> observables = run.observables;
    if (observables.empty()) {
        observables.assign(all_observables.begin(), all_observables.end());
    }
    if (detail::names_all(observables)) {
        std::erase_if(observables,
                      [&](Observable one) { return !predicts(run.settings.theory, one); });
    }
    const Plan& plan = run.plan;
    const std::vector<Series> series = all_series(observables, plan.modes, plan.periods);
    const std::vector<Azimuth> azimuths =
        plan.azimuths.empty() ? parse_azimuths(detail::planned_azimuths) : plan.azimuths;
    return with_splitting_plan(plan_data(series, azimuths, plan.sigma, plan.velocity_sigma),
                               {plan.splitting_sigma.value_or(SplittingPlan{}.sigma),
                                run.reading.slowness.value_or(typical_sks_slowness)});
}

}  // namespace

Inputs load_inputs(const Run& run, Job job) {
    const bool takes_plan = job == Job::resolution || job == Job::recover;
    const bool is_planned = takes_plan && !run.plan.periods.empty();
    if (run.model.empty()) {
        throw InputError("no model is given; give a file, prem or ak135 as `model`");
    }
    if (run.data.empty() != is_planned) {
        throw InputError(takes_plan ? "give either `data`, or `periods` for planned data"
                                    : "no data are given; give a file as `data`");
    }
    Inputs inputs;
    const detail::InputLoader load(run, inputs);
    inputs.model = load.model("model", run.model);
    if (is_planned) {
        inputs.data = planned_data(run);
        inputs.has_values = false;
    } else {
        load.data(std::vector<detail::DataPart>(run.data.begin(), run.data.end()), takes_plan);
    }
    inputs.recovery = run.recovery;
    inputs.recovery.has_values = inputs.has_values;
    if (job != Job::resolution && run.recovery.pattern == Pattern::model && !run.truth.empty()) {
        inputs.recovery.truth = load.model("truth", run.truth);
    }
    if (!run.stations.empty() || !run.models.empty()) {
        load.options().on_note("`stations` and `models` are not used: only a network has them");
    }
    detail::compare_with_stored(run, inputs.sources, load.options());
    return inputs;
}

}  // namespace anisopol
