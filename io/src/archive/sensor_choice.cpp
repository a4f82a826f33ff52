#include "archive/sensor_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "archive/catalogue.hpp"
#include "archive/response_choice.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// Files that were cut for this event, or else for none, or else for another.
void keep_own(Holdings& segments, const Event& event) {
    const auto rank = [&](const FileSegment* segment) {
        const std::optional<Event>& own = segment->head.event;
        if (!own || !std::isfinite(own->time)) {
            return 1e3;
        }
        return are_one_event(*own, event) ? std::floor(std::abs(own->time - event.time) / 5) : 2e3;
    };
    const double best = rank(std::ranges::min(segments, {}, rank));
    std::erase_if(segments, [&](const FileSegment* segment) { return rank(segment) > best; });
}

/// Broadband seismometers first, and of those the one with the fewest samples to read.
std::pair<int, double> sensor_rank(const FileSegment& segment) {
    const std::string& channel = segment.head.channel.code.channel;
    const bool is_code = channel.size() == 3;
    const bool is_broadband =
        !is_code || (std::string_view("HX").find(channel[1]) != std::string_view::npos &&
                     std::string_view("ESDG").find(channel[0]) == std::string_view::npos);
    const double interval = segment.head.trace.interval;
    return {is_broadband ? 0 : 1, interval <= 1 ? -interval : interval};
}

bool is_among(std::string_view word, std::string_view words) {
    return std::ranges::count(split(words), word) > 0;
}

/// Why a channel is no component of the ground's motion. Empty if it may be one.
std::string why_unfit(const ChannelCode& code, const std::string& units) {
    // The instrument codes of the SEED manual's appendix A that are not of seismometers.
    static const std::map<char, std::string_view> instruments{{'A', "tilt"},
                                                              {'C', "a calibration input"},
                                                              {'D', "pressure"},
                                                              {'E', "a test point"},
                                                              {'F', "the magnetic field"},
                                                              {'I', "humidity"},
                                                              {'J', "rotation"},
                                                              {'K', "temperature"},
                                                              {'M', "a mass position"},
                                                              {'O', "water current"},
                                                              {'Q', "electric potential"},
                                                              {'R', "rainfall"},
                                                              {'S', "strain"},
                                                              {'T', "the tide"},
                                                              {'U', "a bolometer"},
                                                              {'V', "strain"},
                                                              {'W', "wind"}};
    const std::string unit = simplified(units);
    if (is_among(unit,
                 "pa hpa kpa mpa upa pascal pascals bar mbar millibar psi rad rads radsec rads2 "
                 "radian radians urad c degc celsius k t nt tesla strain m3m3 percent") ||
        units == "M/M") {
        return "its units are " + units;
    }
    // Stated units outweigh a home-made name, but a mass position is also stated as a motion.
    const bool is_velocity = is_among(unit, "ms msec nms nmsec ums mms cms");
    const auto instrument = instruments.find(code.channel.size() == 3 ? code.channel[1] : ' ');
    if (instrument != instruments.end() &&
        (!is_velocity ||
         std::string_view("MOW").find(instrument->first) != std::string_view::npos)) {
        return fmt::format("its code is that of {}", instrument->second);
    }
    if (!is_velocity && (component_of(code) == 'H' || component_of(code) == 'P')) {
        return "its code is that of a hydrophone";
    }
    return {};
}

/// Of more than three channels, those with a response to motion come first, and then the usual
/// triples in turn.
std::pair<bool, std::size_t> component_rank(const ChannelCode& code, const ListedChannel& listed) {
    return {!listed.response, std::string_view("ZNE123RT").find(component_of(code))};
}

/// What a segment's samples seem to be: `motion_name`, or ground motion of no stated kind.
std::string_view copy_kind(const FileSegment& segment) {
    // The greatest earthquakes move a distant station by some centimetres.
    constexpr double most_metres = 0.1;
    if (segment.is_whole && segment.peak > 0) {
        return motion_name(StatedMotion::none);
    }
    const bool is_small = segment.peak > 0 && segment.peak < most_metres;
    return is_small && segment.origin.motion == StatedMotion::none
               ? "ground motion"
               : motion_name(segment.origin.motion);
}

Holdings of_kind(Holdings segments, std::string_view kind) {
    std::erase_if(segments, [&](const FileSegment* one) { return copy_kind(*one) != kind; });
    return segments;
}

