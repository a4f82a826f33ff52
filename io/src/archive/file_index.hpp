#pragma once

#include <map>

#include "seismograms/waveform_formats.hpp"
#include "text/note_counter.hpp"

namespace anisopol::detail {

/// A run of bytes in one file that holds samples of one channel, in one version.
struct FileSegment {
    Seismogram head;  ///< Without samples. An event's time is not a number if the header has none.
    double end = 0;
    SampleOrigin origin;
    /// Of a few of the samples, which is enough to tell counts from metres.
    bool is_whole = true;
    double peak = 0;
    std::optional<LeapStep> leap = std::nullopt;  ///< One that a record announces.
    std::size_t file = 0, first_byte = 0, last_byte = 0;
};

/// The bytes of a file between which all of one station's samples lie.
struct FilePart {
    std::size_t file = 0, first_byte = 0, last_byte = 0;
};

/// Which files hold which station's seismograms. Of several stations it keeps only that, and reads
/// a station's headers again when they are wanted. Each seismogram in memory counts as a file,
/// whose path only names it in messages.
class FileIndex {
public:
    /// Throws InputError if there is no seismogram, or none of the station that is asked for.
    FileIndex(const SeismogramFiles& request, std::vector<HeldSeismogram> held,
              const ProgressCallback& progress);

    /// Sorted. Only one, if the request names it.
    [[nodiscard]] std::vector<std::string> stations() const;
    [[nodiscard]] const std::filesystem::path& file(std::size_t number) const {
        return files_[number];
    }
    /// Null for a file on disk.
    [[nodiscard]] const HeldSeismogram* held(std::size_t number) const {
        return number < held_.size() ? &held_[number] : nullptr;
    }
    [[nodiscard]] bool has_held() const { return !held_.empty(); }
    [[nodiscard]] const std::vector<FilePart>& parts_of(const std::string& station) const {
        return parts_.at(station);
    }
    /// Throws InputError if a file can no longer be read.
    [[nodiscard]] std::vector<FileSegment> segments_of(const std::string& station) const;

    /// A file that is not a seismogram, and may be metadata.
    struct OtherFile {
        std::filesystem::path path;
        std::string fault;  ///< Empty, unless the request names the file itself.
    };
    [[nodiscard]] const std::vector<OtherFile>& others() const { return others_; }
    [[nodiscard]] const std::vector<Rejection>& unreadable() const { return unreadable_; }
    [[nodiscard]] const NoteCounter& notes() const { return notes_; }

private:
    void add(FileSegment segment);

    std::vector<HeldSeismogram> held_;
    std::vector<std::filesystem::path> files_;  ///< The names of those held come first.
    std::map<std::string, std::vector<FilePart>> parts_;
    std::vector<FileSegment> segments_;  ///< Empty once there is a second station.
    std::vector<OtherFile> others_;
    std::vector<Rejection> unreadable_;
    NoteCounter notes_;
};

/// `CH.GIMEL`
[[nodiscard]] std::string station_of(const ChannelCode& code);

/// Whether every sample is a whole number, as counts are.
[[nodiscard]] bool are_whole(std::span<const double> samples);
/// The largest size of a sample that is a number.
[[nodiscard]] double peak_of(std::span<const double> samples);

}  // namespace anisopol::detail
