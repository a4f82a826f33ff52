#include "archive/station_metadata.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace anisopol::detail {
namespace {

bool is_same_station(const ChannelCode& a, const ChannelCode& b) {
    return a.station == b.station &&
           (a.network == b.network || a.network.empty() || b.network.empty());
}

/// What the last letter of a channel's name usually means.
std::optional<Orientation> orientation_by_letter(const std::string& channel, Azimuth azimuth) {
    const double along = azimuth.angle().value();
    const std::map<char, std::pair<double, double>> usual{
        {'Z', {0, -90}}, {'N', {0, 0}}, {'E', {90, 0}}, {'R', {along, 0}}, {'T', {along + 90, 0}}};
    const bool is_code = channel.size() == 1 || channel.size() == 3;
    const char last = is_code ? channel.back() : ' ';
    const auto found =
        usual.find(last >= 'a' && last <= 'z' ? static_cast<char>(last - 'a' + 'A') : last);
    if (found == usual.end()) {
        return std::nullopt;
    }
    return Orientation{Degrees(found->second.first), Degrees(found->second.second)};
}

bool point_alike(const Orientation& a, const Orientation& b) {
    return unit_vector({a.azimuth, a.dip}).dot(unit_vector({b.azimuth, b.dip})) >
           Degrees(0.1).cos();
}

}  // namespace

StationMetadata::StationMetadata(const Archive& archive,
                                 std::span<const std::filesystem::path> stations,
                                 NoteCounter& notes)
    : archive_(archive) {
    const ChannelCode& own = archive.segments().front().head.channel.code;
    for (const std::filesystem::path& file : files_within(stations)) {
        for (ChannelEpoch& epoch : read_stations(file, {.on_note = notes.sink()})) {
            if (is_same_station(epoch.code, own)) {
                epochs_.push_back(std::move(epoch));
            }
        }
    }
    if (!stations.empty() && epochs_.empty()) {
        throw InputError(fmt::format("{}: does not list the station of the seismograms, {}",
                                     stations.front().string(), archive.station()));
    }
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

ChannelEpoch StationMetadata::listed(const ChannelCode& code, double time) const {
    ChannelEpoch merged{code};
    for (const ChannelEpoch& epoch : epochs_) {
        if (epoch.code.location != code.location || epoch.code.channel != code.channel ||
            time < epoch.start || time >= epoch.end) {
            continue;
        }
        // Of epochs that overlap, the later one holds; and a full response beats a gain.
        if (epoch.orientation && (!merged.orientation || epoch.start > merged.start)) {
            merged.orientation = epoch.orientation;
        }
        if (epoch.response && (!merged.response || merged.response->poles.empty() ||
                               (epoch.start > merged.start && !epoch.response->poles.empty()))) {
            merged.response = epoch.response;
        }
        merged.start = std::max(merged.start, epoch.start);
    }
    return merged;
}

std::optional<Channel> StationMetadata::channel_of(const FileSegment& segment, const Event& event,
                                                   NoteCounter& notes) const {
    const ChannelEpoch& header = segment.head.channel;
    const ChannelEpoch epoch = listed(header.code, event.time);
    const std::string name = describe(header.code);
    std::optional<Orientation> orientation =
        epoch.orientation ? epoch.orientation : header.orientation;
    if (epoch.orientation && header.orientation &&
        !point_alike(*epoch.orientation, *header.orientation)) {
        notes.add(
            "orientation differs",
            fmt::format("{}: the header's azimuth and dip are {:g} and {:g}; the metadata's, {:g} "
                        "and {:g}, are used",
                        archive_.file_of(segment).string(), header.orientation->azimuth.value(),
                        header.orientation->dip.value(), epoch.orientation->azimuth.value(),
                        epoch.orientation->dip.value()));
    }
    const bool has_other_epochs = std::ranges::any_of(epochs_, [&](const ChannelEpoch& one) {
        return one.orientation && one.code.location == header.code.location &&
               one.code.channel == header.code.channel;
    });
    if (!epoch.orientation && has_other_epochs && orientation) {
        notes.add("no epoch",
                  fmt::format("{}: the metadata have no epoch of {} then, so its header is used",
                              event.name, name));
    }
    if (!orientation && !has_other_epochs) {
        orientation = orientation_by_letter(
            header.code.channel, path_between(event.location, station_at(event.time)).azimuth);
        if (orientation) {
            notes.add("letter " + name, "nothing gives the orientation of " + name +
                                            ", so its last letter is believed");
        }
    }
    if (!orientation) {
        return std::nullopt;
    }
    return Channel{name, orientation->azimuth, orientation->dip, {}, epoch.response};
}

}  // namespace anisopol::detail
