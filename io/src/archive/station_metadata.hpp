#pragma once

#include "archive/archive.hpp"

namespace anisopol::detail {

/// What is known of a station, from its metadata files and else from the seismograms' headers.
class StationMetadata {
public:
    /// Throws InputError if the metadata cannot be read, or nothing says where the station is.
    StationMetadata(const Archive& archive, std::span<const std::filesystem::path> stations,
                    NoteCounter& notes);

    /// Where the station was at a time, or at the nearest that is known.
    [[nodiscard]] Location station_at(double time) const;

    /// A holding's channel at an event, without samples. Nothing if its orientation is unknown.
    [[nodiscard]] std::optional<Channel> channel_of(const FileSegment& segment, const Event& event,
                                                    NoteCounter& notes) const;

private:
    /// What the metadata files say of a channel at a time.
    [[nodiscard]] ChannelEpoch listed(const ChannelCode& code, double time) const;

    const Archive& archive_;
    std::vector<ChannelEpoch> epochs_;
};

}  // namespace anisopol::detail
