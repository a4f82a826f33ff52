#include "archive/file_index.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "seismograms/waveform_file.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

struct FileContents {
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

std::vector<FileSegment> segments_in(const WaveformFile& file, const FilePart& part) {
    // An event then reads no more than this much of a long file beyond what it needs.
    constexpr std::size_t longest_run = 1U << 21U;
    constexpr double longest_pause = 600;
    std::vector<FileSegment> segments;
    std::map<std::pair<ChannelCode, SampleOrigin>, std::size_t> latest;
    const BlockVisitor take = [&](const Block& block) {
        const double start = block.head.trace.start;
        const std::size_t last_byte = part.first_byte + block.last_byte;
        const auto [known, is_new] = latest.try_emplace({block.head.channel.code, block.origin});
        FileSegment* last = is_new ? nullptr : &segments[known->second];
        if (last == nullptr || last_byte - last->first_byte >= longest_run ||
            start < last->head.trace.start || start >= last->end + longest_pause) {
            known->second = segments.size();
            last = &segments.emplace_back(
                FileSegment{.head = block.head,
                            .end = block.end(),
                            .origin = block.origin,
                            .file = part.file,
                            .first_byte = part.first_byte + block.first_byte});
        }
        last->end = std::max(last->end, block.end());
        last->last_byte = last_byte;
        last->leap = block.leap ? block.leap : last->leap;
        if (block.glimpse && last->peak == 0) {
            const std::vector<double> few = block.glimpse();
            last->is_whole = are_whole(few);
            last->peak = peak_of(few);
        }
    };
    file.visit(take, part.first_byte, part.last_byte);
    return segments;
}

FileContents contents_of(const HeldSeismogram& held, const std::string& name, std::size_t number) {
    const Trace& head = held.head.trace;
    FileContents contents;
    if (held.count == 0 || !held.samples || !(std::abs(head.start) < 1e11) ||
        !(head.interval > 1e-6 && head.interval < 1e6)) {
        contents.fault = name + ": has no samples, no start, or no usable rate";
        return contents;
    }
    const std::vector<double> few =
        glimpse_of(held.count, [&](std::size_t i) { return held.samples(i, 1).at(0); });
    contents.segments.push_back(
        {.head = held.head,
         .end = head.start + head.interval * static_cast<double>(held.count - 1),
         .origin = {held.motion, held.version, true},
         .is_whole = are_whole(few),
         .peak = peak_of(few),
         .file = number});
    return contents;
}

FileContents contents_of(const std::filesystem::path& path, std::size_t number, bool is_named) {
    FileContents contents;
    try {
        const WaveformFile file(path, contents.notes.sink());
        contents.is_other = !is_named_as_seismogram(path) && !file.is_seismogram();
        if (contents.is_other && !is_named) {
            return contents;
        }
        contents.segments = segments_in(file, {number, 0, std::string_view::npos});
        if (contents.segments.empty()) {
            contents.fault = path.string() + ": holds no whole record of samples";
        }
    } catch (const InputError& error) {
        contents.fault = error.what();
    }
    return contents;
}

std::vector<std::filesystem::path> names_of(std::span<const HeldSeismogram> held) {
    std::vector<std::filesystem::path> names;
    for (const HeldSeismogram& one : held) {
        const double start = one.head.trace.start;
        names.emplace_back(
            fmt::format("trace {}{}", describe(one.head.channel.code),
                        std::abs(start) < 1e11 ? " of " + format_time(start).substr(0, 19) : ""));
    }
    return names;
}

}  // namespace

std::string station_of(const ChannelCode& code) {
    return code.network.empty() ? code.station : code.network + "." + code.station;
}

bool are_whole(std::span<const double> samples) {
    return std::ranges::none_of(samples, [](double one) { return one > std::floor(one); });
}

double peak_of(std::span<const double> samples) {
    double peak = 0;
    for (const double one : samples) {
        peak = std::isfinite(one) ? std::max(peak, std::abs(one)) : peak;
    }
    return peak;
}

