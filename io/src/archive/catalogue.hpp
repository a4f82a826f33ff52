#pragma once

#include "anisopol/inverse/station.hpp"
#include "archive/archive.hpp"

namespace anisopol::detail {

/// The events of the files, or without any those of the SAC headers: sorted by time, each once and
/// with a name of its own. Events that only the headers have become rejections.
[[nodiscard]] std::vector<Event> gather_events(std::span<const std::filesystem::path> paths,
                                               const Archive& archive,
                                               std::vector<Rejection>& rejections,
                                               NoteCounter& notes);

}  // namespace anisopol::detail
