#pragma once

#include <variant>

#include "archive.hpp"

namespace anisopol::detail {

/// Brings an event's samples and metadata together. Safe to share between threads.
class RecordBuilder {
public:
    /// Throws InputError if the metadata cannot be read, or nothing says where the station is.
    RecordBuilder(const Archive& archive, std::span<const std::filesystem::path> stations,
                  Remarks& remarks);

    /// Where the station was at a time, or at the nearest that is known.
    [[nodiscard]] Location station_at(double time) const;

    /// The record of each sensor that has samples within the times, best first, or why it has none.
    /// Samples are read only when a candidate is called.
    using Candidate = std::function<std::variant<Record, Rejection>(Remarks&)>;
    [[nodiscard]] std::vector<Candidate> candidates(const Event& event, Interval times) const;

private:
    using Holdings = std::vector<const Holding*>;

    /// What the metadata files say of a channel at a time.
    [[nodiscard]] ChannelEpoch listed(const ChannelCode& code, double time) const;
    [[nodiscard]] std::optional<Channel> channel_of(const Holding& holding, const Event& event,
                                                    Remarks& remarks) const;
    [[nodiscard]] std::variant<Record, Rejection> build(const Event& event, Interval times,
                                                        const std::vector<Holdings>& channels,
                                                        Remarks& remarks) const;
    void compare_headers(const Holding& holding, const Record& record, Remarks& remarks) const;

    const Archive& archive_;
    std::vector<ChannelEpoch> epochs_;
};

}  // namespace anisopol::detail
