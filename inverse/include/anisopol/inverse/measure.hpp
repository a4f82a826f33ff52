#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/inverse/data.hpp"
#include "anisopol/inverse/record.hpp"

// docs/measuring.md gives the method, and defines the measures of quality.

namespace anisopol {

struct Interval {
    double low = 0, high = 0;
};

struct MeasureSettings {
    std::vector<double> periods = {};  ///< s
    Interval distance{20, 150};        ///< Degrees of arc.
    double max_depth = 100;            ///< km
    double min_snr = 5;
    double max_misfit = 0.3;
    double max_sigma = 0.1;  ///< Twice this for `rayleigh_hv` and `rayleigh_tilt`.
    /// The largest predicted amplitude of another event's waves, over that of this one's.
    double max_overlap = 0.3;
    /// Where to look for both trains, in km/s. By default this follows the wave and the period.
    std::optional<Interval> group_velocity = std::nullopt;
    /// A known error of the metadata, which is taken out: see `Sensor::misorientation`.
    Degrees misorientation = {};
};

/// Throws InputError, naming the setting and the rule, for one that cannot be used.
void validate(const MeasureSettings& settings);

/// Something that was not measured, and why.
struct Rejection {
    std::string event;                            ///< Empty for a file that cannot be read.
    std::string reason;                           ///< One word, listed in docs/measuring.md.
    std::string detail;                           ///< For a person to read.
    std::optional<double> period = std::nullopt;  ///< Nothing for every period.
    std::vector<Observable> observables = {};     ///< Empty for every observable.
};

/// The angle by which the sensor seems turned, in the sense of `Sensor::misorientation`.
struct Misorientation {
    Degrees angle, sigma;
    int events = 1;
};

struct EventMeasurements {
    std::vector<Measurement> measurements = {};
    std::vector<Rejection> rejections = {};
    Azimuth azimuth = {};
    /// From the direction of the Rayleigh wave's motion, at every period where it is clear.
    std::optional<Misorientation> misorientation = std::nullopt;
};

/// Why an event cannot serve whatever its record holds: its distance or depth, or the waves of
/// another event in `catalogue`, which must be sorted by time and may hold this one.
[[nodiscard]] std::optional<Rejection> screen_event(const Event& event, const Location& station,
                                                    std::span<const Event> catalogue,
                                                    const MeasureSettings& settings);

/// The times that `measure_event` can use. A record may be shorter.
[[nodiscard]] Interval useful_times(const Event& event, const Location& station,
                                    const MeasureSettings& settings);

/// The eight polarization observables of the fundamental modes, from a joint fit of the Love and
/// Rayleigh trains. Each observable at each period is either measured or in one rejection, as is a
/// record with a fault. Throws InputError only for bad settings or coordinates.
[[nodiscard]] EventMeasurements measure_event(const Record& record,
                                              const MeasureSettings& settings);

/// The mean over azimuth, so that a fabric does not pass for a turned sensor. It leaves out events
/// over 45° from the consensus. Nothing if no event has a clear Rayleigh wave.
[[nodiscard]] std::optional<Misorientation> estimate_misorientation(
    std::span<const EventMeasurements> events);

}  // namespace anisopol
