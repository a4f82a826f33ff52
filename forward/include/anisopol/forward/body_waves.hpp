#pragma once

#include <Eigen/Core>
#include <array>
#include <limits>
#include <optional>
#include <string_view>

#include "anisopol/forward/model.hpp"

// Plane waves in a uniform medium. Vectors are north, east, down.

namespace anisopol {

/// Γ_ik = c_ijkl k_j k_l. A plane wave has Γu = ρω²u.
/// With a unit vector for k, its unit is GPa and its eigenvalues are ρv².
[[nodiscard]] Eigen::Matrix3d christoffel(const Stiffness& stiffness,
                                          const Eigen::Vector3d& wavevector);

/// Cohen's (1995, eqs 22–27) split of the Christoffel matrix of a hexagonal medium:
///
///     Γ = isotropic + γ × gamma + δ̃ × delta + ε × epsilon,
///
/// exact for anisotropy of any strength. The matrices depend only on the speeds along the axis.
/// The last three have ranks 1, 2 and 1; all three vanish along the axis, and `delta` also across
/// it. Cohen's M⁽⁰⁾ is `isotropic` − ρω²I.
struct ThomsenMatrices {
    ThomsenStrength strength;
    Eigen::Matrix3d isotropic, gamma, delta, epsilon;

    [[nodiscard]] Eigen::Matrix3d sum() const;
};

[[nodiscard]] ThomsenMatrices thomsen_matrices(const LoveConstants& constants, const Axis& axis,
                                               const Eigen::Vector3d& wavevector);

struct BodyWave {
    double speed = 0;  ///< Phase speed, km/s
    /// A unit vector. Nothing if another wave has the same speed, so that any mix of the two is
    /// one.
    std::optional<Eigen::Vector3d> polarization = std::nullopt;
};

using BodyWaves = std::array<BodyWave, 3>;

/// The exact waves whose fronts travel along `direction`, fastest first. The first polarization
/// points forward, and the others have their largest component positive.
/// Throws InputError for an unstable material or a direction of no length.
[[nodiscard]] BodyWaves body_waves(const Material& material, const Eigen::Vector3d& direction);

/// P, SV and SH, in that order, to first order in Thomsen's parameters (Cohen 1995, eqs 71–79).
/// SH moves across the plane that holds the axis and the direction. The error grows as the square
/// of the anisotropy. Throws InputError unless vp > vs > 0 and the direction has a length.
[[nodiscard]] BodyWaves weak_body_waves(const ThomsenSpeeds& speeds, const Axis& axis,
                                        const Eigen::Vector3d& direction);

/// For each of the exact waves, the index of the weak one that is polarized most like it.
[[nodiscard]] std::array<std::size_t, 3> counterparts(const BodyWaves& exact,
                                                      const BodyWaves& weak);

/// An exact wave, and the weak-anisotropy one that stands for it. A missing one has NaN for a
/// speed.
struct BodyWavePair {
    BodyWave exact{std::numeric_limits<double>::quiet_NaN()}, weak = exact;
    std::string_view weak_name = {};  ///< P, SV or SH.
};

/// The `body_waves` of a material, each beside its counterpart in the weak form of a hexagonal
/// medium that is near it. An unstable material has neither, and one without Thomsen's δ no weak
/// ones.
[[nodiscard]] std::array<BodyWavePair, 3> compare_body_waves(const Material& material,
                                                             const LoveConstants& hexagonal,
                                                             const Axis& axis,
                                                             const Eigen::Vector3d& direction);

}  // namespace anisopol
