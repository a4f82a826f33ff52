#include "anisopol/forward/orbit.hpp"

#include <Eigen/Geometry>
#include <numbers>

#include "support/common.hpp"

namespace anisopol::test {
namespace {

/// With unit rigidity and density.
Model bare_half_space(double lambda) {
    return {{uniform_layer(0, std::sqrt(lambda + 2), 1, 1)}};
}

/// (vs/c)² of that half-space, from Rayleigh's equation.
double rayleigh_slowness_squared(double lambda) {
    double low = 1;
    double high = 2;
    for (int step = 0; step < 60; ++step) {
        const double k = (low + high) / 2;
        const bool is_low = std::pow(2 * k - 1, 4) > 16 * k * k * (k - 1) * (k - 1 / (2 + lambda));
        (is_low ? low : high) = k;
    }
    return low;
}

/// Momoi's v_1 … v_6 (appendix A2) over u_0 (eq. 7.3.1).
std::array<double, 6> momoi_coefficients(double lambda) {
    const double k = rayleigh_slowness_squared(lambda);
    const double b = k - 1;
    const double f = 2 * b + 1;
    const double divisor = (8 * b * b + 8 * b + 1) * 2 * std::sqrt(k * b) / (f * f);
    const double v1 = (8 * b * b + 6 * b - 1) * k / (f * f * divisor);
    const double v2 = (4 * b + 3) * b / (f * divisor);
    const double v3 = k / (b * divisor);
    const double root = std::sqrt(k / b);
    return {v1, v2, v3, -root * v1, -root * v2, v3 / root};
}

double derivative_in(const OrbitSensitivity& all, Observable observable, int ij) {
    const auto& entry = all.observables.at(static_cast<std::size_t>(observable));
    REQUIRE(entry.observable == observable);
    return entry.derivative[0](ij / 10 - 1, ij % 10 - 1);
}

Orbit existing_orbit(const Mode& mode, double depth = 0) {
    const std::optional<Orbit> orbit = orbit_of(mode, depth).orbit;
    REQUIRE(orbit.has_value());
    return orbit.value_or(Orbit{});
}

Model lid_with_axis(const Axis& axis) {
    Model model = continent();
    model.layers[2].nodes[0].stiffness =
        hexagonal(love_constants(HexagonalSpeeds{8.4, 8, 4.65, 4.45, 1.05}, 3.35), axis);
    return model;
}

}  // namespace

TEST_CASE("half-space sensitivities are Momoi's closed forms, and nine constants have none") {
    const double lambda = GENERATE(0.5, 1.0, 10.0, 50.0);
    const OrbitSensitivity all = orbit_sensitivity(ModeSolver(bare_half_space(lambda)), {}, 1);
    const std::array<double, 6> expected = momoi_coefficients(lambda);
    constexpr std::array constants{14, 34, 56, 16, 36, 45};
    Worst closed_form;
    for (std::size_t i = 0; i < constants.size(); ++i) {
        const Observable observable =
            i < 3 ? Observable::rayleigh_transverse_quadrature : Observable::rayleigh_transverse;
        closed_form.add(std::abs(derivative_in(all, observable, constants[i]) / expected[i] - 1));
    }
    Worst idle;
    for (const int ij : {12, 22, 23, 24, 25, 26, 44, 46, 66}) {
        for (const auto& entry : all.observables) {
            idle.add(std::abs(derivative_in(all, entry.observable, ij)));
        }
        idle.add(std::abs(all.tilt_derivative[0](ij / 10 - 1, ij % 10 - 1)));
    }
    CHECK(closed_form.value() < 1e-6);
    CHECK(idle.value() < 1e-12);
}

TEST_CASE("the derivative of an orbit's tilt is its difference quotient, in a graded layer") {
    Dice dice(1);
    Model model = continent();
    model.layers[1] = graded_layer(20, [](double t) {
        return Material{2.9, isotropic(6.4 + 0.6 * t, 3.7 + 0.3 * t, 2.9)};
    });
    model = with_random_fabric(model, 0.08, dice);
    const Stiffness change = with_random_fabric(isotropic(6, 3, 3), 0.1, dice) - isotropic(6, 3, 3);
    const ModeName name{GENERATE(Wave::rayleigh, Wave::love)};
    const Azimuth azimuth(Degrees(40));
    const auto tilt = [&](double size) {
        Model moved = model;
        for (Material& node : moved.layers[1].nodes) {
            node.stiffness += size * change;
        }
        return existing_orbit(ModeSolver(moved).find(name, 25, azimuth)).tilt.value();
    };
    const Stiffness rates =
        orbit_sensitivity(ModeSolver(model), name, 25, azimuth).tilt_derivative[1];
    const Stiffness upper = change.triangularView<Eigen::Upper>();
    CHECK_THAT(rates.cwiseProduct(upper).sum(), WithinRel((tilt(1e-3) - tilt(-1e-3)) / 2e-3, 1e-5));
}

TEST_CASE("an orbit's axes are its longest and shortest radii, and its points turn in its sense") {
    Dice dice(2);
    const auto any = [&] { return std::complex(dice.between(-1, 1), dice.between(-1, 1)); };
    for (int trial = 0; trial < 20; ++trial) {
        const Motion motion{any(), any(), any()};
        const Orbit orbit = orbit_of(motion, Wave::rayleigh);
        Worst longest;
        Worst inverse_shortest;
        Worst steepest;
        for (int step = 0; step < 1800; ++step) {
            const Eigen::Vector3d point = orbit.at(Degrees(0.1 * step));
            longest.add(point.norm());
            inverse_shortest.add(1 / point.norm());
            steepest.add(std::asin(std::abs(point[1]) / point.norm()));
        }
        CHECK_THAT(orbit.major.norm(), WithinAbs(longest.value(), 1e-5));
        CHECK_THAT(orbit.minor.norm(), WithinAbs(1 / inverse_shortest.value(), 1e-4));
        CHECK_THAT(orbit.out_of_plane.radians(), WithinAbs(steepest.value(), 1e-3));
        const Eigen::Vector3d a = orbit.at(Degrees(0));
        const Eigen::Vector3d b = orbit.at(Degrees(1));
        // With up drawn upward, and R or T to the right, these are positive for a turn to the left.
        CHECK((a[0] * b[2] - a[2] * b[0] > 0) == (orbit.sense == Sense::retrograde));
        CHECK((a[1] * b[2] - a[2] * b[1] > 0) ==
              (orbit_of(motion, Wave::love).sense == Sense::anticlockwise));
        CHECK(orbit.major.cross(orbit.minor).dot(a.cross(b)) > 0);
    }
}

TEST_CASE("an ellipse that is turned by known angles reads back as those angles") {
    const Degrees angle(20);
    const std::complex<double> i(0, 1);
    const double c = angle.cos();
    const double s = angle.sin();
    for (const double width : {0.7, 1.6}) {
        const Orbit leaning = orbit_of({s - i * width * c, 0, c + i * width * s}, Wave::rayleigh);
        CHECK_THAT(leaning.tilt.value(), WithinAbs(20, 1e-12));
        CHECK(leaning.sense == Sense::retrograde);
    }
    CHECK_THAT(orbit_of({-0.7 * i * c, -0.7 * i * s, 1}, Wave::rayleigh).out_of_plane.value(),
               WithinAbs(20, 1e-12));
    CHECK_THAT(orbit_of({0, c, s}, Wave::love).tilt.value(), WithinAbs(20, 1e-12));
    CHECK_THAT(orbit_of({s, c, 0.1 * i}, Wave::love).out_of_plane.value(), WithinAbs(20, 1e-12));
    CHECK(orbit_of({0, c, s}, Wave::love).sense == Sense::linear);
    CHECK_THROWS_AS(orbit_of(Motion{}, Wave::love), InputError);
}

TEST_CASE("the orbit in a half-space is Rayleigh's at every depth, until it fades") {
    const double lambda = GENERATE(0.5, 1.0, 10.0);
    const Mode mode = ModeSolver(bare_half_space(lambda)).find({}, 2 * std::numbers::pi);
    const double k2 = rayleigh_slowness_squared(lambda);
    const double p = std::sqrt(k2 - 1 / (2 + lambda));
    const double s = std::sqrt(k2 - 1);
    const double f = 2 * k2 - 1;
    const auto up = [&](double z) {
        return p * (2 * k2 / f * std::exp(-s * z) - std::exp(-p * z));
    };
    const auto back = [&](double z) {
        return std::sqrt(k2) * (std::exp(-p * z) - 2 * p * s / f * std::exp(-s * z));
    };
    Worst worst;
    int step = 0;
    for (; orbit_of(mode, 0.1 * step).orbit; ++step) {
        const double z = 0.1 * step;
        const Orbit orbit = existing_orbit(mode, z);
        worst.add((orbit.major - Eigen::Vector3d(0, 0, up(z) / up(0))).norm() / orbit.major.norm());
        worst.add((orbit.minor + Eigen::Vector3d(back(z) / up(0), 0, 0)).norm() /
                  orbit.major.norm());
        CHECK(orbit.sense == (back(z) > 0 ? Sense::retrograde : Sense::prograde));
    }
    CHECK(up(0.1 * step) < 1e-3 * std::hypot(up(0), back(0)));
    CHECK(worst.value() < 1e-3);
    CHECK_THAT(existing_orbit(mode).minor.norm(), WithinRel(back(0) / up(0), 1e-7));
    CHECK(orbit_of(ModeSolver(bare_half_space(lambda)).find({Wave::love}, 1)).status ==
          Status::absent);
}

TEST_CASE("the Love wave's rotation switches along and across a level axis") {
    const SenseSwitches found =
        love_switches(ModeSolver(lid_with_axis({Degrees(30.5), Degrees(0)})), 40);
    REQUIRE(found.switches.size() == 4);
    for (std::size_t i = 0; i < 4; ++i) {
        CHECK_THAT(found.switches[i].azimuth.angle().value(), WithinAbs(30.5 + 90 * i, 1e-6));
        CHECK_FALSE(found.switches[i].is_jump);
    }
    CHECK(love_switches(ModeSolver(continent()), 40).switches.empty());
    CHECK(love_switches(ModeSolver(bare_half_space(1)), 40).status == Status::absent);
}

TEST_CASE("a switch is a jump just where the Love wave passes to another branch") {
    const Stiffness crust = hexagonal(love_constants(HexagonalSpeeds{7.2, 6.4, 4.2, 3.6, 1}, 3),
                                      {Degrees(0), Degrees(0)});
    const ModeSolver solver(Model{{Layer{30, {{3, crust}}}, uniform_layer(0, 8, 4.6, 3.3)}});
    const std::vector<SenseSwitch> switches = love_switches(solver, 5).switches;
    CHECK(std::ranges::any_of(switches, &SenseSwitch::is_jump));
    for (const SenseSwitch& one : switches) {
        const auto speed = [&](double offset) {
            const Azimuth near(Degrees(one.azimuth.angle().value() + offset));
            return solver.find({Wave::love}, 5, near).phase_velocity();
        };
        CHECK((std::abs(speed(1e-5) - speed(-1e-5)) > 1e-4) == one.is_jump);
    }
}

TEST_CASE("between its switches the Love wave keeps the sign of its vertical polarization") {
    Dice dice(GENERATE(1U, 2U));
    const Model model = with_random_fabric(continent(), 0.05, dice);
    const std::vector<SenseSwitch> switches = love_switches(ModeSolver(model), 30).switches;
    REQUIRE(switches.size() >= 4);
    for (std::size_t i = 0; i < switches.size(); ++i) {
        const double from = switches[i].azimuth.angle().value();
        const double to = switches[(i + 1) % switches.size()].azimuth.angle().value();
        const double span = Degrees(to - from).wrapped().value();
        for (const double offset : {1e-5, span / 3, 2 * span / 3, span - 1e-5}) {
            const double vertical = value_of(
                predict_one(model, {Observable::love_vertical, 0, 30}, from + offset).value);
            CHECK((vertical > 0) == (switches[i].after == Sense::anticlockwise));
        }
    }
}

}  // namespace anisopol::test
