#include "anisopol/forward/body_waves.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "elasticity/voigt.hpp"

namespace anisopol {
namespace {

Eigen::Vector3d unit_direction(const Eigen::Vector3d& direction) {
    if (!direction.allFinite() || direction.norm() == 0) {
        throw InputError(
            fmt::format("the direction is ({}, {}, {}); it must be finite and not zero",
                        direction.x(), direction.y(), direction.z()));
    }
    return direction.normalized();
}

Eigen::Vector3d with_largest_positive(const Eigen::Vector3d& vector) {
    return vector.maxCoeff() + vector.minCoeff() < 0 ? Eigen::Vector3d(-vector) : vector;
}

}  // namespace

Eigen::Matrix3d christoffel(const Stiffness& stiffness, const Eigen::Vector3d& wavevector) {
    Eigen::Matrix<double, 6, 3> strain = Eigen::Matrix<double, 6, 3>::Zero();
    for (int row = 0; row < 6; ++row) {
        const auto [i, j] = detail::voigt_pairs[row];
        strain(row, i) = wavevector[j];
        strain(row, j) = wavevector[i];
    }
    return strain.transpose() * stiffness * strain;
}

Eigen::Matrix3d ThomsenMatrices::sum() const {
    return isotropic + strength.gamma * gamma + strength.delta_tilde * delta +
           strength.epsilon * epsilon;
}

ThomsenMatrices thomsen_matrices(const LoveConstants& constants, const Axis& axis,
                                 const Eigen::Vector3d& wavevector) {
    const IsotropicModuli axial = axial_moduli(constants);
    const auto term = [&](const ThomsenStrength& unit) {
        return christoffel(hexagonal(thomsen_change(unit, axial), axis), wavevector);
    };
    return {thomsen_strength(constants, axial), christoffel(isotropic(axial), wavevector),
            term({.gamma = 1}), term({.delta_tilde = 1}), term({.epsilon = 1})};
}

BodyWaves body_waves(const Material& material, const Eigen::Vector3d& direction) {
    validate(Model{{Layer{0, {material}}}});
    const Eigen::Vector3d forward = unit_direction(direction);
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(
        christoffel(material.stiffness, forward) / material.density);
    const Eigen::Vector3d& squares = solver.eigenvalues();
    BodyWaves waves;
    for (int i = 0; i < 3; ++i) {
        BodyWave& wave = waves.at(2 - i);
        wave.speed = std::sqrt(squares[i]);
        if (((squares.array() - squares[i]).abs() <= 1e-10 * squares[2]).count() == 1) {
            const Eigen::Vector3d motion = with_largest_positive(solver.eigenvectors().col(i));
            wave.polarization = (i == 2 && motion.dot(forward) < 0 ? -1.0 : 1.0) * motion;
        }
    }
    return waves;
}

BodyWaves weak_body_waves(const ThomsenSpeeds& speeds, const Axis& axis,
                          const Eigen::Vector3d& direction) {
    const auto& [vp, vs, epsilon, delta, gamma] = speeds;
    if (!(vp > vs && vs > 0)) {
        throw InputError(fmt::format(
            "vp is {} and vs is {} km/s; vp must be the larger, and vs positive", vp, vs));
    }
    const Eigen::Vector3d forward = unit_direction(direction);
    const Eigen::Vector3d across = unit_vector(axis).cross(forward);
    const double sine = across.norm();
    const double cosine = unit_vector(axis).dot(forward);
    if (sine < 1e-10) {
        return {{{vp, forward}, {vs}, {vs}}};
    }
    const Eigen::Vector3d phi = across / sine;
    const Eigen::Vector3d theta = phi.cross(forward);
    const double ratio = vp * vp / (vs * vs);
    const double squared = sine * sine;
    const double q = sine * cosine * (delta + 2 * (epsilon - delta) * squared) / (1 - 1 / ratio);
    return {{{vp * (1 + (delta + (epsilon - delta) * squared) * squared),
              (forward + q * theta).normalized()},
             {vs * (1 + ratio * (epsilon - delta) * squared * cosine * cosine),
              with_largest_positive((theta - q * forward).normalized())},
             {vs * (1 + gamma * squared), with_largest_positive(phi)}}};
}

std::array<std::size_t, 3> counterparts(const BodyWaves& exact, const BodyWaves& weak) {
    std::array<std::size_t, 3> order{0, 1, 2};
    std::array<std::size_t, 3> best = order;
    double most = 0;
    do {
        double likeness = 0;
        for (std::size_t i = 0; i < order.size(); ++i) {
            const std::optional<Eigen::Vector3d>& a = exact.at(i).polarization;
            const std::optional<Eigen::Vector3d>& b = weak.at(order.at(i)).polarization;
            likeness += a && b ? std::abs(a->dot(*b)) : 0;
        }
        if (likeness > most) {
            most = likeness;
            best = order;
        }
    } while (std::next_permutation(order.begin(), order.end()));
    return best;
}

std::array<BodyWavePair, 3> compare_body_waves(const Material& material,
                                               const LoveConstants& hexagonal, const Axis& axis,
                                               const Eigen::Vector3d& direction) {
    std::array<BodyWavePair, 3> pairs;
    if (!is_positive_definite(material.stiffness)) {
        return pairs;
    }
    const BodyWaves exact = body_waves(material, direction);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        pairs.at(i).exact = exact.at(i);
    }
    if (const auto speeds = thomsen_speeds(hexagonal, material.density)) {
        const BodyWaves weak = weak_body_waves(*speeds, axis, direction);
        const std::array<std::size_t, 3> match = counterparts(exact, weak);
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            pairs.at(i).weak = weak.at(match.at(i));
            pairs.at(i).weak_name = std::array{"P", "SV", "SH"}.at(match.at(i));
        }
    }
    return pairs;
}

}  // namespace anisopol
