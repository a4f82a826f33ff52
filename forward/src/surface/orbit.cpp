#include "anisopol/forward/orbit.hpp"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol {
namespace {

/// The components of a motion, by their part in one wave's orbit.
struct OrbitFrame {
    int main;  ///< In the wave's own plane, and the divisor of its ratios.
    int side;  ///< The other one in that plane.
    int out;
};

OrbitFrame orbit_frame(Wave wave) {
    return wave == Wave::love ? OrbitFrame{1, 2, 0} : OrbitFrame{2, 0, 1};
}

Eigen::Vector3cd as_vector(const Motion& motion) {
    return {motion.radial, motion.transverse, motion.up};
}

constexpr double thinnest_orbit = 1e-9;

/// `turning` is Im(side × main*) of a motion of unit length.
Sense sense_of(double turning, Wave wave) {
    if (std::abs(turning) < thinnest_orbit) {
        return Sense::linear;
    }
    if (wave == Wave::love) {
        return turning < 0 ? Sense::clockwise : Sense::anticlockwise;
    }
    return turning < 0 ? Sense::retrograde : Sense::prograde;
}

Degrees out_of_plane(const Orbit& orbit, Wave wave) {
    const auto [main, side, out] = orbit_frame(wave);
    const Eigen::Vector3d& major = orbit.major;
    if (wave == Wave::love || orbit.minor.norm() < thinnest_orbit * major.norm()) {
        return Degrees::from_radians(
            std::atan2(std::abs(major[out]), std::hypot(major[main], major[side])));
    }
    const Eigen::Vector3d normal = major.cross(orbit.minor);
    return Degrees::from_radians(
        std::atan2(std::hypot(normal[main], normal[side]), std::abs(normal[out])));
}

/// The mesh ends where a mode has decayed by e¹², and that end bends the last of it.
bool has_faded(const Mode& mode, double depth) {
    const auto size = [&](double at) { return as_vector(mode.motion(at)).norm(); };
    const double middle = mode.depth_holding(0.5);
    // Below this share of its size higher up, the orbit of a mode no longer matters.
    constexpr double faded = 1e-3;
    return size(depth) == 0 ||
           (depth > middle && size(depth) < faded * std::max(size(0), size(middle)));
}

}  // namespace

std::string_view name(Sense sense) {
    constexpr std::array names{"linear", "retrograde", "prograde", "clockwise", "anticlockwise"};
    return names.at(static_cast<std::size_t>(sense));
}

Eigen::Vector3d Orbit::at(Degrees phase) const {
    const Eigen::Vector3cd u = as_vector(motion);
    return u.real() * phase.cos() + u.imag() * phase.sin();
}

Orbit orbit_of(const Motion& motion, Wave wave) {
    const Eigen::Vector3cd u = as_vector(motion);
    if (!(u.norm() > 0 && std::isfinite(u.norm()))) {
        throw InputError(
            fmt::format("the motion's size is {}; it must be finite and not zero", u.norm()));
    }
    const OrbitFrame frame = orbit_frame(wave);
    // The phase that makes u·u real and positive makes the real and imaginary parts perpendicular.
    Eigen::Vector3cd axes = u * std::polar(1.0, -std::arg(u.cwiseProduct(u).sum()) / 2);
    axes *= axes[frame.main].real() < 0 ? -1 : 1;
    const std::complex<double> cross = u[frame.side] * std::conj(u[frame.main]);
    const double excess = std::norm(u[frame.main]) - std::norm(u[frame.side]);
    const double twice_tilt = std::atan2((excess < 0 ? -2 : 2) * cross.real(), std::abs(excess));
    Orbit orbit{motion,      axes.real(),
                axes.imag(), Degrees::from_radians(twice_tilt / 2),
                {},          sense_of(cross.imag() / u.squaredNorm(), wave)};
    orbit.out_of_plane = out_of_plane(orbit, wave);
    return orbit;
}

ModeOrbit orbit_of(const Mode& mode, double depth) {
    if (!mode.exists()) {
        return {mode.status()};
    }
    const Motion motion = mode.motion(depth);
    const Wave wave = mode.transverse_share() > 0.5 ? Wave::love : Wave::rayleigh;
    const Prediction ratio =
        mode.observe(wave == Wave::love ? Observable::love_vertical : Observable::rayleigh_hv);
    if (!ratio.value || has_faded(mode, depth)) {
        return {ratio.status};
    }
    const double size = orbit_of(mode.motion(), wave).major.norm();
    return {ratio.status,
            orbit_of({motion.radial / size, motion.transverse / size, motion.up / size}, wave)};
}

}  // namespace anisopol
