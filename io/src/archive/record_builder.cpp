#include "archive/record_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "archive/catalogue.hpp"

namespace anisopol::detail {
namespace {

/// The first three, in the order given, that span all directions; or else just the first three.
std::array<std::size_t, 3> spanning_three(const std::vector<Channel>& channels) {
    for (std::size_t k = 2; k < std::min<std::size_t>(channels.size(), 12); ++k) {
        for (std::size_t j = 1; j < k; ++j) {
            for (std::size_t i = 0; i < j; ++i) {
                if (to_north_east_up({channels[i], channels[j], channels[k]})) {
                    return {i, j, k};
                }
            }
        }
    }
    return {0, 1, 2};
}

/// A file that was cut for the event, but misses its waves, is the likelier cause.
Rejection lacking_channel(const Archive& archive, const Event& event, Interval times,
                          const std::vector<std::string>& names) {
    for (const FileSegment* segment : archive.during({times.low - 86400, times.high + 86400})) {
        const std::string name = describe(segment->head.channel.code);
        if (segment->head.event && are_one_event(*segment->head.event, event) &&
            std::ranges::count(names, name) == 0) {
            return {
                event.name, "short_record",
                fmt::format(
                    "{} runs from {:.0f} to {:.0f} s after the event, and misses its surface waves",
                    name, segment->head.trace.start - event.time, segment->end - event.time)};
        }
    }
    return {event.name, "missing_channel",
            fmt::format("there is only {}", fmt::join(names, " and "))};
}

void settle_responses(Record& record, bool is_ground_motion, NoteCounter& notes) {
    const auto known = std::ranges::count_if(
        record.channels, [](const Channel& one) { return one.response.has_value(); });
    const auto shaped = std::ranges::count_if(record.channels, [](const Channel& one) {
        return one.response && !one.response->poles.empty();
    });
    if (known == 3 && shaped % 3 == 0 && !is_ground_motion) {
        if (shaped == 0) {
            notes.add(
                "gains",
                "the metadata give only gains, so the responses are assumed to have one shape");
        }
        return;
    }
    if (known == 0) {
        notes.add("no responses",
                  "no responses are given, so those of the three channels are assumed equal");
    } else if (is_ground_motion) {
        notes.add("corrected",
                  "the SAC headers (idep) say that the responses are removed, so none is applied");
    } else {
        notes.add("some responses",
                  record.event.name +
                      ": not every channel has a full response, so they are assumed equal");
    }
    for (Channel& channel : record.channels) {
        channel.response.reset();
    }
}

}  // namespace

void RecordBuilder::compare_headers(const FileSegment& segment, const Record& record,
                                    NoteCounter& notes) const {
    const auto place = [](const Location& one) {
        return fmt::format("{:.4g}, {:.5g}", one.latitude.value(), one.longitude.value());
    };
    const auto origin = [&](const Event& one) {
        return place(one.location) +
               (std::isfinite(one.time) ? " at " + format_time(one.time).substr(0, 19) : "");
    };
    const std::string file = archive_.file_of(segment).string();
    const std::optional<Location>& station = segment.head.channel.location;
    if (station && path_between(*station, record.station).length > 1) {
        notes.add("station differs",
                  fmt::format("{}: the header has the station at {}; the metadata's {} is used",
                              file, place(*station), place(record.station)));
    }
    // A file that was cut for another event may hold this one too.
    const std::optional<Event>& event = segment.head.event;
    const double late = event ? std::abs(event->time - record.event.time) : HUGE_VAL;
    if (event && !(late > 120) &&
        (late > 5 || path_between(event->location, record.event.location).length > 30)) {
        notes.add("event differs",
                  fmt::format("{}: the header has the event at {}; the catalogue's {} is used",
                              file, origin(*event), origin(record.event)));
    }
}

std::variant<Record, Rejection> RecordBuilder::build(const Event& event, Interval times,
                                                     const std::vector<Holdings>& channels,
                                                     NoteCounter& notes) const {
    std::vector<Channel> oriented;
    std::vector<const Holdings*> sources;
    std::vector<std::string> names;
    std::string unknown;
    for (const Holdings& segments : channels) {
        names.push_back(describe(segments.front()->head.channel.code));
        if (std::optional<Channel> channel =
                metadata_.channel_of(*segments.front(), event, notes)) {
            oriented.push_back(std::move(*channel));
            sources.push_back(&segments);
        } else {
            unknown = names.back();
        }
    }
    if (channels.size() < 3) {
        return lacking_channel(archive_, event, times, names);
    }
    if (oriented.size() < 3) {
        return Rejection{
            event.name, "orientation",
            fmt::format("nothing gives the orientation of {} on {}; give it with `stations`",
                        unknown, format_time(event.time).substr(0, 10))};
    }
    Record record{event, metadata_.station_at(event.time), {}};
    bool is_ground_motion = false;
    for (std::size_t slot = 0; const std::size_t i : spanning_three(oriented)) {
        Channel& channel = record.channels.at(slot++) = oriented[i];
        for (const FileSegment* segment : *sources[i]) {
            try {
                std::ranges::move(archive_.load(*segment, times, notes),
                                  std::back_inserter(channel.traces));
            } catch (const InputError& error) {
                return Rejection{event.name, "unreadable", error.what()};
            }
            is_ground_motion |= segment->is_ground_motion;
            compare_headers(*segment, record, notes);
        }
        if (channel.traces.empty()) {
            return Rejection{event.name, "gap", channel.name + " has no readable samples then"};
        }
    }
    settle_responses(record, is_ground_motion, notes);
    return record;
}

std::vector<RecordBuilder::Candidate> RecordBuilder::candidates(const Event& event,
                                                                Interval times) const {
    std::vector<Candidate> result;
    for (const std::vector<Holdings>& set : ranked_sensors(archive_, event, times)) {
        result.emplace_back(
            [=, this](NoteCounter& notes) { return build(event, times, set, notes); });
    }
    return result;
}

}  // namespace anisopol::detail
