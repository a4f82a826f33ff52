#include "anisopol/forward/stiffness.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/properties.hpp"
#include "elasticity/voigt.hpp"

namespace anisopol {
namespace {

using Eigen::Matrix3d;

/// Fills the Voigt matrix from `entry(i, j, k, l)`, which must have the symmetries of a stiffness.
template <class Entry>
Stiffness from_tensor(const Entry& entry) {
    Stiffness result;
    ANISOPOL_EACH(row, 6) {
        ANISOPOL_EACH(column, row + 1) {
            const auto [i, j] = detail::voigt_pairs[row];
            const auto [k, l] = detail::voigt_pairs[column];
            result(row, column) = result(column, row) = entry(i, j, k, l);
        }
    }
    return result;
}

/// a_ij b_kl + b_ij a_kl
Stiffness outer(const Matrix3d& a, const Matrix3d& b) {
    return from_tensor(
        [&](int i, int j, int k, int l) { return a(i, j) * b(k, l) + b(i, j) * a(k, l); });
}

/// a_ik b_jl + a_il b_jk + b_ik a_jl + b_il a_jk
Stiffness crossed(const Matrix3d& a, const Matrix3d& b) {
    return from_tensor([&](int i, int j, int k, int l) {
        return (a(i, k) * b(j, l) + a(i, l) * b(j, k)) + (b(i, k) * a(j, l) + b(i, l) * a(j, k));
    });
}

/// The part of a hexagonal tensor that is linear in the projector onto its axis.
Stiffness linear_part(const LoveConstants& c, const Matrix3d& projector) {
    const Matrix3d identity = Matrix3d::Identity();
    return (c.F - c.A + 2 * c.N) * outer(identity, projector) +
           (c.L - c.N) * crossed(identity, projector);
}

double quartic_weight(const LoveConstants& c) {
    return c.A + c.C - 2 * c.F - 4 * c.L;
}

IsotropicModuli voigt_average(const LoveConstants& c) {
    return {.bulk = (4 * c.A + c.C + 4 * c.F - 4 * c.N) / 9,
            .shear = (c.A + c.C - 2 * c.F + 6 * c.L + 5 * c.N) / 15};
}

double p_modulus(const IsotropicModuli& moduli) {
    return moduli.bulk + 4 * moduli.shear / 3;
}

/// The constants plus `times` an isotropic medium.
LoveConstants plus_isotropic(const LoveConstants& c, double times, const IsotropicModuli& moduli) {
    const double p = times * p_modulus(moduli);
    const double shear = times * moduli.shear;
    return {c.A + p, c.C + p, c.F + (p - 2 * shear), c.L + shear, c.N + shear};
}

}  // namespace

LoveConstants love_constants(const HexagonalSpeeds& speeds, double density) {
    const double A = density * speeds.vph * speeds.vph;
    const double L = density * speeds.vsv * speeds.vsv;
    return {.A = A,
            .C = density * speeds.vpv * speeds.vpv,
            .F = speeds.eta * (A - 2 * L),
            .L = L,
            .N = density * speeds.vsh * speeds.vsh};
}

LoveConstants love_constants(const ThomsenSpeeds& speeds, double density) {
    const double C = density * speeds.vp * speeds.vp;
    const double L = density * speeds.vs * speeds.vs;
    const double square = (C - L) * (C - L + 2 * speeds.delta * C);  // (F + L)²
    if (square < 0) {
        throw InputError(fmt::format("delta is {}; with these speeds it must be at least {:.4g}",
                                     speeds.delta, (L - C) / (2 * C)));
    }
    return {.A = C * (1 + 2 * speeds.epsilon),
            .C = C,
            .F = std::sqrt(square) - L,
            .L = L,
            .N = L * (1 + 2 * speeds.gamma)};
}

LoveConstants love_constants(const ThomsenStrength& strength, const IsotropicModuli& axial) {
    return plus_isotropic(thomsen_change(strength, axial), 1, axial);
}

LoveConstants love_constants(const Stiffness& stiffness) {
    const Properties p = to_properties(stiffness);
    return {p[property::A], p[property::C], p[property::F], p[property::L], p[property::N]};
}

HexagonalSpeeds hexagonal_speeds(const LoveConstants& constants, double density) {
    return {.vpv = std::sqrt(constants.C / density),
            .vph = std::sqrt(constants.A / density),
            .vsv = std::sqrt(constants.L / density),
            .vsh = std::sqrt(constants.N / density),
            .eta = constants.F / (constants.A - 2 * constants.L)};
}

std::optional<ThomsenSpeeds> thomsen_speeds(const LoveConstants& constants, double density) {
    const auto& [A, C, F, L, N] = constants;
    if (!(C > L && L > 0 && F + L >= 0)) {
        return std::nullopt;
    }
    const auto [gamma, epsilon, delta_tilde] = thomsen_strength(constants, axial_moduli(constants));
    // Cohen's eq. 6, solved for δ.
    const double delta = delta_tilde * (1 + delta_tilde * C / (2 * (C - L)));
    return ThomsenSpeeds{std::sqrt(C / density), std::sqrt(L / density), epsilon, delta, gamma};
}

IsotropicModuli axial_moduli(const LoveConstants& constants) {
    return {.bulk = constants.C - 4 * constants.L / 3, .shear = constants.L};
}

Stiffness isotropic(const IsotropicModuli& moduli) {
    return hexagonal(plus_isotropic({}, 1, moduli));
}

Stiffness isotropic(double vp, double vs, double density) {
    return hexagonal(love_constants(HexagonalSpeeds{vp, vp, vs, vs, 1}, density));
}

Stiffness hexagonal(const LoveConstants& constants, const Axis& axis) {
    const Eigen::Vector3d n = unit_vector(axis);
    const Matrix3d projector = n * n.transpose();
    const Matrix3d identity = Matrix3d::Identity();
    return (constants.A - 2 * constants.N) / 2 * outer(identity, identity) +
           constants.N / 2 * crossed(identity, identity) + linear_part(constants, projector) +
           quartic_weight(constants) / 2 * outer(projector, projector);
}

Stiffness hexagonal_rate(const LoveConstants& constants, const Eigen::Vector3d& axis,
                         const Eigen::Vector3d& direction) {
    const Matrix3d projector = axis * axis.transpose();
    const Matrix3d rate = axis * direction.transpose() + direction * axis.transpose();
    return linear_part(constants, rate) + quartic_weight(constants) * outer(projector, rate);
}

LoveConstants thomsen_change(const ThomsenStrength& strength, const IsotropicModuli& host) {
    return {.A = 2 * strength.epsilon * p_modulus(host),
            .F = strength.delta_tilde * p_modulus(host),
            .N = 2 * strength.gamma * host.shear};
}

LoveConstants thomsen_terms(const ThomsenStrength& strength, const IsotropicModuli& host) {
    const LoveConstants change = thomsen_change(strength, host);
    return plus_isotropic(change, -1, voigt_average(change));
}

ThomsenStrength thomsen_strength(const LoveConstants& constants, const IsotropicModuli& host) {
    const LoveConstants change = plus_isotropic(constants, -1, axial_moduli(constants));
    const LoveConstants unit = thomsen_change({1, 1, 1}, host);
    return {
        .gamma = change.N / unit.N, .epsilon = change.A / unit.A, .delta_tilde = change.F / unit.F};
}

IsotropicModuli voigt_average(const Stiffness& stiffness) {
    return voigt_average(love_constants(stiffness));
}

Stiffness turned(const Stiffness& stiffness, Degrees angle) {
    return to_stiffness(turned(to_properties(stiffness), angle));
}

bool is_positive_definite(const Stiffness& stiffness) {
    // In most rocks the diagonal dominates, which settles it by Gershgorin's theorem.
    const bool is_dominant =
        (2 * stiffness.diagonal().transpose() - stiffness.cwiseAbs().colwise().sum())
                .minCoeff<Eigen::PropagateNaN>() > 0 &&
        (2 * stiffness.diagonal() - stiffness.cwiseAbs().rowwise().sum())
                .minCoeff<Eigen::PropagateNaN>() > 0;
    return is_dominant || (stiffness.allFinite() && stiffness.llt().info() == Eigen::Success);
}

}  // namespace anisopol
