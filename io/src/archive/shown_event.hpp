#pragma once

#include <span>

#include "archive/record_builder.hpp"

namespace anisopol::detail {

/// Throws InputError if `files.shown_event` names none of the events.
void check_shown_event(const SeismogramFiles& files, std::span<const Event> events);

/// Reads that event's record again, from the sensor that was measured. Nothing if none is wanted.
[[nodiscard]] std::optional<ShownEvent> show_event(const SeismogramFiles& files,
                                                   std::span<const Event> events,
                                                   const RecordBuilder& builder,
                                                   const StationMeasurements& result);

}  // namespace anisopol::detail
