#pragma once

#include <Eigen/Core>
#include <optional>
#include <string_view>
#include <vector>

#include "anisopol/forward/modes.hpp"

// The ellipse that a particle follows in one mode. Vectors are radial, transverse, up. Each wave
// has its own vertical plane: along the path for Rayleigh waves, and across it for Love waves.

namespace anisopol {

/// The sense of rotation in the wave's own plane.
enum class Sense {
    linear,         ///< The ellipse there is thinner than 1e-9 of its length.
    retrograde,     ///< Rayleigh: at the top of the orbit the particle moves back to the source.
    prograde,       ///< Rayleigh
    clockwise,      ///< Love, looking the way that it travels: `love_vertical` is negative.
    anticlockwise,  ///< Love
};

[[nodiscard]] std::string_view name(Sense sense);

struct Orbit {
    Motion motion;
    /// Semi-axes. `major` points up (Rayleigh) or along T (Love), and the particle reaches `minor`
    /// a quarter period after it. A circle has no distinct axes, and then any pair is given.
    Eigen::Vector3d major, minor;
    /// How far the ellipse is turned within the wave's own plane, from −45° to 45°. Positive when
    /// its upright axis leans forward (Rayleigh), or its level axis rises toward T (Love).
    Degrees tilt;
    /// From 0° to 90°, between the wave's own plane and the plane of the orbit (Rayleigh) or its
    /// major axis (Love, whose orbit is too thin to fix a plane; and any linear orbit).
    Degrees out_of_plane;
    Sense sense = Sense::linear;

    /// The displacement when ωt is `phase`.
    [[nodiscard]] Eigen::Vector3d at(Degrees phase) const;
};

/// Throws InputError unless the motion is finite and not zero.
[[nodiscard]] Orbit orbit_of(const Motion& motion, Wave wave);

struct ModeOrbit {
    Status status = Status::absent;
    /// Nothing unless the status is `ok` or `mixed`; nor where the mode has decayed with depth to
    /// under a thousandth, for there the solver does not resolve the orbit's shape.
    std::optional<Orbit> orbit = std::nullopt;
};

/// The orbit at a depth in km, scaled so that the station's has a major semi-axis of 1. At phase 0
/// the station is at its highest (Rayleigh) or farthest along T (Love).
/// Throws InputError for a negative depth.
[[nodiscard]] ModeOrbit orbit_of(const Mode& mode, double depth = 0);

/// An azimuth at which the Love wave's sense of rotation reverses (Tanimoto 2004, section 4).
struct SenseSwitch {
    Azimuth azimuth;
    Sense after = Sense::linear;  ///< At slightly larger azimuths.
    /// The orbit does not flatten here, but leaps: the name "Love" passes to another branch.
    bool is_jump = false;
    Status status = Status::ok;
};

struct SenseSwitches {
    std::vector<SenseSwitch> switches;  ///< In order, from 0° up to 360°.
    /// `ok`, or why the mode has no polarization at some azimuths, which could not be searched.
    Status status = Status::ok;
};

/// The switches at the station, to 1e-6°. Two that are under a degree apart may be missed.
/// Works in parallel.
[[nodiscard]] SenseSwitches love_switches(const ModeSolver& solver, double period, int mode = 0);

/// Derivatives per GPa of each c_ij, changed evenly through one layer at fixed period and density.
/// c_ij and c_ji are one constant, and both entries hold its derivative. One matrix a layer.
using ByLayer = std::vector<Stiffness>;

/// How a mode's velocity and its orbit at the station respond to the 21 constants (Momoi 1991).
/// The constants are in north, east and down, which are Momoi's axes at azimuth 0.
struct OrbitSensitivity {
    struct Entry {
        Observable observable;
        Prediction prediction;
        ByLayer derivative;  ///< Zero if the prediction has no value.
    };
    std::vector<Entry> observables;  ///< All six of the wave.
    Prediction tilt;                 ///< `Orbit::tilt`, in degrees.
    ByLayer tilt_derivative;
};

[[nodiscard]] OrbitSensitivity orbit_sensitivity(const ModeSolver& solver, ModeName name,
                                                 double period, Azimuth azimuth = {});

}  // namespace anisopol
