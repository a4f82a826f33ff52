#include "anisopol/inverse/station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"

namespace anisopol {
namespace {

/// A reversed or swapped channel turns a wave by 90° or more, and a path by under about 20°.
constexpr double largest_turn = 45;
/// Fewer events than this make no consensus to hold one against.
constexpr int least_consensus = 5;
/// Paths and fabrics can imitate a smaller misorientation than this, in degrees.
constexpr double notable_turn = 3;
/// Catalogues place one earthquake up to this many degrees of arc apart.
constexpr double same_event_arc = 3;

/// Tries each sensor in turn, until one has a record without a fault.
EventMeasurements measure_best(std::span<const Event> events, std::size_t index,
                               const RecordSource& source, const MeasureSettings& settings) {
    const Event& event = events[index];
    const Location station = source.location(index);
    const auto found = source.sensors(index, useful_times(event, station, settings));
    if (const Rejection* none = std::get_if<Rejection>(&found)) {
        return {.rejections = {*none}};
    }
    // SAC files without a date all fall in the first day of 1970, which is no sign of overlap.
    const bool has_date = std::abs(event.time) > 86400;
    if (const auto rejection =
            screen_event(event, station, has_date ? events : events.first(0), settings)) {
        return {.rejections = {*rejection}};
    }
    const auto& sensors = std::get<std::vector<RecordMaker>>(found);
    std::vector<Rejection> faults;
    for (const RecordMaker& make : sensors) {
        const std::variant<Record, Rejection> made = make();
        if (const Rejection* fault = std::get_if<Rejection>(&made)) {
            faults.push_back(*fault);
            continue;
        }
        EventMeasurements result = measure_event(std::get<Record>(made), settings);
        if (result.rejections.empty() || result.rejections.front().period) {
            if (sensors.size() > 1 && source.on_choice) {
                source.on_choice(index, std::get<Record>(made));
            }
            return result;
        }
        faults.push_back(result.rejections.front());
    }
    return {.rejections = {faults.empty()
                               ? Rejection{event.name, "no_record", "no sensor recorded it"}
                               : faults.front()}};
}

/// A reversed or swapped channel, or the wrong event, turns the Rayleigh wave far off the rest.
void reject_turned(EventMeasurements& event, const Misorientation& station) {
    if (!event.misorientation || event.measurements.empty() || station.events < least_consensus) {
        return;
    }
    const double off =
        std::abs(std::remainder(event.misorientation->angle.value() - station.angle.value(), 360));
    if (off > largest_turn) {
        event.rejections = {
            {event.measurements.front().event, "direction",
             fmt::format("its Rayleigh wave points {:.0f}° away from where the other events' do",
                         off)}};
        event.measurements.clear();
    }
}

void warn_of_turns(MeasuredStation& result, const MeasureSettings& settings) {
    const auto turned = std::ranges::count(result.rejections, "direction", &Rejection::reason);
    if (!result.misorientation) {
        return;
    }
    const auto [angle, sigma, events] = *result.misorientation;
    if (std::abs(angle.value()) > std::max(notable_turn, 3 * sigma.value())) {
        result.warnings.push_back(
            fmt::format("the sensor seems turned from its metadata{}; to correct that, measure "
                        "again with `misorientation = {:.1f}`",
                        std::abs(angle.value()) > 150 ? ", or its vertical reversed" : "",
                        angle.value() + settings.misorientation.value()));
    }
    if (turned > std::max(2, events / 10)) {
        result.warnings.push_back(fmt::format(
            "{} events point far from the rest: the sensor may have been turned or rewired",
            turned));
    }
}

}  // namespace

MeasuredStation measure_station(std::span<const Event> events, const RecordSource& source,
                                const MeasureSettings& settings, const ProgressCallback& progress) {
    validate(settings);
    std::vector<EventMeasurements> measured(events.size());
    detail::ProgressCounter counter(progress, "event", static_cast<int>(events.size()));
    detail::in_parallel(events.size(), [&](std::size_t i) {
        measured[i] = measure_best(events, i, source, settings);
        counter.step();
    });
    MeasuredStation result{.misorientation = estimate_misorientation(measured)};
    for (EventMeasurements& event : measured) {
        reject_turned(event, result.misorientation.value_or(Misorientation{}));
        std::ranges::move(event.measurements, std::back_inserter(result.measurements));
        std::ranges::move(event.rejections, std::back_inserter(result.rejections));
        event = {};
    }
    warn_of_turns(result, settings);
    return result;
}

bool are_one_event(const Event& first, const Event& second) {
    return std::abs(first.time - second.time) < same_event_time &&
           path_between(first.location, second.location).arc.value() < same_event_arc;
}

}  // namespace anisopol
