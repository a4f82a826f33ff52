#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <vector>

#include "anisopol/inverse/measure.hpp"

// What `measure_event` fits, turned back into seismograms to be looked at.

namespace anisopol {

/// Evenly spaced samples, with a column for each of R, T and Z.
struct Waveforms {
    double start = 0;     ///< s after the event
    double interval = 1;  ///< s
    Eigen::MatrixX3d samples = {};
};

/// The band of one period. All three share their times, their filter and an arbitrary unit.
struct FittedTrains {
    double period = 0;
    Waveforms observed, love, rayleigh;
    double love_arrival = 0, rayleigh_arrival = 0;  ///< Group times, in s after the event.
};

struct EventTrains {
    Path path;
    /// In the units of the steepest channel, filtered to the periods of the settings.
    Waveforms seismograms;
    std::vector<FittedTrains> bands = {};
};

/// Fits `periods` as `measure_event` does with these settings, which must list them. It gives a
/// train whether or not that would be kept, and leaves out a period that the record cannot serve.
/// Nothing for a record with a fault. Throws InputError only for bad settings or coordinates.
[[nodiscard]] std::optional<EventTrains> fit_trains(const Record& record,
                                                    const MeasureSettings& settings,
                                                    std::span<const double> periods);

}  // namespace anisopol
