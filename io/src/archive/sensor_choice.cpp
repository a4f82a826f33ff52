#include "archive/sensor_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "archive/catalogue.hpp"

namespace anisopol::detail {
namespace {

/// Files that were cut for this event, or else for none, or else for another.
void keep_own(std::vector<const FileSegment*>& segments, const Event& event) {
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

}  // namespace

std::vector<std::vector<Holdings>> ranked_sensors(const Archive& archive, const Event& event,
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
    std::vector<std::vector<Holdings>> sets;
    for (auto& [sensor, channels] : sensors) {
        sets.emplace_back();
        for (auto& [key, segments] : channels) {
            keep_own(segments, event);
            sets.back().push_back(std::move(segments));
        }
    }
    std::ranges::stable_sort(sets, {}, [](const std::vector<Holdings>& set) {
        return std::pair(set.size() < 3, sensor_rank(*set.front().front()));
    });
    return sets;
}

}  // namespace anisopol::detail
