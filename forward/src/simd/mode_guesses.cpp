#include "simd/mode_guesses.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace anisopol::detail {
namespace {

/// Over a larger ratio of periods, the shear speed of the model is the better guess.
constexpr double widest_period_ratio = 3;

/// Enough for the directions of one period in a usual grid, and quick to search.
constexpr std::size_t recent_count = 40;

/// ln(a/b), to a few digits where that is small, and without the cost of a logarithm.
double log_ratio(double a, double b) {
    const double x = (a - b) / (a + b);
    return 2 * x * (1 + x * x * (1.0 / 3 + x * x / 5));
}

}  // namespace

// The slope is extrapolated, and then integrated. It leaves out the dispersion of the moduli, so
// what it missed over the last interval is added.
double ModeGuesses::Track::speed_at(double period) const {
    const double x = log_ratio(period, last[0].period);
    double rise = last[0].slope * x;
    if (size > 1 && last[1].period < last[0].period) {
        const double h = log_ratio(last[0].period, last[1].period);
        const double bend = (last[0].slope - last[1].slope) / h;
        double twist = 0;
        if (size > 2 && last[2].period < last[1].period) {
            const double g = log_ratio(last[1].period, last[2].period);
            twist = (bend - (last[1].slope - last[2].slope) / g) / (h + g);
        }
        const double missed = log_ratio(last[0].speed, last[1].speed) / h -
                              (last[0].slope + last[1].slope) / 2 + twist * h * h / 6;
        const double correction = x * (missed + x * (bend / 2 + twist * (h / 2 + x / 3)));
        // A large one means that branches have crossed.
        rise += std::abs(correction) < x * (0.02 + x / 2) ? correction : 0;
    }
    return last[0].speed * std::exp(std::min(rise, 0.3));
}

LaneGoal ModeGuesses::guess(double period, double direction) const {
    const auto own = tracks_.find(direction);
    if (own != tracks_.end() && period < widest_period_ratio * own->second.last[0].period) {
        const Track& track = own->second;
        const bool has_neighbour = !recent_.empty() && recent_.back().period == period;
        return {.speed = track.speed_at(period) * (has_neighbour ? recent_.back().miss : 1),
                .uncertainty = 0.003 + 0.1 * std::pow(period / track.last[0].period - 1, 2),
                .surface = track.last[0].surface};
    }
    const Solved* nearest = nullptr;
    double least = widest_period_ratio;
    for (const Solved& one : recent_) {
        const double turn = std::abs(direction - one.direction);
        const double distance = period / one.period + turn / 100;
        nearest = distance < least ? &one : nearest;
        least = std::min(least, distance);
    }
    if (nearest == nullptr) {
        return {};
    }
    return {.speed = Track{{*nearest}, 1}.speed_at(period),
            .uncertainty = 0.01,
            .surface = nearest->surface};
}

void ModeGuesses::remember(double period, double direction, const LaneMode& mode) {
    if (mode.outcome == LaneMode::Outcome::unknown) {
        return;
    }
    Solved solved{period, direction, HUGE_VAL};
    Track& track = tracks_[direction];
    if (mode.is_found()) {
        const double omega = 2 * std::numbers::pi / period;
        solved.speed = omega / mode.wavenumber;
        solved.slope = solved.speed * 2 * omega * mode.inertia / mode.flux - 1;
        solved.surface = mode.surface.normalized();
    }
    if (!mode.is_found() || std::isinf(track.last[0].speed)) {
        track.size = 0;
    }
    if (track.size > 0 && !recent_.empty() && recent_.back().direction != direction) {
        solved.miss = solved.speed / track.speed_at(period);
    }
    track.last = {solved, track.last[0], track.last[1]};
    track.size = std::min(track.size + 1, 3);
    if (recent_.size() == 2 * recent_count) {
        recent_.erase(recent_.begin(), recent_.begin() + recent_count);
    }
    recent_.push_back(solved);
}

}  // namespace anisopol::detail
