#pragma once

#include "archive/archive.hpp"

namespace anisopol::detail {

/// The parts of one channel.
using Holdings = std::vector<const FileSegment*>;

/// The channels of each sensor that has samples within the times. The best sensor comes first.
[[nodiscard]] std::vector<std::vector<Holdings>> ranked_sensors(const Archive& archive,
                                                                const Event& event, Interval times);

}  // namespace anisopol::detail
