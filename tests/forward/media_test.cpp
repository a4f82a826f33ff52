#include <Eigen/Eigenvalues>

#include "anisopol/forward/body_waves.hpp"
#include "anisopol/forward/fabric.hpp"
#include "anisopol/io/media.hpp"
#include "support/common.hpp"
#include "support/tensors.hpp"

namespace anisopol::test {
namespace {

/// Stable, with Thomsen's parameters of up to `size` × 0.4.
ThomsenSpeeds random_thomsen(Dice& dice, double size = 1) {
    const double vs = dice.between(1, 5);
    return {vs * dice.between(1.7, 2.1), vs, size * dice.between(-0.1, 0.4),
            size * dice.between(-0.2, 0.1), size * dice.between(-0.2, 0.3)};
}

double tensor_gap(const Stiffness& a, const Stiffness& b) {
    return tensor_size(a - b) / tensor_size(b);
}

int rank_of(const Eigen::Matrix3d& matrix) {
    const Eigen::Vector3d sizes =
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(matrix).eigenvalues().cwiseAbs();
    return static_cast<int>((sizes.array() > 1e-9 * sizes.maxCoeff()).count());
}

/// The largest errors of the weak formulae, in speed and in polarization.
Eigen::Vector2d weak_errors(unsigned seed, double size) {
    Dice dice(seed);
    const ThomsenSpeeds speeds = random_thomsen(dice, size);
    const Axis axis = random_axis(dice);
    const Material material{3, hexagonal(love_constants(speeds, 3), axis)};
    Worst speed;
    Worst polarization;
    for (int trial = 0; trial < 20; ++trial) {
        const Eigen::Vector3d direction =
            unit_vector(random_axis(dice)) * (trial % 2 == 0 ? 2 : -1);
        const BodyWaves exact = body_waves(material, direction);
        const BodyWaves weak = weak_body_waves(speeds, axis, direction);
        const auto match = counterparts(exact, weak);
        for (std::size_t i = 0; i < 3; ++i) {
            const BodyWave& other = weak[match[i]];
            speed.add(std::abs(other.speed / exact[i].speed - 1));
            polarization.add(exact[i]
                                 .polarization.value_or(Eigen::Vector3d::UnitX())
                                 .cross(other.polarization.value_or(Eigen::Vector3d::UnitY()))
                                 .norm());
        }
    }
    return {speed.value(), polarization.value()};
}

}  // namespace

TEST_CASE("the Thomsen matrices sum to the Christoffel matrix, and have ranks 1, 2 and 1") {
    Dice dice(1);
    Worst worst;
    for (int trial = 0; trial < 100; ++trial) {
        const LoveConstants constants = love_constants(random_thomsen(dice), 2.5);
        const Axis axis = random_axis(dice);
        const Eigen::Vector3d k = dice.between(0.1, 3) * unit_vector(random_axis(dice));
        const Stiffness c = leaned(hexagonal(constants), axis);
        Eigen::Matrix3d expected = Eigen::Matrix3d::Zero();
        each_component([&](int i, int j, int m, int n) {
            expected(i, m) += component(c, i, j, m, n) * k[j] * k[n];
        });
        const ThomsenMatrices terms = thomsen_matrices(constants, axis, k);
        worst.add((terms.sum() - expected).norm() / expected.norm());
        worst.add((christoffel(c, k) - expected).norm() / expected.norm());
        CHECK(std::array{rank_of(terms.gamma), rank_of(terms.delta), rank_of(terms.epsilon)} ==
              std::array{1, 2, 1});
    }
    CHECK(worst.value() < 1e-14);
}

TEST_CASE("the Thomsen matrices about a vertical axis are Cohen's dyads") {
    const Eigen::Vector3d level(0.3, -0.7, 0);
    const Eigen::Vector3d around(0.7, 0.3, 0);
    const Eigen::Vector3d down(0, 0, 1.1);
    const ThomsenMatrices terms =
        thomsen_matrices(love_constants(ThomsenSpeeds{6, 3, 0.3, 0.2, 0.4}, 2), {}, level + down);
    CHECK(terms.gamma.isApprox(2 * 18 * around * around.transpose(), 1e-14));
    CHECK(terms.epsilon.isApprox(2 * 72 * level * level.transpose(), 1e-14));
    CHECK(terms.delta.isApprox(72 * (level * down.transpose() + down * level.transpose()), 1e-14));
    CHECK_THAT(terms.strength.delta_tilde,
               WithinRel(0.75 * (std::sqrt(1 + 0.4 / 0.75) - 1), 1e-14));
}

TEST_CASE("the error of the weak formulae falls as the square of the anisotropy") {
    Worst worst;
    for (unsigned seed = 0; seed < 10; ++seed) {
        const Eigen::Vector2d ratio =
            weak_errors(seed, 0.02).cwiseQuotient(weak_errors(seed, 0.01));
        worst.add(std::abs(std::log2(ratio[0]) - 2));
        worst.add(std::abs(std::log2(ratio[1]) - 2));
    }
    CHECK(worst.value() < 0.02);
}

TEST_CASE("body waves along and across an axis have the speeds of Love's constants") {
    const Axis axis{Degrees(60), Degrees(35)};
    const Material material{
        3, hexagonal(love_constants(HexagonalSpeeds{8, 7.5, 4.6, 4.3, 1}, 3), axis)};
    const BodyWaves along = body_waves(material, unit_vector(axis));
    CHECK_THAT(along[0].speed, WithinRel(8, 1e-14));
    CHECK_THAT(along[2].speed, WithinRel(4.6, 1e-14));
    CHECK_FALSE(along[1].polarization.has_value());
    const BodyWaves across = body_waves(material, unit_vector({Degrees(150), Degrees(0)}));
    CHECK_THAT(across[0].speed, WithinRel(7.5, 1e-14));
    CHECK_THAT(across[2].speed, WithinRel(4.3, 1e-14));
    CHECK(across[1]
              .polarization.value_or(Eigen::Vector3d::Zero())
              .isApprox(unit_vector(axis), 1e-12));
    CHECK_THROWS_WITH(body_waves(material, Eigen::Vector3d::Zero()), Contains("not zero"));
    CHECK_THROWS_WITH(body_waves({3, -material.stiffness}, {0, 0, 1}),
                      Contains("positive definite"));
}

TEST_CASE("every description of a hexagonal medium leads back to it") {
    Dice dice(2);
    Worst worst;
    for (int trial = 0; trial < 30; ++trial) {
        const double density = dice.between(2, 4);
        const ThomsenSpeeds given = random_thomsen(dice);
        const Stiffness c = leaned(hexagonal(love_constants(given, density)), random_axis(dice));
        const HexagonalFit fit = analyse_fabric(c).nearest;
        const LoveConstants& love = fit.constants;
        const ThomsenSpeeds thomsen = thomsen_speeds(love, density).value_or(ThomsenSpeeds{});
        worst.add(std::abs(thomsen.epsilon - given.epsilon) +
                  std::abs(thomsen.delta - given.delta) + std::abs(thomsen.gamma - given.gamma));
        const IsotropicModuli axial = axial_moduli(love);
        for (const LoveConstants& back : {love_constants(thomsen, density),
                                          love_constants(hexagonal_speeds(love, density), density),
                                          love_constants(thomsen_strength(love, axial), axial)}) {
            worst.add(tensor_gap(hexagonal(back, fit.axis), c));
        }
        const IsotropicModuli mean = voigt_average(c);
        const ParameterValues fabric{.strength = thomsen_strength(love, mean), .axis = fit.axis};
        worst.add(tensor_gap(with_parameters({density, isotropic(mean)}, fabric).stiffness, c));
    }
    CHECK(worst.value() < 1e-12);
    CHECK_FALSE(thomsen_speeds({.A = 100, .C = 100, .F = -40, .L = 30, .N = 30}, 3).has_value());
}

TEST_CASE("the parameters of any medium lead back to it") {
    Dice dice(3);
    Worst worst;
    for (int trial = 0; trial < 30; ++trial) {
        const Material reference{3, hexagonal(love_constants(random_thomsen(dice, 0.3), 3))};
        const Material material{3.2, with_random_fabric(reference.stiffness, 0.1, dice)};
        const Material back = with_parameters(reference, {parameters_of(material, reference)});
        worst.add(tensor_gap(back.stiffness, material.stiffness) + std::abs(back.density - 3.2));
    }
    CHECK(worst.value() < 1e-12);
    const Material plain{1, isotropic(IsotropicModuli{50, 30})};
    const Material changed = with_parameters(plain, parse_parameter_values("Gs=0.02"));
    CHECK_THAT(changed.stiffness(3, 4), WithinRel(0.6, 1e-12));
    // A negative F is beyond any change of the logarithm of eta.
    CHECK(std::isnan(parameters_of({1, hexagonal({90, 90, -5, 30, 30})}, plain)[5]));
}

TEST_CASE("the nearest hexagonal medium of a turned hexagonal tensor is itself") {
    Dice dice(4);
    Worst tensor;
    Worst angle;
    for (int trial = 0; trial < 60; ++trial) {
        Axis axis = random_axis(dice);
        axis.plunge = trial % 5 < 2 ? Degrees(90.0 * (trial % 5)) : axis.plunge;
        const ThomsenSpeeds speeds = random_thomsen(dice, trial % 2 == 0 ? 1 : 0.01);
        const Stiffness c = leaned(hexagonal(love_constants(speeds, 3)), axis);
        const Fabric fabric = analyse_fabric(c);
        tensor.add(tensor_gap(hexagonal(fabric.nearest.constants, fabric.nearest.axis), c));
        tensor.add(1 - fabric.nearest.share);
        angle.add(angle_between(fabric.nearest.axis, axis).value());
        CHECK_FALSE(fabric.rival.has_value());
    }
    CHECK(tensor.value() < 1e-12);
    CHECK(angle.value() < 1e-9);
}

TEST_CASE("no axis explains more of a triclinic tensor than the nearest") {
    Dice dice(5);
    for (int trial = 0; trial < 20; ++trial) {
        const Stiffness c = with_random_fabric(isotropic(8, 4.5, 3.3), 0.2, dice);
        const Fabric fabric = analyse_fabric(c);
        const double whole = tensor_size(c - isotropic(fabric.average));
        const auto share = [&](const LoveConstants& constants, const Axis& axis) {
            return 1 - std::pow(tensor_size(c - hexagonal(constants, axis)) / whole, 2);
        };
        CHECK_THAT(fabric.anisotropy, WithinRel(whole / tensor_size(c), 1e-12));
        CHECK_THAT(fabric.nearest.share,
                   WithinAbs(share(fabric.nearest.constants, fabric.nearest.axis), 1e-12));
        Worst best;
        for (int attempt = 0; attempt < 300; ++attempt) {
            const Axis axis = random_axis(dice);
            best.add(share(love_constants(c, axis), axis));
        }
        CHECK(best.value() <= fabric.nearest.share);
        CHECK(tensor_gap(hexagonal(love_constants(c, Axis{})), hexagonal(love_constants(c))) <
              1e-14);
    }
}

TEST_CASE("G alone is a fast axis or a slow one at right angles, and isotropy has no axis") {
    const Material plain{3.3, isotropic(IsotropicModuli{120, 65})};
    const Fabric fabric =
        analyse_fabric(with_parameters(plain, parse_parameter_values("Gs=0.03")).stiffness);
    const HexagonalFit rival = fabric.rival.value_or(HexagonalFit{});
    CHECK(angle_between(fabric.nearest.axis, {Degrees(45), Degrees(0)}).value() < 1e-8);
    CHECK(angle_between(rival.axis, {Degrees(135), Degrees(0)}).value() < 1e-8);
    CHECK_THAT(rival.share, WithinAbs(fabric.nearest.share, 1e-12));
    CHECK(analyse_fabric(plain.stiffness).anisotropy == 0);
    CHECK_THAT(least_eigenvalue(plain.stiffness), WithinRel(130, 1e-13));
    CHECK_THAT(least_eigenvalue(isotropic(IsotropicModuli{-1, 65})), WithinRel(-3, 1e-12));
}

TEST_CASE("a medium reads the same from each of its sets, written out or in a table") {
    // The same medium: F + L = C (f + delta_tilde) = 63, and delta = (63² − 54²) / (2 × 72 × 54).
    const Stiffness expected = leaned(hexagonal({90, 72, 45, 18, 27}), {Degrees(20), Degrees(30)});
    for (const std::string set :
         {"A=90,C=72,F=45,L=18,N=27", "vp=6,vs=3,epsilon=0.125,delta_tilde=0.125,gamma=0.25",
          "vp=6,vs=3,eps=0.125,delta=0.135416666666666667,gamma=0.25"}) {
        CHECK(tensor_gap(parse_medium("rho=2,trend=20,plunge=30," + set).stiffness, expected) <
              1e-14);
    }
    const Scratch scratch;
    const Model model = read_model(scratch.write(
        "model.csv",
        "thickness,density,love_A,love_C,love_F,love_L,love_N,vp,vs,epsilon,delta_tilde,gamma,"
        "trend,"
        "plunge\n5,2,90,72,45,18,27,,,,,,20,30\n0,2,,,,,,6,3,0.125,0.125,0.25,20,30\n"));
    CHECK(tensor_gap(material_at(model, 0).stiffness, expected) < 1e-14);
    CHECK(tensor_gap(material_at(model, 9).stiffness, expected) < 1e-14);
}

TEST_CASE("a medium that is written wrongly is refused with the cause") {
    for (const auto& [text, cause] : std::initializer_list<std::pair<const char*, const char*>>{
             {"vp=6,vs=3", "density is missing"},
             {"density=2,vp=6,vs=3,vs=4", "vs is given twice"},
             {"density=2,vp=6,vs", "a name and a number"},
             {"density=2,vp=6,vs=x", "vs is \"x\""},
             {"density=2,vp=6,vs=3,gama=0.1", "did you mean \"gamma\""},
             {"density=2,vp=6,vs=3,gamma=0.1", "epsilon is missing"},
             {"density=2,vp=6,vs=3,gamma=0,epsilon=0,delta=0,delta_tilde=0", "only one"},
             {"density=2,vp=6,vs=3,gamma=-0.6,epsilon=0,delta=0", "positive definite"},
             {"density=2,vp=6,vs=3,A=90,C=72,F=45,L=18,N=27", "exactly one set"},
             {"density=1,vp=1.5,vs=0", "must be a solid"}}) {
        CHECK_THROWS_WITH(parse_medium(text), Contains(cause));
    }
}

}  // namespace anisopol::test
