#pragma once

#include "anisopol/inverse/measure.hpp"

// When waves arrive, in seconds after their event.

namespace anisopol::detail {

/// Where to look for the centre of a fundamental mode's train.
[[nodiscard]] Interval train_times(const Path& path, Wave wave, double period,
                                   const MeasureSettings& settings);

/// The same for both waves at every period.
[[nodiscard]] Interval surface_wave_times(const Path& path, const MeasureSettings& settings);

/// Those, with the margins that a fit can use.
[[nodiscard]] Interval signal_times(const Path& path, const MeasureSettings& settings);

/// Before the first P wave.
[[nodiscard]] Interval noise_times(const Path& path, const MeasureSettings& settings);

}  // namespace anisopol::detail
