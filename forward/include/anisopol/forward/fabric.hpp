#pragma once

#include <optional>

#include "anisopol/forward/stiffness.hpp"

// Reading any tensor as a fabric. The size |c| of a tensor is the root of the sum of the squares of
// its 81 components, which does not depend on the frame.

namespace anisopol {

/// The hexagonal medium h that lies nearest a tensor c, among those with one axis.
struct HexagonalFit {
    LoveConstants constants;
    Axis axis;
    /// The share of the anisotropy that it explains: 1 − |c − h|² / |c − i|², where i is the Voigt
    /// average. It is 1 for a hexagonal tensor, and for an isotropic one.
    double share = 1;
};

struct Fabric {
    IsotropicModuli average;  ///< Voigt's, which is the nearest isotropic medium.
    /// |c − i| / |c|. Below 1e-9 it is given as zero, and the axis, which means nothing, as
    /// vertical.
    double anisotropy = 0;
    /// Over all axes. Of two that fit equally, the one with the lower N − L: the fast axis.
    HexagonalFit nearest;
    /// The best fit about a separate axis, if its share is within 0.1 of the nearest's. Then the
    /// tensor does not choose between them: G alone is a fast axis, or a slow one at right angles.
    std::optional<HexagonalFit> rival = std::nullopt;
};

/// The tensor need not be stable, and may be the difference of two media.
/// Throws InputError unless it is finite.
[[nodiscard]] Fabric analyse_fabric(const Stiffness& stiffness);

/// The tensor's average over all turns about an axis: the nearest hexagonal medium with that axis.
[[nodiscard]] LoveConstants love_constants(const Stiffness& stiffness, const Axis& axis);

/// The least of the six eigenvalues that relate stress to strain, in GPa: the margin by which a
/// medium is stable. An isotropic medium has 3κ once and 2μ five times.
[[nodiscard]] double least_eigenvalue(const Stiffness& stiffness);

}  // namespace anisopol
