#include "archive/archive.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "seismograms/waveform_file.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

struct FileIndex {
    std::vector<FileSegment> segments;
    std::string fault;
    bool is_other = false;
    NoteCounter notes;
};

bool is_named_as_seismogram(const std::filesystem::path& file) {
    const std::vector<std::string> endings{"sac",      "mseed", "mseed2", "mseed3",
                                           "miniseed", "ms",    "msd"};
    return std::ranges::count(endings, simplified(file.extension().string())) > 0;
}

FileIndex index_file(const std::filesystem::path& path, std::size_t number, bool is_named) {
    // An event then reads no more than this much of a long file beyond what it needs.
    constexpr std::size_t longest_run = 1U << 21U;
    constexpr double longest_pause = 600;
    FileIndex index;
    std::map<ChannelCode, std::size_t> latest;
    try {
        const WaveformFile file(path, index.notes.sink());
        index.is_other = !is_named && !is_named_as_seismogram(path) && !file.is_seismogram();
        if (index.is_other) {
            return index;
        }
        file.visit([&](const Block& block) {
            const double start = block.head.trace.start;
            const auto known = latest.find(block.head.channel.code);
            FileSegment* last = known == latest.end() ? nullptr : &index.segments[known->second];
            if (last != nullptr && block.last_byte - last->first_byte < longest_run &&
                start >= last->head.trace.start && start < last->end + longest_pause) {
                last->end = std::max(last->end, block.end());
                last->last_byte = block.last_byte;
                return;
            }
            latest[block.head.channel.code] = index.segments.size();
            index.segments.push_back({block.head, block.end(), block.is_ground_motion, number,
                                      block.first_byte, block.last_byte});
        });
        index.fault =
            index.segments.empty() ? path.string() + ": holds no whole record of samples" : "";
    } catch (const InputError& error) {
        index.fault = error.what();
    }
    return index;
}

std::string station_of(const ChannelCode& code) {
    return code.network.empty() ? code.station : code.network + "." + code.station;
}

}  // namespace

std::string sensor_of(const ChannelCode& code) {
    return code.location + "." + (code.channel.size() == 3 ? code.channel.substr(0, 2) : "");
}

Archive::Archive(const SeismogramFiles& request, std::vector<Rejection>& rejections,
                 NoteCounter& notes, const ProgressCallback& progress)
    : files_(files_within(request.seismograms)) {
    const std::set<std::filesystem::path> named(request.seismograms.begin(),
                                                request.seismograms.end());
    std::vector<FileIndex> indices(files_.size());
    ProgressCounter counter(progress, "file", static_cast<int>(files_.size()));
    in_parallel(files_.size(), [&](std::size_t i) {
        indices[i] = index_file(files_[i], i, named.contains(files_[i]));
        counter.step();
    });
    for (std::size_t i = 0; i < files_.size(); ++i) {
        std::ranges::move(indices[i].segments, std::back_inserter(segments_));
        notes.add(indices[i].notes);
        if (indices[i].is_other) {
            notes.add("other", "passed over " + files_[i].string() + ", which is not a seismogram");
        } else if (!indices[i].fault.empty()) {
            rejections.push_back({"", "unreadable", indices[i].fault});
        }
        indices[i] = {};
    }
    if (segments_.empty()) {
        throw InputError(rejections.empty() ? "there is no SAC or miniSEED file among the inputs"
                                            : rejections.front().detail);
    }
    choose_station(request.station, notes);
    choose_channels(request.channels);
    std::ranges::stable_sort(segments_, {},
                             [](const FileSegment& one) { return one.head.trace.start; });
    for (const FileSegment& segment : segments_) {
        longest_ = std::max(longest_, segment.end - segment.head.trace.start);
    }
}

void Archive::choose_station(const std::string& wanted, NoteCounter& notes) {
    std::set<std::string> all;
    std::set<std::string> chosen;
    for (const FileSegment& segment : segments_) {
        const ChannelCode& code = segment.head.channel.code;
        all.insert(station_of(code));
        if (wanted.empty() || wanted == code.station || wanted == station_of(code)) {
            chosen.insert(station_of(code));
        }
    }
    if (chosen.size() != 1) {
        throw InputError(fmt::format("the seismograms are of {}; choose one with `station`",
                                     first_few(chosen.empty() ? all : chosen)));
    }
    station_ = *chosen.begin();
    std::erase_if(segments_, [&](const FileSegment& one) {
        return station_of(one.head.channel.code) != station_;
    });
    if (all.erase(station_); !all.empty()) {
        notes.add("stations", "passed over the seismograms of " + first_few(all));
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

std::vector<const FileSegment*> Archive::during(Interval times) const {
    std::vector<const FileSegment*> found;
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
    std::vector<Trace> traces;
    const BlockVisitor take = [&](const Block& block) {
        const Trace& head = block.head.trace;
        if (block.head.channel.code != segment.head.channel.code || head.start > times.high ||
            block.end() < times.low) {
            return;
        }
        const std::vector<double> samples = block.samples();
        const auto place = [&](double time) {
            return static_cast<std::ptrdiff_t>(std::clamp((time - head.start) / head.interval, 0.0,
                                                          static_cast<double>(samples.size())));
        };
        traces.push_back({head.start + static_cast<double>(place(times.low)) * head.interval,
                          head.interval,
                          {samples.begin() + place(times.low),
                           samples.begin() + place(times.high + head.interval)}});
    };
    // Only a record that fails to decode is news: the rest was noted when the file was indexed.
    const NoteSink note = [&](const std::string& text) {
        if (text.find("passed over the record") != std::string::npos) {
            notes.sink()(text);
        }
    };
    WaveformFile(file_of(segment), note).visit(take, segment.first_byte, segment.last_byte);
    return joined(std::move(traces));
}

}  // namespace anisopol::detail
