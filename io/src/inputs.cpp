#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/simulate.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/run.hpp"
#include "checksum.hpp"
#include "keys.hpp"
#include "network_inputs.hpp"

namespace anisopol {
namespace {

Data planned_data(const Run& run) {
    std::vector<Observable> observables = run.observables;
    if (observables.empty() || observables.size() == all_observables.size()) {
        observables.assign(all_observables.begin(), all_observables.end());
        std::erase_if(observables,
                      [&](Observable one) { return !predicts(run.settings.theory, one); });
    }
    const Plan& plan = run.plan;
    const std::vector<Series> series = all_series(observables, plan.modes, plan.periods);
    const std::vector<Azimuth> azimuths =
        plan.azimuths.empty() ? parse_azimuths(detail::planned_azimuths) : plan.azimuths;
    return plan_data(series, azimuths, plan.sigma, plan.velocity_sigma);
}

}  // namespace

Inputs load_inputs(const Run& run, Job job) {
    const bool is_planned = job != Job::invert && !run.plan.periods.empty();
    if (run.model.empty()) {
        throw InputError("no model is given; use --model FILE, prem or ak135");
    }
    if (run.data.empty() != is_planned) {
        throw InputError(job == Job::invert ? "no data are given; use --data FILE"
                                            : "give either --data, or --periods for planned data");
    }
    Inputs inputs;
    ReadOptions options = run.reading;
    options.allow_plan = job != Job::invert;
    options.on_note = [&](const std::string& note) {
        inputs.notes.push_back(note);
        if (run.reading.on_note) {
            run.reading.on_note(note);
        }
    };
    const auto load_model = [&](const std::string& role, const std::filesystem::path& path) {
        Model model = read_model(path, {.columns = run.model_columns, .on_note = options.on_note});
        model.earth = run.earth.value_or(model.earth);
        inputs.sources.push_back(detail::checksummed(role, path));
        return model;
    };
    inputs.model = load_model("model", run.model);
    DataFiles files =
        is_planned ? DataFiles{planned_data(run), false} : read_data(run.data, options);
    inputs.data = std::move(files.data);
    inputs.has_values = files.has_values;
    for (const std::filesystem::path& path : run.data) {
        inputs.sources.push_back(detail::checksummed("data", path));
    }
    if (!run.observables.empty()) {
        detail::select_observables(inputs, run.observables);
    }
    inputs.recovery = run.recovery;
    inputs.recovery.has_values = files.has_values;
    if (job != Job::resolution && run.recovery.pattern == Pattern::model && !run.truth.empty()) {
        inputs.recovery.truth = load_model("truth", run.truth);
    }
    return inputs;
}

}  // namespace anisopol
