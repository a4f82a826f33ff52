#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/measure.hpp"
#include "anisopol/inverse/sensor.hpp"

namespace anisopol {

struct SynthesisSettings {
    Location station{Degrees(45), Degrees(10)};
    Interval band{10, 200};  ///< The periods, in s, between which the source is not tapered.
    double interval = 1;     ///< Between samples, in s.
    double noise = 0;        ///< Its rms on each channel, over the peak of the Rayleigh wave's Z.
    Degrees turn = {};       ///< The azimuth of the first horizontal, as the metadata state it.
    Sensor sensor = {};      ///< Faults that the metadata do not state.
    std::uint64_t seed = 1;
};

/// One event a day, evenly round the compass, at random distances within a range of degrees.
[[nodiscard]] std::vector<Event> synthetic_events(int count, Interval distance,
                                                  const SynthesisSettings& settings = {});

/// The fundamental Love and Rayleigh trains of an event, of like size. They disperse as in the
/// model's azimuthal average, and move the station as in the exact theory. There are no overtones
/// or body waves. The channels start at different fractions of a sample. Throws InputError if the
/// model lacks either mode within the band.
[[nodiscard]] Record synthesise(const Model& model, const Event& event,
                                const SynthesisSettings& settings = {});

}  // namespace anisopol
