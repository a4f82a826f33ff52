#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "archive/catalogue.hpp"
#include "archive/record_builder.hpp"
#include "archive/shown_event.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Tries each sensor in turn, until one has a record without a fault.
EventMeasurements measure_best(const RecordBuilder& builder, const Event& event,
                               std::span<const Event> catalogue, const MeasureSettings& settings,
                               Remarks& remarks) {
    const Location station = builder.metadata().station_at(event.time);
    const Interval times = useful_times(event, station, settings);
    const std::vector<RecordBuilder::Candidate> candidates = builder.candidates(event, times);
    if (candidates.empty()) {
        return {.rejections = {{event.name, "no_record",
                                fmt::format("no file has samples from {} to {}",
                                            format_time(times.low).substr(0, 19),
                                            format_time(times.high).substr(0, 19))}}};
    }
    // SAC files without a date all fall in the first day of 1970, which is no sign of overlap.
    const bool has_date = std::abs(event.time) > 86400;
    if (const auto rejection =
            screen_event(event, station, has_date ? catalogue : catalogue.first(0), settings)) {
        return {.rejections = {*rejection}};
    }
    std::vector<Rejection> faults;
    for (const RecordBuilder::Candidate& candidate : candidates) {
        const std::variant<Record, Rejection> built = candidate(remarks);
        if (const Rejection* fault = std::get_if<Rejection>(&built)) {
            faults.push_back(*fault);
            continue;
        }
        const auto& record = std::get<Record>(built);
        EventMeasurements result = measure_event(record, settings);
        if (result.rejections.empty() || result.rejections.front().period) {
            if (candidates.size() > 1) {
                const std::string used =
                    fmt::format("{}, {} and {}", record.channels[0].name, record.channels[1].name,
                                record.channels[2].name);
                remarks.add(used,
                            fmt::format("{}: of several sensors, {} are used", event.name, used));
            }
            return result;
        }
        faults.push_back(result.rejections.front());
    }
    return {.rejections = {faults.front()}};
}

/// A reversed or swapped channel, or the wrong event, turns the Rayleigh wave far off the rest.
void reject_turned(EventMeasurements& event, const Misorientation& station) {
    if (!event.misorientation || event.measurements.empty() || station.events < 5) {
        return;
    }
    const double off =
        std::abs(std::remainder(event.misorientation->angle.value() - station.angle.value(), 360));
    if (off > 45) {
        event.rejections = {
            {event.measurements.front().event, "direction",
             fmt::format("its Rayleigh wave points {:.0f}° away from where the other events' do",
                         off)}};
        event.measurements.clear();
    }
}

void note_unused(const Archive& archive, const RecordBuilder& builder,
                 std::span<const Event> events, const MeasureSettings& settings, Remarks& remarks) {
    std::set<std::size_t> seen;
    for (const Event& event : events) {
        for (const Holding* holding : archive.during(
                 useful_times(event, builder.metadata().station_at(event.time), settings))) {
            seen.insert(holding->file);
        }
    }
    for (const Holding& holding : archive.holdings()) {
        if (seen.insert(holding.file).second) {
            remarks.add("unused", "no event falls within " + archive.file_of(holding).string());
        }
    }
}

void add_warnings(StationMeasurements& result) {
    const auto count = [&](std::string_view reason) {
        return std::ranges::count(result.rejections, reason, &Rejection::reason);
    };
    if (count("unreadable") > 0) {
        result.warnings.push_back(fmt::format(
            "{} file{} could not be read, such as {}", count("unreadable"),
            count("unreadable") > 1 ? "s" : "",
            std::ranges::find(result.rejections, "unreadable", &Rejection::reason)->detail));
    }
    if (!result.misorientation) {
        return;
    }
    const auto [angle, sigma, events] = *result.misorientation;
    if (std::abs(angle.value()) > std::max(3.0, 3 * sigma.value())) {
        result.warnings.push_back(
            fmt::format("the sensor seems turned from its metadata{}; to correct that, measure "
                        "again with --misorientation {:.1f}",
                        std::abs(angle.value()) > 150 ? ", or its vertical reversed" : "",
                        angle.value() + result.settings.misorientation.value()));
    }
    if (count("direction") > std::max(2, events / 10)) {
        result.warnings.push_back(fmt::format(
            "{} events point far from the rest: the sensor may have been turned or rewired",
            count("direction")));
    }
}

}  // namespace

StationMeasurements measure_files(const SeismogramFiles& files, const MeasureSettings& settings,
                                  const ProgressCallback& progress) {
    validate(settings);
    StationMeasurements result;
    Remarks remarks;
    const Archive archive(files, result.rejections, remarks, progress);
    const std::vector<Event> events =
        gather_events(files.events, archive, result.rejections, remarks);
    const RecordBuilder builder(archive, {archive, files.stations, remarks});
    check_shown_event(files, events);

    std::vector<EventMeasurements> measured(events.size());
    std::vector<Remarks> own_remarks(events.size());
    ProgressCounter counter(progress, "event", static_cast<int>(events.size()));
    in_parallel(events.size(), [&](std::size_t i) {
        measured[i] = measure_best(builder, events[i], events, settings, own_remarks[i]);
        counter.step();
    });
    result.misorientation = estimate_misorientation(measured);
    for (std::size_t i = 0; i < events.size(); ++i) {
        reject_turned(measured[i], result.misorientation.value_or(Misorientation{}));
        std::ranges::move(measured[i].measurements, std::back_inserter(result.measurements));
        std::ranges::move(measured[i].rejections, std::back_inserter(result.rejections));
        measured[i] = {};
        remarks.add(own_remarks[i]);
    }
    note_unused(archive, builder, events, settings, remarks);
    result.station = archive.station();
    result.location = builder.metadata().station_at(events.back().time);
    result.events = static_cast<int>(events.size());
    result.settings = settings;
    result.notes = remarks.texts();
    add_warnings(result);
    result.shown = show_event(files, events, builder, result);
    return result;
}

}  // namespace anisopol
