#include "archive/station_metadata.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

bool is_shaped(const ChannelEpoch& epoch) {
    return epoch.response && epoch.response->has_shape();
}

/// In seconds, amid the periods that are measured.
constexpr double compared_period = 50;

/// As a share of the first, in amplitude and phase together.
double difference(const InstrumentResponse& first, const InstrumentResponse& second) {
    return std::abs(second.at(1 / compared_period) / first.at(1 / compared_period) - 1.0);
}

/// How two epochs of one channel disagree. Empty if they do not.
std::string disagreement(const ChannelEpoch& used, const ChannelEpoch& other) {
    // Formats round a response differently, but by less than this.
    constexpr double same_response = 0.01;
    if (used.orientation && other.orientation &&
        !point_alike(*used.orientation, *other.orientation)) {
        return fmt::format("azimuth and dip ({:g} and {:g} against {:g} and {:g})",
                           used.orientation->azimuth.value(), used.orientation->dip.value(),
                           other.orientation->azimuth.value(), other.orientation->dip.value());
    }
    if (used.response && other.response && is_shaped(used) == is_shaped(other)) {
        const double off = difference(*used.response, *other.response);
        if (off > same_response) {
            return fmt::format("the response (by {:.0f} % at {:g} s)", 100 * off, compared_period);
        }
    }
    return {};
}

void note_overlaps(std::span<const ChannelEpoch* const> holding, const Event& event,
                   NoteCounter& notes) {
    for (std::size_t later = 0; later < holding.size(); ++later) {
        for (const ChannelEpoch* other : holding.subspan(later + 1)) {
            const ChannelEpoch& used = *holding[later];
            if (const std::string how = disagreement(used, *other); !how.empty()) {
                const std::string name = describe(used.code);
                notes.add("epochs " + name,
                          fmt::format(
                              "{}: two epochs of {} overlap, and disagree on {}; {} is used",
                              event.name, name, how,
                              used.start > other->start
                                  ? "the later, from " + format_time(used.start).substr(0, 10) + ","
                                  : "the one that is listed first"));
                return;
            }
        }
    }
}

}  // namespace

bool point_alike(const Orientation& a, const Orientation& b) {
    return unit_vector({a.azimuth, a.dip}).dot(unit_vector({b.azimuth, b.dip})) >
           Degrees(0.1).cos();
}

StationMetadata::StationMetadata(const Archive& archive, const MetadataFiles& files)
    : archive_(archive), epochs_(files.epochs_of(archive.segments().front().head.channel.code)) {
    static_cast<void>(station_at(0));
}

Location StationMetadata::station_at(double time) const {
    std::optional<Location> best;
    double nearest = HUGE_VAL;
    const auto consider = [&](const std::optional<Location>& location, double start, double end) {
        if (const double away = std::max({0.0, start - time, time - end});
            location && away < nearest) {
            best = location;
            nearest = away;
        }
    };
    for (const ChannelEpoch& epoch : epochs_) {
        consider(epoch.location, epoch.start, epoch.end);
    }
    constexpr double day = 86400;
    for (const Interval times : {Interval{time - day, time + day}, Interval{-HUGE_VAL, HUGE_VAL}}) {
        for (const FileSegment* segment :
             best ? std::vector<const FileSegment*>() : archive_.during(times)) {
            consider(segment->head.channel.location, segment->head.trace.start, segment->end);
        }
    }
    if (!best) {
        throw InputError(
            fmt::format("nothing gives the coordinates of {}; give its metadata with `stations`",
                        archive_.station()));
    }
    return *best;
}

std::set<std::string> StationMetadata::locations_of(const std::string& channel, double time) const {
    std::set<std::string> locations;
    for (const ChannelEpoch& epoch : epochs_) {
        if (epoch.code.channel == channel && time >= epoch.start && time < epoch.end) {
            locations.insert(epoch.code.location);
        }
    }
    return locations;
}

std::string StationMetadata::listed_location(const ChannelCode& code, const Event& event,
                                             ListedChannel& listed, NoteCounter& notes) const {
    const std::set<std::string> others = locations_of(code.channel, event.time);
    if (others.empty() || others.contains(code.location)) {
        return code.location;
    }
    // Converters often lose a location code, or add one. Two different codes are two sensors.
    const std::string& other = *others.begin();
    if (others.size() == 1 && (other.empty() || code.location.empty()) &&
        !archive_.has_channel(other, code.channel)) {
        notes.add("location " + sensor_of(code),
                  fmt::format("the metadata lack the location code of {}, so those of {}, the only "
                              "channel of that name, are used",
                              describe(code),
                              describe({code.network, code.station, other, code.channel})));
        return other;
    }
    std::vector<std::string> codes;
    std::ranges::transform(others, std::back_inserter(codes), in_quotes);
    listed.other_locations = in_words(codes);
    return code.location;
}

ListedChannel StationMetadata::listed(const ChannelCode& code, const Event& event,
                                      NoteCounter& notes) const {
    ListedChannel listed;
    const std::string location = listed_location(code, event, listed, notes);
    std::vector<const ChannelEpoch*> holding;
    for (const ChannelEpoch& epoch : epochs_) {
        listed.has_responses |= epoch.response.has_value();
        if (epoch.code.location == location && epoch.code.channel == code.channel) {
            listed.is_ever_oriented |= epoch.orientation.has_value();
            if (event.time >= epoch.start && event.time < epoch.end) {
                holding.push_back(&epoch);
            }
        }
    }
    // Of epochs that overlap, the later one holds: the usual fault is an old one left open.
    std::ranges::stable_sort(holding, std::greater(), &ChannelEpoch::start);
    note_overlaps(holding, event, notes);
    for (const ChannelEpoch* epoch : holding) {
        listed.orientation = listed.orientation ? listed.orientation : epoch->orientation;
        listed.units = listed.units.empty() ? epoch->units : listed.units;
        listed.orientation_fault +=
            listed.orientation_fault.empty() ? epoch->orientation_fault : "";
        listed.response_fault += listed.response_fault.empty() ? epoch->response_fault : "";
        // A full response beats a gain.
        if (!listed.response || (!listed.response->has_shape() && is_shaped(*epoch))) {
            listed.response = epoch->response;
        }
    }
    if (const char letter = component_of(code);
        holding.empty() && (letter == 'R' || letter == 'T')) {
        take_from_horizontals(code, event, listed, notes);
    }
    return listed;
}

void StationMetadata::take_from_horizontals(const ChannelCode& code, const Event& event,
                                            ListedChannel& rotated, NoteCounter& notes) const {
    // Rotating two channels that differ by this much leaks up to 1 % of one wave into the other.
    constexpr double most_difference = 0.02;
    std::vector<InstrumentResponse> responses;
    for (const char letter : {'N', 'E', '1', '2'}) {
        ChannelCode horizontal = code;
        horizontal.channel.back() = letter;
        if (const ListedChannel one = listed(horizontal, event, notes); one.response) {
            responses.push_back(*one.response);
        }
    }
    if (responses.size() < 2) {
        return;
    }
    if (const double off = difference(responses[0], responses[1]); off > most_difference) {
        rotated.response_fault = fmt::format(
            "{} was rotated in counts, from channels whose responses differ by {:.0f} %; "
            "measure the unrotated records",
            describe(code), 100 * off);
    } else {
        rotated.response = responses[0];
    }
}

}  // namespace anisopol::detail
