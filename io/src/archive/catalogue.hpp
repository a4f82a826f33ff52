#pragma once

#include "archive/archive.hpp"

namespace anisopol::detail {

/// Whether two solutions are of one earthquake, as two agencies or a centroid might give it.
[[nodiscard]] bool are_one_event(const Event& first, const Event& second);

/// The events of the files, or without any those of the SAC headers: sorted by time, each once and
/// with a name of its own. Events that only the headers have become rejections.
[[nodiscard]] std::vector<Event> gather_events(std::span<const std::filesystem::path> paths,
                                               const Archive& archive,
                                               std::vector<Rejection>& rejections,
                                               Remarks& remarks);

}  // namespace anisopol::detail
