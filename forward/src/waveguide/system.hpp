#pragma once

#include "numerics/complex.hpp"

// A mode's unknowns are (V, W, U): it moves V radially, W transversely and iU upward. The factor i
// makes all three real when the medium has a vertical axis.

namespace anisopol::detail {

/// Which unknowns are solved together: W; V and U; or all three. Love and Rayleigh waves alone see
/// only the azimuthal average of the model.
enum class System { love, rayleigh, coupled };

ANISOPOL_INLINE constexpr int unknown_count(System system) {
    return system == System::love ? 1 : system == System::rayleigh ? 2 : 3;
}

/// Which of (V, W, U) is a system's unknown number n. U, on which the ocean presses, is last.
ANISOPOL_INLINE constexpr int component_of(System system, int n) {
    return system == System::love ? 1 : system == System::rayleigh ? 2 * n : n;
}

/// The numbers that a system is solved in.
template <System S, class Real = double>
using ScalarOf = std::conditional_t<S == System::coupled, Complex<Real>, Real>;

}  // namespace anisopol::detail
