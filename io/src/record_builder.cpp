#include "record_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "catalogue.hpp"
#include "waveform_file.hpp"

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
    const auto found = usual.find(is_code ? static_cast<char>(std::toupper(channel.back())) : ' ');
    if (found == usual.end()) {
        return std::nullopt;
    }
    return Orientation{Degrees(found->second.first), Degrees(found->second.second)};
}

bool point_alike(const Orientation& a, const Orientation& b) {
    return unit_vector({a.azimuth, a.dip}).dot(unit_vector({b.azimuth, b.dip})) >
           Degrees(0.1).cos();
}

/// Files that were cut for this event, or else for none, or else for another.
void keep_own(std::vector<const Holding*>& holdings, const Event& event) {
    const auto rank = [&](const Holding* holding) {
        const std::optional<Event>& own = holding->head.event;
        if (!own || !std::isfinite(own->time)) {
            return 1e3;
        }
        return are_one_event(*own, event) ? std::floor(std::abs(own->time - event.time) / 5) : 2e3;
    };
    const double best = rank(std::ranges::min(holdings, {}, rank));
    std::erase_if(holdings, [&](const Holding* holding) { return rank(holding) > best; });
}

/// Broadband seismometers first, and of those the one with the fewest samples to read.
std::pair<int, double> sensor_rank(const Holding& holding) {
    const std::string& channel = holding.head.channel.code.channel;
    const bool is_code = channel.size() == 3;
    const bool is_broadband =
        !is_code || (std::string_view("HX").find(channel[1]) != std::string_view::npos &&
                     std::string_view("ESDG").find(channel[0]) == std::string_view::npos);
    const double interval = holding.head.trace.interval;
    return {is_broadband ? 0 : 1, interval <= 1 ? -interval : interval};
}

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
    for (const Holding* holding : archive.during({times.low - 86400, times.high + 86400})) {
        const std::string name = describe(holding->head.channel.code);
        if (holding->head.event && are_one_event(*holding->head.event, event) &&
            std::ranges::count(names, name) == 0) {
            return {
                event.name, "short_record",
                fmt::format(
                    "{} runs from {:.0f} to {:.0f} s after the event, and misses its surface waves",
                    name, holding->head.trace.start - event.time, holding->end - event.time)};
        }
    }
    return {event.name, "missing_channel",
            fmt::format("there is only {}", fmt::join(names, " and "))};
}

void settle_responses(Record& record, bool is_ground_motion, Remarks& remarks) {
    const auto known = std::ranges::count_if(
        record.channels, [](const Channel& one) { return one.response.has_value(); });
    const auto shaped = std::ranges::count_if(record.channels, [](const Channel& one) {
        return one.response && !one.response->poles.empty();
    });
    if (known == 3 && shaped % 3 == 0 && !is_ground_motion) {
        if (shaped == 0) {
            remarks.add(
                "gains",
                "the metadata give only gains, so the responses are assumed to have one shape");
        }
        return;
    }
    if (known == 0) {
        remarks.add("no responses",
                    "no responses are given, so those of the three channels are assumed equal");
    } else if (is_ground_motion) {
        remarks.add(
            "corrected",
            "the SAC headers (idep) say that the responses are removed, so none is applied");
    } else {
        remarks.add("some responses",
                    record.event.name +
                        ": not every channel has a full response, so they are assumed equal");
    }
    for (Channel& channel : record.channels) {
        channel.response.reset();
    }
}

}  // namespace

