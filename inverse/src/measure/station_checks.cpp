#include "measure/station_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "measure/misorientation.hpp"
#include "measure/station_steps.hpp"

namespace anisopol::detail {
namespace {

/// A path turns a Love wave by under about 20°.
constexpr double largest_love_turn = 30;
constexpr Interval possible_hv{0.45, 2};
/// No fabric or path changes H/V by this factor from one event to the next.
constexpr double stray_hv_factor = 2.5;
/// A strong event may have errors several times below the median, but not smaller than this.
constexpr double least_error_share = 0.15;

void reject_turned(MeasuredEvent& event, Degrees station, const MeasureSettings& settings) {
    const auto is_turned = [&](const auto& entry) {
        return std::abs(std::remainder(entry.second.value() - station.value(), 360)) > largest_turn;
    };
    const auto detail = [&](Degrees turn) {
        return fmt::format(
            "at its time, Rayleigh waves point {:.0f}° away from where they usually do",
            std::abs(std::remainder(turn.value() - station.value(), 360)));
    };
    const std::string name = event.measurements.empty() ? "" : event.measurements.front().event;
    for (const auto& entry : event.turns) {
        if (is_turned(entry)) {
            event.reject(entry.first, "direction", detail(entry.second));
        }
    }
    if (!name.empty() && event.measurements.empty()) {
        event.rejections = {{name, "direction", detail(event.turns.begin()->second)}};
    }
    for (const double period : settings.periods) {
        const auto love = std::ranges::find(
            event.measurements, Series{Observable::love_radial, 0, period}, &Measurement::series);
        const double turn = love == event.measurements.end()
                                ? station.value()
                                : Degrees::from_radians(std::atan(love->value)).value();
        if (const double off = std::abs(std::remainder(turn - station.value(), 180));
            off > largest_love_turn) {
            event.reject(period, "direction",
                         fmt::format("its Love wave moves {:.0f}° away from the transverse", off));
        }
    }
}

/// An event that shows no direction of its own is taken to be turned if the two nearest in time
/// that show one both are, and alike.
void lend_turns(std::span<MeasuredEvent> events, Degrees station) {
    std::vector<std::pair<std::ptrdiff_t, double>> known;
    for (std::ptrdiff_t i = 0; i < std::ssize(events); ++i) {
        if (const std::optional<Misorientation>& turn = events[i].misorientation) {
            known.emplace_back(i, turn->angle.value());
        }
    }
    const auto differ = [](double a, double b) {
        return std::abs(std::remainder(a - b, 360)) > largest_turn;
    };
    auto first = known.begin();
    for (std::ptrdiff_t i = 0; i < std::ssize(events) && known.size() >= 2; ++i) {
        while (known.end() - first > 2 && first[2].first - i <= i - first->first) {
            ++first;
        }
        const double angle = first->second;
        if (differ(angle, station.value()) && differ(first[1].second, station.value()) &&
            !differ(angle, first[1].second)) {
            for (const Measurement& one : events[i].measurements) {
                events[i].turns.try_emplace(one.series.period, Degrees(angle));
            }
        }
    }
}

}  // namespace

bool reject_if_mirrored(std::span<MeasuredEvent> events, std::vector<std::string>& warnings) {
    std::vector<SeenTurn> seen;
    for (const MeasuredEvent& event : events) {
        if (event.misorientation) {
            seen.push_back({event.misorientation->angle, event.azimuth});
        }
    }
    if (!shared_turn(seen, 360, largest_turn / 2).is_mirrored) {
        return false;
    }
    const std::string cause =
        "the Rayleigh waves' directions show that the two horizontals are swapped, or that one is "
        "reversed; no turn of the sensor cures that, so mend the metadata";
    for (MeasuredEvent& event : events) {
        if (!event.measurements.empty()) {
            event.rejections = {{event.measurements.front().event, "handedness", cause}};
            event.measurements.clear();
        }
    }
    warnings.push_back(cause);
    return true;
}

void reject_strays(std::span<MeasuredEvent> events, const std::optional<Misorientation>& station,
                   const MeasureSettings& settings) {
    if (station && station->events >= least_consensus) {
        lend_turns(events, station->angle);
        for (MeasuredEvent& event : events) {
            reject_turned(event, station->angle, settings);
        }
    }
    // Where the sensor is turned by about 90°, H/V is near zero and has no meaningful ratio.
    const std::map<Series, double> medians = series_medians(events, false, least_consensus);
    const bool is_sideways = station && std::abs(station->angle.cos()) < 0.5;
    for (MeasuredEvent& event : events) {
        for (const Measurement& one : std::vector(event.measurements)) {
            if (is_sideways || !is_regular_hv(one.series) || !medians.contains(one.series)) {
                continue;
            }
            const double usual = medians.at(one.series);
            const double factor = one.value / usual;
            if (!(factor > 1 / stray_hv_factor && factor < stray_hv_factor)) {
                event.reject(one.series.period, "stray_hv",
                             fmt::format("H/V is {:.2g}, where the station's median is {:.2g}",
                                         one.value, usual));
            }
        }
    }
}

void raise_small_errors(std::span<MeasuredEvent> events) {
    const std::map<Series, double> medians = series_medians(events, true, least_consensus);
    for (MeasuredEvent& event : events) {
        for (Measurement& one : event.measurements) {
            if (const auto usual = medians.find(one.series); usual != medians.end()) {
                one.sigma = std::max(one.sigma.value_or(0), least_error_share * usual->second);
            }
        }
    }
}

void warn_of_impossible_hv(std::span<const MeasuredEvent> events,
                           const std::optional<Misorientation>& station,
                           std::vector<std::string>& warnings) {
    const double along = station ? station->angle.cos() : 1;
    const std::map<Series, double> medians = series_medians(events, false, 1);
    // The longest period is the least affected by sediment.
    for (auto entry = medians.rbegin(); entry != medians.rend() && std::abs(along) > 0.3; ++entry) {
        const auto& [series, value] = *entry;
        if (is_regular_hv(series) &&
            !(value / along > possible_hv.low && value / along < possible_hv.high)) {
            warnings.push_back(fmt::format(
                "H/V is {:.2g} at {:g} s, where the Earth gives {:g} to {:g}; check the gains, the "
                "responses, the units and the directions of the channels",
                value, series.period, possible_hv.low, possible_hv.high));
            return;
        }
    }
}

}  // namespace anisopol::detail
