#include <algorithm>

#include "anisopol/forward/detail/parallel.hpp"
#include "surface/mode_state.hpp"
#include "surface/probe_list.hpp"

namespace anisopol {
namespace {

using Entry = detail::ProbeList::Entry;

bool is_done(const Entry& entry) {
    return entry.stage == detail::ProbeList::Stage::done;
}

/// The modes that a task's unfinished entries belong to.
void list_names(std::span<const Entry> task, std::vector<ModeName>& names) {
    names.clear();
    for (const Entry& entry : task) {
        if (!is_done(entry) && std::ranges::find(names, entry.name) == names.end()) {
            names.push_back(entry.name);
        }
    }
}

std::size_t count_unfinished_modes(std::span<const std::span<Entry>> tasks) {
    std::vector<ModeName> names;
    std::size_t count = 0;
    for (const std::span<Entry> task : tasks) {
        list_names(task, names);
        count += names.size();
    }
    return count;
}

void probe_one_by_one(const std::shared_ptr<const detail::DepthProfile>& profile,
                      const detail::ProbeList& list, std::span<Entry> task) {
    std::vector<ModeName> names;
    list_names(task, names);
    const std::vector<Mode> modes = detail::find_modes(profile, names, task.front().period,
                                                       Azimuth(Degrees(task.front().direction)));
    for (std::size_t m = 0; m < modes.size(); ++m) {
        std::vector<Entry*> differentiated;
        std::vector<Observable> observables;
        for (Entry& entry : task) {
            if (is_done(entry) || entry.name != names[m]) {
                continue;
            }
            if (entry.wants_derivative) {
                differentiated.push_back(&entry);
                observables.push_back(entry.observable);
            } else {
                list.finish(entry, modes[m].observe(entry.observable), {});
            }
        }
        const std::vector<Kernel> kernels = modes[m].kernels(observables);
        for (std::size_t n = 0; n < kernels.size(); ++n) {
            list.finish(*differentiated[n], kernels[n].prediction(),
                        differentiated[n]->sign * kernels[n].by_node());
        }
    }
}

}  // namespace

detail::ProbeTally detail::tuned_probe(const Model& model, std::span<const Probe> probes,
                                       const ProbeVisitor& visit, const SolverOptions& options,
                                       const ProbeEffort& effort) {
    const std::shared_ptr<const detail::DepthProfile> profile =
        detail::checked_profile(model, options);
    const detail::ProbeList list(probes, visit, profile->has_vertical_axis());
    const std::span tasks = list.tasks();
    const std::size_t modes = count_unfinished_modes(tasks);
    if (options.simd != Simd::off) {
        // The shares are fixed, so that each task has the same neighbours on any number of threads.
        // Each starts cold, so smaller ones would waste passes; larger ones would leave cores idle.
        constexpr std::size_t share = 96;
        detail::in_parallel((tasks.size() + share - 1) / share, [&](std::size_t i) {
            detail::probe_in_lanes(
                profile, list,
                tasks.subspan(i * share).first(std::min(share, tasks.size() - i * share)),
                options.simd, effort);
        });
    }
    std::vector<std::span<Entry>> left;
    std::ranges::copy_if(tasks, std::back_inserter(left),
                         [](std::span<Entry> task) { return !std::ranges::all_of(task, is_done); });
    const ProbeTally tally{modes, count_unfinished_modes(left)};
    in_parallel(left.size(), [&](std::size_t i) { probe_one_by_one(profile, list, left[i]); });
    return tally;
}

void probe(const Model& model, std::span<const Probe> probes, const ProbeVisitor& visit,
           const SolverOptions& options) {
    detail::tuned_probe(model, probes, visit, options, {});
}

}  // namespace anisopol
