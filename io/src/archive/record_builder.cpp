#include "archive/record_builder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "archive/catalogue.hpp"
#include "archive/channel_samples.hpp"
#include "archive/orientation_choice.hpp"
#include "archive/response_choice.hpp"
#include "text/strings.hpp"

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
                          const ChannelSet& set) {
    std::vector<std::string> names;
    for (const Holdings& channel : set.channels) {
        names.push_back(describe(channel.front()->head.channel.code));
    }
    for (const FileSegment* segment : archive.during({times.low - 86400, times.high + 86400})) {
        const std::string name = describe(segment->head.channel.code);
        const bool misses = segment->end <= times.low || segment->head.trace.start >= times.high;
        if (misses && segment->head.event && are_one_event(*segment->head.event, event) &&
            std::ranges::count(names, name) == 0) {
            return {
                event.name, "short_record",
                fmt::format(
                    "{} runs from {:.0f} to {:.0f} s after the event, and misses its surface waves",
                    name, segment->head.trace.start - event.time, segment->end - event.time)};
        }
    }
    names.insert(names.end(), set.unfit.begin(), set.unfit.end());
    return {event.name, "missing_channel",
            fmt::format("there is only {}", fmt::join(names, " and "))};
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
                                                     const ChannelSet& set,
                                                     NoteCounter& notes) const {
    for (const std::string& channel : set.unfit) {
        notes.add("unfit", "passed over " + channel + ", which is not the ground's motion");
    }
    notes.add(set.notes);
    if (set.channels.size() < 3) {
        return lacking_channel(archive_, event, times, set);
    }
    Record record{event, metadata_.station_at(event.time), {}};
    std::vector<Channel> oriented;
    std::vector<std::pair<const Holdings*, ListedChannel>> sources;
    std::string unknown;
    for (const Holdings& segments : set.channels) {
        const FileSegment& first = *segments.front();
        ListedChannel listed = metadata_.listed(first.head.channel.code, event, notes);
        const std::variant<Orientation, std::string> chosen = choose_orientation(
            first, archive_.file_of(first), listed, event, record.station, notes);
        if (const Orientation* pointing = std::get_if<Orientation>(&chosen)) {
            oriented.push_back(
                {describe(first.head.channel.code), pointing->azimuth, pointing->dip});
            sources.emplace_back(&segments, std::move(listed));
        } else {
            unknown = std::get<std::string>(chosen);
        }
    }
    if (oriented.size() < 3) {
        return Rejection{event.name, "orientation", unknown};
    }
    std::vector<Holdings> used;
    std::array<ChannelClaims, 3> claims;
    for (const std::size_t i : spanning_three(oriented)) {
        const auto& [segments, listed] = sources[i];
        record.channels.at(used.size()) = oriented[i];
        claims.at(used.size()) = {segments->front()->origin.motion, listed};
        used.push_back(*segments);
    }
    if (set.channels.size() > 3) {
        const std::string names =
            in_words({record.channels[0].name, record.channels[1].name, record.channels[2].name});
        notes.add("components " + names, fmt::format("{}: of the sensor's {} channels, {} are used",
                                                     event.name, set.channels.size(), names));
    }
    std::optional<Rejection> fault = fill(record, used, times, notes);
    if (fault = fault ? fault : choose_responses(record, claims, notes); fault) {
        return *fault;
    }
    return record;
}

std::optional<Rejection> RecordBuilder::fill(Record& record, std::span<const Holdings> channels,
                                             Interval times, NoteCounter& notes) const {
    std::vector<std::vector<Trace>> samples;
    try {
        samples = load_channels(archive_, channels, record.event, times, notes);
    } catch (const InputError& error) {
        return Rejection{record.event.name, "unreadable", error.what()};
    }
    for (std::size_t i = 0; i < channels.size(); ++i) {
        Channel& channel = record.channels.at(i);
        channel.traces = std::move(samples[i]);
        for (const FileSegment* segment : channels[i]) {
            compare_headers(*segment, record, notes);
        }
        if (channel.traces.empty()) {
            return Rejection{record.event.name, "gap",
                             channel.name + " has no readable samples then"};
        }
    }
    return std::nullopt;
}

std::vector<RecordBuilder::Candidate> RecordBuilder::candidates(const Event& event,
                                                                Interval times) const {
    std::vector<Candidate> result;
    for (const ChannelSet& set : ranked_sensors(archive_, metadata_, event, times)) {
        result.emplace_back(
            [=, this](NoteCounter& notes) { return build(event, times, set, notes); });
    }
    return result;
}

}  // namespace anisopol::detail
