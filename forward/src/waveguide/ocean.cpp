#include "waveguide/ocean.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace anisopol::detail {
namespace {

/// G(x) = √x cot √x and its first two derivatives.
struct Cotangent {
    double value, slope, curvature;
};

Cotangent cotangent(double x) {
    if (std::abs(x) < 0.01) {
        constexpr std::array series{1.0,        -1.0 / 3,    -1.0 / 45,
                                    -2.0 / 945, -1.0 / 4725, -2.0 / 93555};
        Cotangent sum{};
        for (auto term = series.rbegin(); term != series.rend(); ++term) {
            sum = {sum.value * x + *term, sum.slope * x + sum.value,
                   sum.curvature * x + 2 * sum.slope};
        }
        return sum;
    }
    const double root = std::sqrt(std::abs(x));
    const double value = root / (x > 0 ? std::tan(root) : std::tanh(root));
    const double slope = (value - x - value * value) / (2 * x);
    return {value, slope, -(1 + slope + 2 * value * slope) / (2 * x)};
}

}  // namespace

OceanLoad ocean_load(const WaveFrameModel& medium, double wavenumber) {
    const std::optional<Ocean>& ocean = medium.profile().model().ocean;
    if (!ocean || medium.system() == System::love) {
        return {};
    }
    const double h = ocean->thickness;
    const double omega = medium.omega();
    const Curvature floor = medium.profile().curvature(0);
    const double x_k_k = -2 * std::pow(h * medium.profile().curvature(-h / 2).stretch, 2);
    const double x_k = x_k_k * wavenumber;
    const double x_omega = 2 * omega * std::pow(h / ocean->speed, 2);
    const double x = (x_omega * omega + x_k * wavenumber) / 2;  // (νh)²

    const Cotangent g = cotangent(x);
    const double divisor = g.value + h * floor.inverse_radius;
    const double f = -floor.weight * ocean->density * h / divisor;
    const double f_x = -f * g.slope / divisor;
    const double f_x_x = -(f * g.curvature + 2 * f_x * g.slope) / divisor;
    const double half_waves = std::sqrt(std::max(x, 0.0)) / std::numbers::pi;
    return {.value = omega * omega * f,
            .by_k = omega * omega * f_x * x_k,
            .by_k_k = omega * omega * (f_x_x * x_k * x_k + f_x * x_k_k),
            .by_omega = omega * (2 * f + omega * f_x * x_omega),
            .by_k_omega = omega * x_k * (2 * f_x + omega * f_x_x * x_omega),
            .poles = static_cast<int>(std::min(half_waves, 1e9)) + (divisor < 0 ? 1 : 0)};
}

}  // namespace anisopol::detail
