#pragma once

#include <cstddef>
#include <limits>

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// The error in energy that each element may make, for answers of about nine digits.
inline constexpr double full_tolerance = 1e-10;

/// How much work `probe` may save, for a caller that needs less than it promises.
struct ProbeEffort {
    /// As `full_tolerance`, and up to a thousand times that. Any tolerance above the full one also
    /// shares a derivative out more roughly among the four nodes of a graded layer. It stays the
    /// exact derivative of the value that is returned.
    double tolerance = full_tolerance;
    /// Derivatives need only have this many columns, from the first.
    std::ptrdiff_t nodes = std::numeric_limits<std::ptrdiff_t>::max();
};

/// A mode is one name at one period and direction, whether or not it turns out to exist.
struct ProbeTally {
    std::size_t modes = 0;
    std::size_t scalar_modes = 0;  ///< Those that the scalar solver had to finish.
};

}  // namespace anisopol::detail