RecordBuilder::RecordBuilder(const Archive& archive,
                             std::span<const std::filesystem::path> stations, Remarks& remarks)
    : archive_(archive) {
    const ChannelCode& own = archive.holdings().front().head.channel.code;
    for (const std::filesystem::path& file : files_within(stations)) {
        for (ChannelEpoch& epoch : read_stations(file, {.on_note = remarks.sink()})) {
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

Location RecordBuilder::station_at(double time) const {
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
        for (const Holding* holding : best ? Holdings() : archive_.during(times)) {
            consider(holding->head.channel.location, holding->head.trace.start, holding->end);
        }
    }
    if (!best) {
        throw InputError(
            fmt::format("nothing gives the coordinates of {}; give its metadata with --stations",
                        archive_.station()));
    }
    return *best;
}

ChannelEpoch RecordBuilder::listed(const ChannelCode& code, double time) const {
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

std::optional<Channel> RecordBuilder::channel_of(const Holding& holding, const Event& event,
                                                 Remarks& remarks) const {
    const ChannelEpoch& header = holding.head.channel;
    const ChannelEpoch epoch = listed(header.code, event.time);
    const std::string name = describe(header.code);
    std::optional<Orientation> orientation =
        epoch.orientation ? epoch.orientation : header.orientation;
    if (epoch.orientation && header.orientation &&
        !point_alike(*epoch.orientation, *header.orientation)) {
        remarks.add(
            "orientation differs",
            fmt::format("{}: the header's azimuth and dip are {:g} and {:g}; the metadata's, {:g} "
                        "and {:g}, are used",
                        archive_.file_of(holding).string(), header.orientation->azimuth.value(),
                        header.orientation->dip.value(), epoch.orientation->azimuth.value(),
                        epoch.orientation->dip.value()));
    }
    const bool has_other_epochs = std::ranges::any_of(epochs_, [&](const ChannelEpoch& one) {
        return one.orientation && one.code.location == header.code.location &&
               one.code.channel == header.code.channel;
    });
    if (!epoch.orientation && has_other_epochs && orientation) {
        remarks.add("no epoch",
                    fmt::format("{}: the metadata have no epoch of {} then, so its header is used",
                                event.name, name));
    }
    if (!orientation && !has_other_epochs) {
        orientation = orientation_by_letter(
            header.code.channel, path_between(event.location, station_at(event.time)).azimuth);
        if (orientation) {
            remarks.add("letter " + name, "nothing gives the orientation of " + name +
                                              ", so its last letter is believed");
        }
    }
    if (!orientation) {
        return std::nullopt;
    }
    return Channel{name, orientation->azimuth, orientation->dip, {}, epoch.response};
}

void RecordBuilder::compare_headers(const Holding& holding, const Record& record,
                                    Remarks& remarks) const {
    const auto place = [](const Location& one) {
        return fmt::format("{:.4g}, {:.5g}", one.latitude.value(), one.longitude.value());
    };
    const auto origin = [&](const Event& one) {
        return place(one.location) +
               (std::isfinite(one.time) ? " at " + format_time(one.time).substr(0, 19) : "");
    };
    const std::string file = archive_.file_of(holding).string();
    const std::optional<Location>& station = holding.head.channel.location;
    if (station && path_between(*station, record.station).length > 1) {
        remarks.add("station differs",
                    fmt::format("{}: the header has the station at {}; the metadata's {} is used",
                                file, place(*station), place(record.station)));
    }
    // A file that was cut for another event may hold this one too.
    const std::optional<Event>& event = holding.head.event;
    const double late = event ? std::abs(event->time - record.event.time) : HUGE_VAL;
    if (event && !(late > 120) &&
        (late > 5 || path_between(event->location, record.event.location).length > 30)) {
        remarks.add("event differs",
                    fmt::format("{}: the header has the event at {}; the catalogue's {} is used",
                                file, origin(*event), origin(record.event)));
    }
}

std::variant<Record, Rejection> RecordBuilder::build(const Event& event, Interval times,
                                                     const std::vector<Holdings>& channels,
                                                     Remarks& remarks) const {
    std::vector<Channel> oriented;
    std::vector<const Holdings*> sources;
    std::vector<std::string> names;
    std::string unknown;
    for (const Holdings& holdings : channels) {
        names.push_back(describe(holdings.front()->head.channel.code));
        if (std::optional<Channel> channel = channel_of(*holdings.front(), event, remarks)) {
            oriented.push_back(std::move(*channel));
            sources.push_back(&holdings);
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
            fmt::format("nothing gives the orientation of {} on {}; give it with --stations",
                        unknown, format_time(event.time).substr(0, 10))};
    }
    Record record{event, station_at(event.time), {}};
    bool is_ground_motion = false;
    for (std::size_t slot = 0; const std::size_t i : spanning_three(oriented)) {
        Channel& channel = record.channels.at(slot++) = oriented[i];
        for (const Holding* holding : *sources[i]) {
            try {
                std::ranges::move(archive_.load(*holding, times, remarks),
                                  std::back_inserter(channel.traces));
            } catch (const InputError& error) {
                return Rejection{event.name, "unreadable", error.what()};
            }
            is_ground_motion |= holding->is_ground_motion;
            compare_headers(*holding, record, remarks);
        }
        if (channel.traces.empty()) {
            return Rejection{event.name, "gap", channel.name + " has no readable samples then"};
        }
    }
    settle_responses(record, is_ground_motion, remarks);
    return record;
}

std::vector<RecordBuilder::Candidate> RecordBuilder::candidates(const Event& event,
                                                                Interval times) const {
    std::map<std::string, std::map<std::string, Holdings>> sensors;
    for (const Holding* holding : archive_.during(times)) {
        const ChannelEpoch& header = holding->head.channel;
        // Channels without a name differ only in their orientation.
        const Orientation pointing = header.orientation.value_or(Orientation{});
        const std::string key =
            header.code.channel.empty()
                ? fmt::format("{} {}", pointing.azimuth.value(), pointing.dip.value())
                : header.code.channel;
        sensors[sensor_of(header.code)][key].push_back(holding);
    }
    std::vector<std::vector<Holdings>> sets;
    for (auto& [sensor, channels] : sensors) {
        sets.emplace_back();
        for (auto& [key, holdings] : channels) {
            keep_own(holdings, event);
            sets.back().push_back(std::move(holdings));
        }
    }
    std::ranges::stable_sort(sets, {}, [](const std::vector<Holdings>& set) {
        return std::pair(set.size() < 3, sensor_rank(*set.front().front()));
    });
    std::vector<Candidate> result;
    for (const std::vector<Holdings>& set : sets) {
        result.emplace_back(
            [=, this](Remarks& remarks) { return build(event, times, set, remarks); });
    }
    return result;
}

}  // namespace anisopol::detail
