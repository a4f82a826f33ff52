#include <algorithm>
#include <cmath>
#include <functional>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/orbit.hpp"

namespace anisopol {
namespace {

/// The Love wave's orbit at the station, at one azimuth in degrees.
struct Bearing {
    double azimuth = 0;
    Status status = Status::absent;
    std::optional<Sense> sense = std::nullopt;
    double turning = 0;  ///< Im(Z T*): unlike `love_vertical`, it has no pole.
};

using BearingAt = std::function<Bearing(double azimuth)>;

/// Bisects between two bearings of opposite sense. Gives the bearing at fault if the mode vanishes.
SenseSwitch narrowed(const BearingAt& probe, Bearing before, Bearing after) {
    const double first_gap = std::abs(after.turning - before.turning);
    const Sense sense = after.turning < 0 ? Sense::clockwise : Sense::anticlockwise;
    while (after.azimuth - before.azimuth > 2e-7) {
        const Bearing middle = probe((before.azimuth + after.azimuth) / 2);
        if (!middle.sense) {
            return {Azimuth(Degrees(middle.azimuth)), Sense::linear, false, middle.status};
        }
        ((middle.turning < 0) == (before.turning < 0) ? before : after) = middle;
    }
    const double azimuth = std::round((before.azimuth + after.azimuth) / 2 * 1e6) / 1e6;
    // Through a zero the gap shrinks with the bracket; across a jump it stays.
    const bool is_jump = std::abs(after.turning - before.turning) > 1e-2 * first_gap + 1e-9;
    return {Azimuth(Degrees(azimuth).wrapped(180)), sense, is_jump,
            before.status == Status::ok ? after.status : before.status};
}

/// Neighbours of opposite sense, passing over linear orbits but not over gaps. The bearings span
/// half a turn, after which the sense repeats.
std::vector<std::pair<Bearing, Bearing>> reversals(std::vector<Bearing> bearings) {
    std::erase_if(bearings, [](const Bearing& one) { return one.sense == Sense::linear; });
    std::vector<std::pair<Bearing, Bearing>> pairs;
    for (std::size_t i = 0; i < bearings.size(); ++i) {
        Bearing next = bearings[(i + 1) % bearings.size()];
        next.azimuth += i + 1 == bearings.size() ? 180 : 0;
        if (bearings[i].sense && next.sense && bearings[i].sense != next.sense) {
            pairs.emplace_back(bearings[i], next);
        }
    }
    return pairs;
}

}  // namespace

SenseSwitches love_switches(const ModeSolver& solver, double period, int mode) {
    const BearingAt probe = [&](double azimuth) -> Bearing {
        const auto [status, orbit] =
            orbit_of(solver.find({Wave::love, mode}, period, Azimuth(Degrees(azimuth))));
        if (!orbit) {
            return {azimuth, status};
        }
        return {azimuth, status, orbit->sense,
                (orbit->motion.up * std::conj(orbit->motion.transverse)).imag()};
    };
    std::vector<Bearing> bearings(has_vertical_axis(solver.model()) ? 1 : 180);
    detail::in_parallel(bearings.size(),
                        [&](std::size_t i) { bearings[i] = probe(static_cast<double>(i) + 0.5); });
    const std::vector<std::pair<Bearing, Bearing>> pairs = reversals(bearings);
    std::vector<SenseSwitch> found(pairs.size());
    detail::in_parallel(pairs.size(), [&](std::size_t i) {
        found[i] = narrowed(probe, pairs[i].first, pairs[i].second);
    });

    SenseSwitches result;
    for (const Bearing& bearing : bearings) {
        result.status = bearing.sense ? result.status : bearing.status;
    }
    for (SenseSwitch one : found) {
        if (one.after == Sense::linear) {
            result.status = one.status;
            continue;
        }
        result.switches.push_back(one);
        one.azimuth = Azimuth(one.azimuth.backazimuth());
        result.switches.push_back(one);
    }
    std::ranges::sort(result.switches, {},
                      [](const SenseSwitch& one) { return one.azimuth.angle().value(); });
    return result;
}

}  // namespace anisopol
