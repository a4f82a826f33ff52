#include "anisopol/forward/travel_times.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

#include "anisopol/forward/detail/ak135.hpp"
#include "anisopol/forward/error.hpp"

// A ray keeps its parameter p = r sin i / v, in s/rad. In a shell where η = r/v is a power k of r,
// it covers the angle [acos(p/η)]/k and takes the time [√(η² − p²)]/k (Bullen's law). The shells of
// ak135 are thin enough for that to match its linear speeds to a hundredth of a second.

namespace anisopol {
namespace {

constexpr double ak135_radius = 6371;
constexpr double deepest_source = 800;
constexpr double shallowest_turn = 1000;
/// Between this many rays of a phase, a time is good to a millisecond.
constexpr int ray_count = 300;

struct RayShell {
    double top, bottom;   ///< km
    double upper, lower;  ///< η at each.
    double power;
};

template <class Knots>
std::vector<RayShell> ray_shells(const Knots& knots, std::size_t speed) {
    std::vector<RayShell> shells;
    for (std::size_t i = 1; i < knots.size(); ++i) {
        const double outer = ak135_radius - knots[i - 1][0];
        const double inner = ak135_radius - knots[i][0];
        const double upper = outer / knots[i - 1][speed];
        const double lower = inner / knots[i][speed];
        if (inner < outer) {
            shells.push_back({knots[i - 1][0], knots[i][0], upper, lower,
                              std::log(upper / lower) / std::log(outer / inner)});
        }
    }
    return shells;
}

/// An angle in radians, and the delay time τ = time − p × angle.
using RayLeg = Eigen::Vector2d;

/// Down through a shell, or to where the ray turns in it.
RayLeg leg_through(const RayShell& shell, double p) {
    const auto to_turn = [&](double eta) {
        const double angle = std::acos(std::min(1.0, p / eta));
        return RayLeg(angle, eta * std::sin(angle) - p * angle);
    };
    return (to_turn(shell.upper) - to_turn(shell.lower)) / shell.power;
}

RayLeg leg_through(const std::vector<RayShell>& shells, double p) {
    RayLeg sum = RayLeg::Zero();
    for (const RayShell& shell : shells) {
        sum += leg_through(shell, p);
    }
    return sum;
}

/// A fan of the rays of one phase, for a source at the surface and at the base of each shell.
class RayFan {
public:
    explicit RayFan(int core_legs) : mantle_(ray_shells(detail::ak135_mantle, 2)) {
        const std::vector<RayShell> core = ray_shells(detail::ak135_outer_core, 1);
        const double most = core_legs > 0 ? core.front().upper : shell_at(shallowest_turn)->upper;
        const double least = core_legs > 0 ? core.back().lower : mantle_.back().lower;
        for (int i = 0; i < ray_count; ++i) {
            // The angle changes fastest at the ends, so the rays crowd there.
            const double p =
                std::lerp(most, least, (1 - Degrees(180.0 * i / (ray_count - 1)).cos()) / 2);
            Ray& ray = rays_.emplace_back(Ray{p, {2 * leg_through(mantle_, p)}});
            ray.legs[0] +=
                core_legs > 0 ? RayLeg(2 * core_legs * leg_through(core, p)) : RayLeg::Zero();
            for (auto shell = mantle_.begin(); shell->top <= deepest_source; ++shell) {
                ray.legs.emplace_back(ray.legs.back() - leg_through(*shell, p));
            }
        }
    }

    /// With `diffracts`, the last ray goes on along the core.
    [[nodiscard]] std::optional<Arrival> first(double angle, double depth, bool diffracts) const {
        const auto shell = shell_at(depth);
        const auto place = static_cast<std::size_t>(shell - mantle_.begin());
        const double share = (depth - shell->top) / (shell->bottom - shell->top);
        const auto leg_of = [&](const Ray& ray) -> RayLeg {
            return (1 - share) * ray.legs[place] + share * ray.legs[place + 1];
        };
        std::optional<Arrival> earliest;
        const auto offer = [&](double p, double delay) {
            if (!earliest || delay + p * angle < earliest->time) {
                earliest = {delay + p * angle, p / ak135_radius};
            }
        };
        RayLeg before = leg_of(rays_[0]);
        for (std::size_t i = 1; i < rays_.size(); ++i) {
            const RayLeg after = leg_of(rays_[i]);
            if ((before[0] < angle) != (after[0] < angle)) {
                const double between = (angle - before[0]) / (after[0] - before[0]);
                const double p = std::lerp(rays_[i - 1].p, rays_[i].p, between);
                // The slope of τ is minus the angle.
                offer(p, before[1] - (p - rays_[i - 1].p) * (before[0] + angle) / 2);
            }
            before = after;
        }
        if (diffracts && angle >= before[0]) {
            offer(rays_.back().p, before[1]);
        }
        return earliest;
    }

private:
    struct Ray {
        double p;
        std::vector<RayLeg> legs;
    };

    [[nodiscard]] std::vector<RayShell>::const_iterator shell_at(double depth) const {
        return std::ranges::upper_bound(mantle_, depth, {}, &RayShell::bottom);
    }

    std::vector<RayShell> mantle_;
    std::vector<Ray> rays_;
};

}  // namespace

std::string_view name(ShearPhase phase) {
    constexpr std::array names{"SKS", "SKKS", "S"};
    return names.at(static_cast<std::size_t>(phase));
}

std::optional<Arrival> arrival_of(ShearPhase phase, Degrees distance, double depth) {
    if (!(depth >= 0 && depth <= deepest_source)) {
        throw InputError(fmt::format("depth is {:g}; it must be from 0 to 800 km", depth));
    }
    static const std::array fans{RayFan(1), RayFan(2), RayFan(0)};
    return fans.at(static_cast<std::size_t>(phase))
        .first(distance.radians(), depth, phase == ShearPhase::S);
}

}  // namespace anisopol
