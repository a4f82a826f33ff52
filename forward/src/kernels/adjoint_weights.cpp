#include "kernels/adjoint_weights.hpp"

#include <cmath>

namespace anisopol::detail {

double phase_velocity(const BranchPoint& mode) {
    return mode.medium.omega() / mode.medium.travelling_wavenumber(mode.wavenumber);
}

double group_velocity(const BranchPoint& mode, double wavenumber_rate) {
    return mode.medium.travelling_wavenumber(mode.wavenumber) / (mode.wavenumber * wavenumber_rate);
}

// δk = −u* δF u / flux, and the travelling wavenumber ν changes by (k/ν) δk.
AdjointWeights phase_velocity_weights(const BranchPoint& mode) {
    const double travelling = mode.medium.travelling_wavenumber(mode.wavenumber);
    return {.of_mode =
                -phase_velocity(mode) * mode.wavenumber / (travelling * travelling * mode.flux)};
}

// The change of the group slowness is the derivative of δν with respect to ω along the branch.
AdjointWeights group_velocity_weights(const BranchPoint& mode, double wavenumber_rate,
                                      double flux_rate) {
    const double travelling = mode.medium.travelling_wavenumber(mode.wavenumber);
    const double ratio = mode.wavenumber / travelling;
    const double ratio_rate = wavenumber_rate * (1 - ratio * ratio) / travelling;
    const double factor = -std::pow(group_velocity(mode, wavenumber_rate), 2) / mode.flux;
    return {.of_response = 2 * factor * ratio,
            .of_mode = factor * (ratio_rate - ratio * flux_rate / mode.flux),
            .by_k = factor * ratio * wavenumber_rate,
            .by_omega = factor * ratio};
}

AdjointWeights ratio_weights(const Ratio& ratio) {
    const auto motion_per_unknown = [](Component component) {
        return component == Component::up ? std::complex(0.0, 1.0) : 1;
    };
    return {.of_response = std::conj(ratio.factor * motion_per_unknown(ratio.numerator)) *
                           motion_per_unknown(ratio.denominator)};
}

Displacement ratio_load(const Ratio& ratio, const Displacement& surface) {
    const auto above = static_cast<int>(ratio.numerator);
    const auto below = static_cast<int>(ratio.denominator);
    Displacement load = Displacement::Zero();
    load[above] = surface[below] / std::norm(surface[below]);
    load[below] = -load[above] * load[above] * std::conj(surface[above]);
    return load;
}

}  // namespace anisopol::detail
