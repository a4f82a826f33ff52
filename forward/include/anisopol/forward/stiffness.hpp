#pragma once

#include <Eigen/Core>
#include <optional>

#include "anisopol/forward/angles.hpp"

namespace anisopol {

/// Elastic constants in GPa: a symmetric matrix in Voigt order 11, 22, 33, 23, 13, 12, with axes
/// 1 north, 2 east, 3 down.
using Stiffness = Eigen::Matrix<double, 6, 6>;

/// Love's constants of a hexagonal medium, in GPa. C and L govern waves that travel along the
/// symmetry axis; A and N, P and SH waves that travel across it.
struct LoveConstants {
    double A = 0, C = 0, F = 0, L = 0, N = 0;
};

/// Speeds in a hexagonal medium, in km/s. `vpv` and `vsv` travel along the axis.
struct HexagonalSpeeds {
    double vpv = 0, vph = 0, vsv = 0, vsh = 0;
    double eta = 1;  ///< F / (A − 2L)
};

/// Thomsen's description of a hexagonal medium. `vp` and `vs`, in km/s, travel along the axis.
struct ThomsenSpeeds {
    double vp = 0, vs = 0, epsilon = 0, delta = 0, gamma = 0;
};

/// Moduli of an isotropic medium, in GPa.
struct IsotropicModuli {
    double bulk = 0, shear = 0;
};

/// Strengths of Cohen's (1995) three linear Thomsen terms. A fast axis has negative γ and ε.
struct ThomsenStrength {
    double gamma = 0, epsilon = 0, delta_tilde = 0;
};

/// Density is in g/cm³.
[[nodiscard]] LoveConstants love_constants(const HexagonalSpeeds& speeds, double density);

/// Throws InputError if δ is so negative that no medium has it.
[[nodiscard]] LoveConstants love_constants(const ThomsenSpeeds& speeds, double density);

/// The medium that has the moduli `axial` along its axis, and Cohen's γ, ε and δ̃.
[[nodiscard]] LoveConstants love_constants(const ThomsenStrength& strength,
                                           const IsotropicModuli& axial);

/// Love's constants of the tensor's average over all turns about the vertical.
[[nodiscard]] LoveConstants love_constants(const Stiffness& stiffness);

[[nodiscard]] HexagonalSpeeds hexagonal_speeds(const LoveConstants& constants, double density);

/// Nothing unless C > L > 0 and F + L ≥ 0: δ cannot describe other media, though δ̃ can.
[[nodiscard]] std::optional<ThomsenSpeeds> thomsen_speeds(const LoveConstants& constants,
                                                          double density);

/// The isotropic medium whose waves have the speeds that this one has along its axis.
[[nodiscard]] IsotropicModuli axial_moduli(const LoveConstants& constants);

[[nodiscard]] Stiffness isotropic(double vp, double vs, double density);
[[nodiscard]] Stiffness isotropic(const IsotropicModuli& moduli);

[[nodiscard]] Stiffness hexagonal(const LoveConstants& constants, const Axis& axis = {});

/// Rate of change of `hexagonal` as the tip of the unit vector `axis` moves along `direction`.
[[nodiscard]] Stiffness hexagonal_rate(const LoveConstants& constants, const Eigen::Vector3d& axis,
                                       const Eigen::Vector3d& direction);

/// The change ΔN = 2γμ, ΔA = 2εP, ΔF = δ̃P, where μ and P are the rigidity and P-wave modulus of
/// `host` (Cohen 1995, eqs 1 and 5). It is exact for anisotropy of any strength.
[[nodiscard]] LoveConstants thomsen_change(const ThomsenStrength& strength,
                                           const IsotropicModuli& host);

/// `thomsen_change` less its isotropic part. Adding it to a medium leaves that medium's Voigt
/// average alone.
[[nodiscard]] LoveConstants thomsen_terms(const ThomsenStrength& strength,
                                          const IsotropicModuli& host);

/// The strengths whose `thomsen_change` differs from `constants` by an isotropic tensor. With
/// `axial_moduli(constants)` as the host they are the medium's own γ, ε and δ̃.
[[nodiscard]] ThomsenStrength thomsen_strength(const LoveConstants& constants,
                                               const IsotropicModuli& host);

/// The tensor's average over all orientations.
[[nodiscard]] IsotropicModuli voigt_average(const Stiffness& stiffness);

/// The medium turned about the vertical, clockwise seen from above.
[[nodiscard]] Stiffness turned(const Stiffness& stiffness, Degrees angle);

/// Whether every strain stores energy, as it must in a stable solid.
[[nodiscard]] bool is_positive_definite(const Stiffness& stiffness);

}  // namespace anisopol