/// A set for each kind of samples that three channels have, so that raw and corrected copies stay
/// apart. Failing that, one set of each channel's best kind.
std::vector<ChannelSet> sets_by_kind(const std::vector<Holdings>& channels, bool has_responses,
                                     const Event& event) {
    std::vector<std::string_view> kinds{"displacement", "velocity", "acceleration",
                                        "ground motion"};
    // Counts are what the metadata describe; without responses they are the last resort.
    kinds.insert(has_responses ? kinds.begin() : kinds.end(), "counts");
    std::erase_if(kinds, [&](std::string_view kind) {
        return std::ranges::all_of(channels,
                                   [&](const Holdings& one) { return of_kind(one, kind).empty(); });
    });
    const std::string copies =
        fmt::format("{}: {} has copies as {}, which are not mixed", event.name,
                    describe(channels.front().front()->head.channel.code),
                    in_words({kinds.begin(), kinds.end()}));
    std::vector<ChannelSet> sets;
    for (const std::string_view kind : kinds) {
        ChannelSet set;
        for (const Holdings& channel : channels) {
            if (Holdings own = of_kind(channel, kind); !own.empty()) {
                set.channels.push_back(std::move(own));
            }
        }
        if (set.channels.size() < 3) {
            continue;
        }
        if (kinds.size() > 1) {
            set.notes.add(sets.empty() ? "kinds" : "next kind",
                          fmt::format("{}; {}that in {} is taken", copies,
                                      sets.empty() ? "" : "the first has a fault, so ", kind));
        }
        sets.push_back(std::move(set));
    }
    if (!sets.empty()) {
        return sets;
    }
    // Corrected channels of different kinds can still be brought to one.
    std::stable_partition(kinds.begin(), kinds.end(),
                          [](std::string_view kind) { return kind != "counts"; });
    ChannelSet mixed;
    for (const Holdings& channel : channels) {
        const std::string_view best = *std::ranges::find_if(
            kinds, [&](std::string_view kind) { return !of_kind(channel, kind).empty(); });
        mixed.channels.push_back(of_kind(channel, best));
        if (mixed.channels.back().size() < channel.size()) {
            mixed.notes.add("kinds",
                            fmt::format("{}: of the copies of {}, that in {} is taken", event.name,
                                        describe(channel.front()->head.channel.code), best));
        }
    }
    return {mixed};
}

/// The channels of each sensor, by their names.
std::map<std::string, std::map<std::string, Holdings>> sensors_during(const Archive& archive,
                                                                      Interval times) {
    std::map<std::string, std::map<std::string, Holdings>> sensors;
    for (const FileSegment* segment : archive.during(times)) {
        const ChannelEpoch& header = segment->head.channel;
        // Channels without a name differ only in their orientation.
        const Orientation pointing = header.orientation.value_or(Orientation{});
        const std::string key =
            header.code.channel.empty()
                ? fmt::format("{} {}", pointing.azimuth.value(), pointing.dip.value())
                : header.code.channel;
        sensors[sensor_of(header.code)][key].push_back(segment);
    }
    return sensors;
}

}  // namespace

std::vector<ChannelSet> ranked_sensors(const Archive& archive, const StationMetadata& metadata,
                                       const Event& event, Interval times) {
    std::vector<ChannelSet> sets;
    std::vector<std::string> unfit;
    NoteCounter told_later;
    const auto listed = [&](const Holdings& channel) {
        return metadata.listed(channel.front()->head.channel.code, event, told_later);
    };
    for (auto& [sensor, named] : sensors_during(archive, times)) {
        std::vector<Holdings> channels;
        int responses = 0;
        for (auto& [key, segments] : named) {
            const ChannelCode& code = segments.front()->head.channel.code;
            const ListedChannel known = listed(segments);
            if (const std::string why = why_unfit(code, known.units); !why.empty()) {
                unfit.push_back(fmt::format("{} ({})", describe(code), why));
                continue;
            }
            responses += known.response ? 1 : 0;
            keep_own(segments, event);
            channels.push_back(std::move(segments));
        }
        if (channels.size() > 3) {
            std::ranges::stable_sort(channels, {}, [&](const Holdings& one) {
                return component_rank(one.front()->head.channel.code, listed(one));
            });
        }
        if (!channels.empty()) {
            std::ranges::move(sets_by_kind(channels, responses >= 3, event),
                              std::back_inserter(sets));
        }
    }
    std::ranges::stable_sort(sets, {}, [](const ChannelSet& set) {
        return std::pair(set.channels.size() < 3, sensor_rank(*set.channels.front().front()));
    });
    if (!unfit.empty()) {
        sets.resize(std::max<std::size_t>(sets.size(), 1));
        sets.front().unfit = std::move(unfit);
    }
    return sets;
}

}  // namespace anisopol::detail
