#include "trains/arrivals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace anisopol {
namespace {

/// The amplitude, in arbitrary units, of an event's long-period waves some time after it.
double rough_amplitude(double magnitude, const Path& path, double time, double period) {
    constexpr double quality = 150;
    const double travel = path.length / 3.8;
    return std::pow(10, 1.5 * magnitude) / std::sqrt(std::max(path.length, 100.0)) *
           std::exp(-std::numbers::pi * std::max(time, travel) / (quality * period));
}

/// The amplitude of another event's waves over that of this one's surface waves.
double overlap_of(const Event& other, const Path& other_path, const Event& event, const Path& path,
                  double period, const MeasureSettings& settings) {
    const Interval times = detail::train_times(path, Wave::love, period, settings);
    const double first = event.time + times.low - other.time;
    const double last = event.time + times.high - other.time;
    if (last < detail::noise_times(other_path, period).high) {
        return 0;
    }
    // Body waves ahead of the trains, and the coda and later orbits behind them, are weaker.
    const Interval trains = detail::train_times(other_path, Wave::love, period, settings);
    constexpr double share_outside_trains = 0.2;
    const double share = last < trains.low || first > trains.high ? share_outside_trains : 1;
    const double excess =
        other.magnitude && event.magnitude ? *other.magnitude - *event.magnitude : 0;
    return share * rough_amplitude(excess, other_path, first, period) /
           rough_amplitude(0, path, 0, period);
}

}  // namespace

namespace detail {

Interval train_times(const Path& path, Wave wave, double period, const MeasureSettings& settings) {
    const double slowest = std::clamp(2.4 + 0.55 * std::log(period / 16), 2.4, 3.2);
    const Interval speeds =
        settings.group_velocity.value_or(Interval{slowest, wave == Wave::love ? 4.8 : 4.3});
    return {path.length / speeds.high, path.length / speeds.low};
}

Interval surface_wave_times(const Path& path, const MeasureSettings& settings) {
    return train_times(path, Wave::love, 1, settings);
}

Interval signal_times(const Path& path, Interval periods, const MeasureSettings& settings) {
    const Interval trains = train_times(path, Wave::love, periods.low, settings);
    const double margin = 200 + 5 * periods.high;
    return {trains.low - margin, trains.high + margin};
}

Interval noise_times(const Path& path, double period) {
    const double before_p = path.length / 16;
    return {before_p - 600 - 8 * period, before_p};
}

std::vector<Rejection> overlapped_periods(const Event& event, const Location& station,
                                          std::span<const Event> catalogue,
                                          const MeasureSettings& settings) {
    const Path path = path_between(event.location, station);
    std::vector<Rejection> rejections;
    constexpr double day = 86400;
    for (auto other = std::ranges::lower_bound(catalogue, event.time - 2 * day, {}, &Event::time);
         other != catalogue.end() && other->time < event.time + day; ++other) {
        if (other->time == event.time && other->name == event.name) {
            continue;
        }
        const Path other_path = path_between(other->location, station);
        for (const double period : settings.periods) {
            const double overlap = overlap_of(*other, other_path, event, path, period, settings);
            if (overlap > settings.max_overlap &&
                std::ranges::count(rejections, period, &Rejection::period) == 0) {
                rejections.push_back({event.name, "overlap",
                                      fmt::format("the waves of {} may be {:.2g} times as large",
                                                  other->name, overlap),
                                      period});
            }
        }
    }
    return rejections;
}

void merge_if_everywhere(std::vector<Rejection>& rejections, const MeasureSettings& settings) {
    const auto is_alike = [&](const Rejection& one) {
        return one.period && one.observables.empty() && one.reason == rejections.front().reason;
    };
    if (rejections.size() == settings.periods.size() && std::ranges::all_of(rejections, is_alike)) {
        Rejection longest = std::ranges::max(rejections, {}, &Rejection::period);
        longest.period.reset();
        rejections = {std::move(longest)};
    }
}

}  // namespace detail

}  // namespace anisopol
