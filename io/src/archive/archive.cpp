#include "archive/archive.hpp"

#include <fmt/format.h>

#include "seismograms/waveform_file.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// Of `count` samples, the first that covers the times and the one after the last.
std::array<std::size_t, 2> places_during(const Trace& head, std::size_t count, Interval times) {
    const auto place = [&](double time) {
        return static_cast<std::size_t>(
            std::clamp((time - head.start) / head.interval, 0.0, static_cast<double>(count)));
    };
    return {place(times.low), place(times.high + head.interval)};
}

Trace piece_of(const Trace& head, std::size_t first, std::vector<double> samples) {
    return {head.start + static_cast<double>(first) * head.interval, head.interval,
            std::move(samples)};
}

}  // namespace

std::string sensor_of(const ChannelCode& code) {
    return code.location + "." + (code.channel.size() == 3 ? code.channel.substr(0, 2) : "");
}

char component_of(const ChannelCode& code) {
    const bool is_code = code.channel.size() == 1 || code.channel.size() == 3;
    const char last = is_code ? code.channel.back() : ' ';
    return last >= 'a' && last <= 'z' ? static_cast<char>(last - 'a' + 'A') : last;
}

Archive::Archive(const FileIndex& index, std::string station, const std::string& channels)
    : index_(index), station_(std::move(station)), segments_(index.segments_of(station_)) {
    for (const FileSegment& segment : segments_) {
        channels_.emplace(segment.head.channel.code.location, segment.head.channel.code.channel);
    }
    choose_channels(channels);
    std::ranges::stable_sort(segments_, {},
                             [](const FileSegment& one) { return one.head.trace.start; });
    for (const FileSegment& segment : segments_) {
        longest_ = std::max(longest_, segment.end - segment.head.trace.start);
    }
}

void Archive::choose_channels(const std::string& wanted) {
    std::set<std::string> all;
    std::erase_if(segments_, [&](const FileSegment& one) {
        const std::string sensor = sensor_of(one.head.channel.code);
        all.insert(sensor);
        return !wanted.empty() && sensor != wanted && !sensor.ends_with("." + wanted);
    });
    if (segments_.empty()) {
        throw InputError(fmt::format("channels is {}; the seismograms have {}", in_quotes(wanted),
                                     first_few(all)));
    }
}

Holdings Archive::during(Interval times) const {
    Holdings found;
    for (auto one = std::ranges::lower_bound(
             segments_, times.low - longest_, {},
             [](const FileSegment& segment) { return segment.head.trace.start; });
         one != segments_.end() && one->head.trace.start < times.high; ++one) {
        if (one->end > times.low) {
            found.push_back(&*one);
        }
    }
    return found;
}

std::vector<Trace> Archive::load(const FileSegment& segment, Interval times,
                                 NoteCounter& notes) const {
    if (const HeldSeismogram* held = index_.held(segment.file)) {
        const auto [first, last] = places_during(held->head.trace, held->count, times);
        return {piece_of(held->head.trace, first, held->samples(first, last - first))};
    }
    std::vector<Trace> traces;
    const BlockVisitor take = [&](const Block& block) {
        const Trace& head = block.head.trace;
        if (block.head.channel.code != segment.head.channel.code ||
            block.origin != segment.origin || head.start > times.high || block.end() < times.low) {
            return;
        }
        const std::vector<double> samples = block.samples();
        const auto [first, last] = places_during(head, samples.size(), times);
        traces.push_back(piece_of(head, first, {samples.data() + first, samples.data() + last}));
    };
    // Only a record that fails to decode is news: the rest was noted when the file was indexed.
    const NoteSink note = [&](const std::string& text) {
        if (text.find("passed over the record") != std::string::npos) {
            notes.sink()(text);
        }
    };
    WaveformFile(file_of(segment), note).visit(take, segment.first_byte, segment.last_byte);
    return traces;
}

}  // namespace anisopol::detail
