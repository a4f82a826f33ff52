#pragma once

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/observables.hpp"

namespace anisopol {

/// How a three-component sensor differs from what its metadata say.
struct Sensor {
    Degrees misorientation = {};  ///< Its "north" points this far clockwise from true north.
    Degrees tilt_north = {};      ///< Its "up" leans this far toward north,
    Degrees tilt_east = {};       ///< and this far toward east.
    double gain = 1;              ///< Of the vertical, over that of the horizontals.
};

/// What the sensor records of the ground's motion in a wave of the given azimuth.
[[nodiscard]] Motion recorded(const Motion& ground, Azimuth azimuth, const Sensor& sensor);

}  // namespace anisopol
