#pragma once

#include "anisopol/io/seismograms.hpp"
#include "text/note_counter.hpp"

namespace anisopol::detail {

/// A run of bytes in one file that holds samples of one channel.
struct FileSegment {
    Seismogram head;  ///< Without samples. An event's time is not a number if the header has none.
    double end = 0;
    bool is_ground_motion = false;
    std::size_t file = 0, first_byte = 0, last_byte = 0;
};

/// Where one station's samples are, among any number of files.
class Archive {
public:
    /// Files that cannot be read become rejections. Throws InputError if no seismogram is left, or
    /// if the station is not settled.
    Archive(const SeismogramFiles& request, std::vector<Rejection>& rejections, NoteCounter& notes,
            const ProgressCallback& progress);

    [[nodiscard]] const std::string& station() const { return station_; }
    /// Sorted by their starts.
    [[nodiscard]] const std::vector<FileSegment>& segments() const { return segments_; }
    [[nodiscard]] const std::filesystem::path& file_of(const FileSegment& segment) const {
        return files_[segment.file];
    }

    [[nodiscard]] std::vector<const FileSegment*> during(Interval times) const;
    /// The samples of a holding that fall within the times.
    [[nodiscard]] std::vector<Trace> load(const FileSegment& segment, Interval times,
                                          NoteCounter& notes) const;

private:
    void choose_station(const std::string& wanted, NoteCounter& notes);
    void choose_channels(const std::string& wanted);

    std::vector<std::filesystem::path> files_;
    std::vector<FileSegment> segments_;
    double longest_ = 0;
    std::string station_;
};

/// What the three channels of one sensor share: `00.BH` for `00.BHZ`.
[[nodiscard]] std::string sensor_of(const ChannelCode& code);

}  // namespace anisopol::detail
