#include <algorithm>

#include "anisopol/forward/detail/parallel.hpp"
#include "simd/simd_search.hpp"
#include "surface/mode_state.hpp"
#include "surface/probe_list.hpp"

namespace anisopol {
namespace detail {

ProbeList::ProbeList(std::span<const Probe> probes, const ProbeVisitor& visit,
                     bool has_vertical_axis)
    : visit_(visit) {
    entries_.reserve(probes.size());
    for (const auto& [series, azimuth, wants_derivative] : probes) {
        const ModeName name{wave_of(series.observable), series.mode};
        check_request({&name, 1}, series.period, azimuth);
        const double angle =
            has_vertical_axis && !wants_derivative ? 0 : azimuth.angle().wrapped().value();
        entries_.push_back({series.period, angle < 180 ? angle : angle - 180, series.observable,
                            name, wants_derivative, false,
                            angle >= 180 && is_odd(series.observable) ? -1.0 : 1.0,
                            entries_.size()});
    }
    // Lists come in long sorted runs, which suit a merge.
    std::ranges::stable_sort(entries_, [](const Entry& a, const Entry& b) {
        return a.period != b.period         ? a.period < b.period
               : a.direction != b.direction ? a.direction < b.direction
                                            : a.observable < b.observable;
    });
    for (auto first = entries_.begin(); first != entries_.end();
         first += std::ssize(tasks_.back())) {
        tasks_.emplace_back(first, std::find_if(first, entries_.end(), [&](const Entry& one) {
                                return one.period != first->period ||
                                       one.direction != first->direction;
                            }));
    }
}

void ProbeList::finish(Entry& entry, Prediction prediction, const PropertyTable& derivative) const {
    static const PropertyTable none;
    if (prediction.value) {
        prediction.value = entry.sign * *prediction.value + 0.0;  // The sum turns −0 into 0.
    }
    visit_(entry.index, prediction, entry.wants_derivative ? derivative : none);
    entry.is_done = true;
}

}  // namespace detail

namespace {

using Entry = detail::ProbeList::Entry;

void probe_one_by_one(const std::shared_ptr<const detail::DepthProfile>& profile,
                      const detail::ProbeList& list, std::span<Entry> task) {
    std::vector<ModeName> names;
    for (const Entry& entry : task) {
        if (!entry.is_done && std::ranges::count(names, entry.name) == 0) {
            names.push_back(entry.name);
        }
    }
    const std::vector<Mode> modes = detail::find_modes(profile, names, task.front().period,
                                                       Azimuth(Degrees(task.front().direction)));
    for (std::size_t m = 0; m < modes.size(); ++m) {
        std::vector<Entry*> differentiated;
        std::vector<Observable> observables;
        for (Entry& entry : task) {
            if (entry.is_done || entry.name != names[m]) {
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

void probe(const Model& model, std::span<const Probe> probes, const ProbeVisitor& visit,
           const SolverOptions& options) {
    const std::shared_ptr<const detail::DepthProfile> profile =
        detail::checked_profile(model, options);
    const detail::ProbeList list(probes, visit, profile->has_vertical_axis());
    const std::span tasks = list.tasks();
    if (options.simd != Simd::off && detail::Batch::suits(*profile)) {
        // The shares are fixed, so that each task has the same neighbours on any number of threads.
        constexpr std::size_t share = 96;
        detail::in_parallel((tasks.size() + share - 1) / share, [&](std::size_t i) {
            detail::probe_in_lanes(
                profile, list,
                tasks.subspan(i * share).first(std::min(share, tasks.size() - i * share)),
                options.simd);
        });
    }
    std::vector<std::span<Entry>> left;
    std::ranges::copy_if(tasks, std::back_inserter(left), [](std::span<Entry> task) {
        return !std::ranges::all_of(task, &Entry::is_done);
    });
    detail::in_parallel(left.size(),
                        [&](std::size_t i) { probe_one_by_one(profile, list, left[i]); });
}

}  // namespace anisopol
