#pragma once

#include <complex>

#include "anisopol/forward/observables.hpp"
#include "solver/field.hpp"
#include "waveguide/wave_frame_model.hpp"

// What each observable is, and which adjoint field gives its derivative, for both solvers.
// F is the energy form, subscripts are its partial derivatives, and a dot is d/dω along the branch.

namespace anisopol::detail {

/// A root of F(k) u = 0, by the numbers that its velocities depend on.
struct BranchPoint {
    const WaveFrameModel& medium;
    double wavenumber;
    double flux;  ///< u* F_k u
};

[[nodiscard]] double phase_velocity(const BranchPoint& mode);
[[nodiscard]] double group_velocity(const BranchPoint& mode, double wavenumber_rate);

/// The adjoint field is a = of_response × r + of_mode × u, where u is the mode and r is a response
/// with r* F_k u = 0. `FieldProducts` explains the other two weights.
struct AdjointWeights {
    std::complex<double> of_response = 0;
    double of_mode = 0, by_k = 0, by_omega = 0;
};

/// A phase velocity needs no response.
[[nodiscard]] AdjointWeights phase_velocity_weights(const BranchPoint& mode);

/// The response is u̇. `flux_rate` is the derivative of the flux along the branch.
[[nodiscard]] AdjointWeights group_velocity_weights(const BranchPoint& mode, double wavenumber_rate,
                                                    double flux_rate);

/// The response is that to `ratio_load`.
[[nodiscard]] AdjointWeights ratio_weights(const Ratio& ratio);

/// The load g on the surface for which g* δu is the change of the ratio of two unknowns there.
/// It does no work on the mode, and the real and imaginary parts of a ratio share it.
[[nodiscard]] Displacement ratio_load(const Ratio& ratio, const Displacement& surface);

}  // namespace anisopol::detail
