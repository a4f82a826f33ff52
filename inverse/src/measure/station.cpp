#include "anisopol/inverse/station.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "measure/station_changes.hpp"
#include "measure/station_checks.hpp"
#include "measure/station_steps.hpp"
#include "trains/arrivals.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Catalogues place one earthquake up to this many degrees of arc apart.
constexpr double same_event_arc = 3;

/// Tries each sensor in turn, until one has a record without a fault.
MeasuredEvent measure_best(std::span<const Event> events, std::size_t index,
                           const RecordSource& source, const MeasureSettings& settings) {
    const auto rejected = [](const Rejection& why) { return MeasuredEvent{{.rejections = {why}}}; };
    const Event& event = events[index];
    const Location station = source.location(index);
    const auto found = source.sensors(index, useful_times(event, station, settings));
    if (const Rejection* none = std::get_if<Rejection>(&found)) {
        return rejected(*none);
    }
    if (const auto rejection = screen_event(event, station, {}, settings)) {
        return rejected(*rejection);
    }
    // SAC files without a date all fall in the first day of 1970, which is no sign of overlap.
    const bool has_date = std::abs(event.time) > 86400;
    std::vector<Rejection> overlaps =
        overlapped_periods(event, station, has_date ? events : events.first(0), settings);
    MeasureSettings own = settings;
    std::erase_if(own.periods, [&](double period) {
        return std::ranges::count(overlaps, period, &Rejection::period) > 0;
    });
    if (own.periods.empty()) {
        merge_if_everywhere(overlaps, settings);
        return rejected(overlaps.front());
    }
    MeasuredEvent result;
    const auto use = [&](const Record& record) -> std::optional<Rejection> {
        result = measure_record(record, own);
        const bool is_sound = result.rejections.empty() || result.rejections.front().period;
        return is_sound ? std::nullopt : std::optional(result.rejections.front());
    };
    if (const std::optional<Rejection> fault =
            use_first_sound(event, index, std::get<std::vector<RecordMaker>>(found), source, use)) {
        // A sensor that is turned sideways gives no value, but still shows its turn.
        return fault->reason == "direction" ? result : rejected(*fault);
    }
    std::ranges::move(overlaps, std::back_inserter(result.rejections));
    return result;
}

std::optional<Misorientation> misorientation_of(std::span<const MeasuredEvent> events) {
    std::vector<EventMeasurements> turns;
    for (const MeasuredEvent& event : events) {
        turns.push_back({.azimuth = event.azimuth, .misorientation = event.misorientation});
    }
    return estimate_misorientation(turns);
}

std::vector<MeasuredEvent> measure_all(std::span<const Event> events, const RecordSource& source,
                                       const MeasureSettings& settings,
                                       const ProgressCallback& progress) {
    std::vector<MeasuredEvent> measured(events.size());
    ProgressCounter counter(progress, "event", static_cast<int>(events.size()));
    in_parallel(events.size(), [&](std::size_t i) {
        measured[i] = measure_best(events, i, source, settings);
        counter.step();
    });
    return measured;
}

/// The sensor's turn, if it is so near 90° that the fit took one wave for the other.
std::optional<Degrees> confusing_turn(std::span<const MeasuredEvent> events) {
    const auto is_confused = [](const MeasuredEvent& event) {
        return std::ranges::count(event.rejections, "direction", &Rejection::reason) > 0;
    };
    if (std::ranges::none_of(events, is_confused)) {
        return std::nullopt;
    }
    const std::optional<Misorientation> turn = misorientation_of(events);
    return turn && std::abs(turn->angle.sin()) > std::abs(turn->angle.cos())
               ? std::optional(Degrees(std::round(turn->angle.value())))
               : std::nullopt;
}

}  // namespace

MeasuredStation measure_station(std::span<const Event> events, const RecordSource& source,
                                const MeasureSettings& settings, const ProgressCallback& progress) {
    validate(settings);
    std::vector<MeasuredEvent> measured = measure_all(events, source, settings, progress);
    MeasuredStation result;
    std::vector<std::string> later;
    MeasureSettings used = settings;
    if (!reject_if_mirrored(measured, later)) {
        if (const std::optional<Degrees> turn = confusing_turn(measured)) {
            result.taken_out = *turn;
            used.misorientation = Degrees(settings.misorientation.value() + turn->value());
            measured = measure_all(events, source, used, progress);
            result.warnings.push_back(fmt::format(
                "the sensor seems turned so far that Love and Rayleigh waves change places, unless "
                "the events are mislocated; the values are measured with `misorientation = {:g}`",
                used.misorientation.value()));
        }
        result.misorientation = misorientation_of(measured);
        warn_of_changes(measured, events, later);
        reject_strays(measured, result.misorientation, settings);
        raise_small_errors(measured);
        warn_of_impossible_hv(measured, result.misorientation, later);
    }
    for (MeasuredEvent& event : measured) {
        std::ranges::move(event.measurements, std::back_inserter(result.measurements));
        std::ranges::move(event.rejections, std::back_inserter(result.rejections));
        event = {};
    }
    if (std::optional<Misorientation>& turn = result.misorientation) {
        warn_of_turns(*turn, used.misorientation,
                      std::abs(turn->angle.value()) > 150 ? ", or its vertical reversed" : "",
                      result.rejections, result.warnings);
        turn->angle = Degrees(std::remainder(turn->angle.value() + result.taken_out.value(), 360));
    }
    std::ranges::move(later, std::back_inserter(result.warnings));
    return result;
}

bool are_one_event(const Event& first, const Event& second) {
    return std::abs(first.time - second.time) < same_event_time &&
           path_between(first.location, second.location).arc.value() < same_event_arc;
}

}  // namespace anisopol
