#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "anisopol/inverse/station.hpp"
#include "archive/catalogue.hpp"
#include "archive/record_builder.hpp"
#include "archive/shown_event.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Each event gets notes of its own, so that their order does not depend on the threads.
RecordSource source_of(const RecordBuilder& builder, std::span<const Event> events,
                       std::span<NoteCounter> notes) {
    const auto sensors = [=, &builder](
                             std::size_t i,
                             Interval times) -> std::variant<std::vector<RecordMaker>, Rejection> {
        std::vector<RecordMaker> makers;
        for (RecordBuilder::Candidate& candidate : builder.candidates(events[i], times)) {
            makers.emplace_back([=, make = std::move(candidate)] { return make(notes[i]); });
        }
        if (makers.empty()) {
            return Rejection{events[i].name, "no_record",
                             fmt::format("no file has samples from {} to {}",
                                         format_time(times.low).substr(0, 19),
                                         format_time(times.high).substr(0, 19))};
        }
        return makers;
    };
    const auto note_choice = [=](std::size_t i, const Record& record) {
        const std::string used = fmt::format("{}, {} and {}", record.channels[0].name,
                                             record.channels[1].name, record.channels[2].name);
        notes[i].add(used,
                     fmt::format("{}: of several sensors, {} are used", events[i].name, used));
    };
    return {[=, &builder](std::size_t i) { return builder.metadata().station_at(events[i].time); },
            sensors, note_choice};
}

void note_unused(const Archive& archive, const RecordBuilder& builder,
                 std::span<const Event> events, const MeasureSettings& settings,
                 NoteCounter& notes) {
    std::set<std::size_t> seen;
    for (const Event& event : events) {
        for (const FileSegment* segment : archive.during(
                 useful_times(event, builder.metadata().station_at(event.time), settings))) {
            seen.insert(segment->file);
        }
    }
    for (const FileSegment& segment : archive.segments()) {
        if (seen.insert(segment.file).second) {
            notes.add("unused", "no event falls within " + archive.file_of(segment).string());
        }
    }
}

void warn_of_unreadable(StationMeasurements& result) {
    const auto count = [&](std::string_view reason) {
        return std::ranges::count(result.rejections, reason, &Rejection::reason);
    };
    if (count("unreadable") > 0) {
        result.warnings.push_back(fmt::format(
            "{} file{} could not be read, such as {}", count("unreadable"),
            count("unreadable") > 1 ? "s" : "",
            std::ranges::find(result.rejections, "unreadable", &Rejection::reason)->detail));
    }
}

}  // namespace

StationMeasurements measure_files(const SeismogramFiles& files, const MeasureSettings& settings,
                                  const ProgressCallback& progress) {
    validate(settings);
    StationMeasurements result;
    NoteCounter notes;
    const Archive archive(files, result.rejections, notes, progress);
    const std::vector<Event> events =
        gather_events(files.events, archive, result.rejections, notes);
    const RecordBuilder builder(archive, {archive, files.stations, notes});
    check_shown_event(files, events);

    std::vector<NoteCounter> own_notes(events.size());
    MeasuredStation measured =
        measure_station(events, source_of(builder, events, own_notes), settings, progress);
    result.misorientation = measured.misorientation;
    result.measurements = std::move(measured.measurements);
    std::ranges::move(measured.rejections, std::back_inserter(result.rejections));
    for (const NoteCounter& own : own_notes) {
        notes.add(own);
    }
    note_unused(archive, builder, events, settings, notes);
    result.station = archive.station();
    result.location = builder.metadata().station_at(events.back().time);
    result.events = static_cast<int>(events.size());
    result.settings = settings;
    result.notes = notes.texts();
    warn_of_unreadable(result);
    std::ranges::move(measured.warnings, std::back_inserter(result.warnings));
    result.shown = show_event(files, events, builder, result);
    return result;
}

}  // namespace anisopol
