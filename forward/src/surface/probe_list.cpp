#include "surface/probe_list.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "surface/mode_state.hpp"

namespace anisopol::detail {
namespace {

/// Numbers the distinct values of a list in rising order. Lists come in long runs and short cycles,
/// so the value that followed last time is tried before a search.
std::vector<std::size_t> ranks_of(const std::vector<double>& values) {
    std::map<double, std::size_t> numbers;
    std::vector<double> distinct;
    std::vector<std::size_t> successors;
    std::vector<std::size_t> result(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t last = i > 0 ? result[i - 1] : 0;
        if (i > 0 && (distinct[last] == values[i] || distinct[successors[last]] == values[i])) {
            result[i] = distinct[last] == values[i] ? last : successors[last];
            continue;
        }
        const auto [known, is_new] = numbers.try_emplace(values[i], distinct.size());
        if (is_new) {
            distinct.push_back(values[i]);
            successors.push_back(0);
        }
        result[i] = successors[last] = known->second;
    }
    std::vector<std::size_t> ranks(distinct.size());
    for (std::size_t rank = 0; const auto& [value, number] : numbers) {
        ranks[number] = rank++;
    }
    for (std::size_t& number : result) {
        number = ranks[number];
    }
    return result;
}

/// A stable counting sort of indices. For the long lists of a forward run, three of these are
/// several times as fast as one sort by comparisons.
void sort_by(std::vector<std::size_t>& order, const std::vector<std::size_t>& keys) {
    std::vector<std::size_t> starts(keys.empty() ? 1 : std::ranges::max(keys) + 2);
    for (const std::size_t key : keys) {
        ++starts[key + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::size_t> sorted(order.size());
    for (const std::size_t index : order) {
        sorted[starts[keys[index]]++] = index;
    }
    order = std::move(sorted);
}

}  // namespace

ProbeList::ProbeList(std::span<const Probe> probes, const ProbeVisitor& visit,
                     bool has_vertical_axis)
    : visit_(visit) {
    std::vector<double> periods(probes.size());
    std::vector<double> angles(probes.size());
    std::vector<double> directions(probes.size());
    std::vector<std::size_t> observables(probes.size());
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const auto& [series, azimuth, wants_derivative] = probes[i];
        const ModeName name{wave_of(series.observable), series.mode};
        check_request({&name, 1}, series.period, azimuth);
        periods[i] = series.period;
        angles[i] = has_vertical_axis && !wants_derivative ? 0 : azimuth.angle().wrapped().value();
        directions[i] = angles[i] < 180 ? angles[i] : angles[i] - 180;
        observables[i] = static_cast<std::size_t>(series.observable);
    }
    std::vector<std::size_t> order(probes.size());
    std::iota(order.begin(), order.end(), 0);
    sort_by(order, observables);
    sort_by(order, ranks_of(directions));
    sort_by(order, ranks_of(periods));
    entries_.reserve(probes.size());
    for (const std::size_t i : order) {
        const Series& series = probes[i].series;
        const bool is_new_task = entries_.empty() || entries_.back().period != periods[i] ||
                                 entries_.back().direction != directions[i];
        entries_.push_back({periods[i],
                            directions[i],
                            series.observable,
                            {wave_of(series.observable), series.mode},
                            probes[i].wants_derivative,
                            Stage::open,
                            angles[i] >= 180 && is_odd(series.observable) ? -1.0 : 1.0,
                            i});
        if (is_new_task) {
            tasks_.emplace_back(&entries_.back(), 0);
        }
        tasks_.back() = {tasks_.back().data(), tasks_.back().size() + 1};
    }
}

void ProbeList::finish(Entry& entry, Prediction prediction, const PropertyTable& derivative) const {
    static const PropertyTable none;
    if (prediction.value) {
        prediction.value = entry.sign * *prediction.value + 0.0;  // The sum turns −0 into 0.
    }
    visit_(entry.index, prediction, entry.wants_derivative ? derivative : none);
    entry.stage = Stage::done;
}

}  // namespace anisopol::detail