FileIndex::FileIndex(const SeismogramFiles& request, std::vector<HeldSeismogram> held,
                     const ProgressCallback& progress)
    : held_(std::move(held)), files_(names_of(held_)) {
    std::ranges::move(files_within(request.seismograms), std::back_inserter(files_));
    // The headers of this many files are in memory at once. Fewer would leave threads idle.
    constexpr std::size_t batch = 256;
    const std::set<std::filesystem::path> named(request.seismograms.begin(),
                                                request.seismograms.end());
    const std::string& wanted = request.station;
    std::set<std::string> unwanted;
    ProgressCounter counter(progress, "file", static_cast<int>(files_.size()));
    for (std::size_t first = 0; first < files_.size(); first += batch) {
        std::vector<FileContents> read(std::min(batch, files_.size() - first));
        in_parallel(read.size(), [&](std::size_t i) {
            const std::size_t number = first + i;
            const std::filesystem::path& path = files_[number];
            read[i] = number < held_.size() ? contents_of(held_[number], path.string(), number)
                                            : contents_of(path, number, named.contains(path));
            counter.step();
        });
        for (std::size_t i = 0; i < read.size(); ++i) {
            for (FileSegment& segment : read[i].segments) {
                const ChannelCode& code = segment.head.channel.code;
                if (wanted.empty() || wanted == code.station || wanted == station_of(code)) {
                    add(std::move(segment));
                } else {
                    unwanted.insert(station_of(code));
                }
            }
            notes_.add(read[i].notes);
            if (read[i].is_other) {
                others_.push_back({files_[first + i], read[i].fault});
            } else if (!read[i].fault.empty()) {
                unreadable_.push_back({"", "unreadable", read[i].fault});
            }
        }
    }
    if (parts_.empty() && unwanted.empty()) {
        const auto given =
            std::ranges::find_if(others_, [](const OtherFile& one) { return !one.fault.empty(); });
        throw InputError(!unreadable_.empty() ? unreadable_.front().detail
                         : given != others_.end()
                             ? given->fault
                             : "there is no SAC or miniSEED file among the inputs");
    }
    if (!wanted.empty() && parts_.size() != 1) {
        const std::vector<std::string> matching = stations();
        throw InputError(fmt::format(
            "the seismograms are of {}; choose one with `station`",
            first_few(matching.empty() ? unwanted : std::set(matching.begin(), matching.end()))));
    }
    if (!unwanted.empty()) {
        notes_.add("stations", "passed over the seismograms of " + first_few(unwanted));
    }
}

void FileIndex::add(FileSegment segment) {
    std::vector<FilePart>& parts = parts_[station_of(segment.head.channel.code)];
    if (parts.empty() || parts.back().file != segment.file) {
        parts.push_back({segment.file, segment.first_byte, segment.last_byte});
    }
    parts.back().last_byte = std::max(parts.back().last_byte, segment.last_byte);
    if (parts_.size() == 1) {
        segments_.push_back(std::move(segment));
    } else {
        segments_ = std::vector<FileSegment>();
    }
}

std::vector<std::string> FileIndex::stations() const {
    std::vector<std::string> names;
    for (const auto& [name, parts] : parts_) {
        names.push_back(name);
    }
    return names;
}

std::vector<FileSegment> FileIndex::segments_of(const std::string& station) const {
    if (parts_.size() == 1) {
        return segments_;
    }
    const std::vector<FilePart>& parts = parts_of(station);
    std::vector<std::vector<FileSegment>> found(parts.size());
    in_parallel(parts.size(), [&](std::size_t i) {
        const std::size_t number = parts[i].file;
        std::vector<FileSegment> all = number < held_.size()
                                           ? contents_of(held_[number], "", number).segments
                                           : segments_in({files_[number], {}}, parts[i]);
        for (FileSegment& one : all) {
            if (station_of(one.head.channel.code) == station) {
                found[i].push_back(std::move(one));
            }
        }
    });
    std::vector<FileSegment> segments;
    for (std::vector<FileSegment>& own : found) {
        std::ranges::move(own, std::back_inserter(segments));
    }
    if (segments.empty()) {
        throw InputError(files_[parts.front().file].string() + ": has changed during the run");
    }
    return segments;
}

}  // namespace anisopol::detail
