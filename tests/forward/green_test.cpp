#include "anisopol/forward/green.hpp"

#include <numbers>

#include "support/common.hpp"
#include "support/tensors.hpp"

namespace anisopol::test {
namespace {

Material sh_medium(double gamma, const Axis& axis = {}) {
    return {2.7, leaned(hexagonal(love_constants(ThomsenSpeeds{6, 3.5, 0, 0, gamma}, 2.7)), axis)};
}

/// Stokes' solution in that medium for a Ricker wavelet, with its near field integrated by parts.
Eigen::Matrix3d stokes_ricker(const Eigen::Vector3d& x, double time, double period) {
    const double a = std::numbers::pi / period;
    const auto bell = [&](double t) { return std::exp(-a * a * t * t); };
    const auto pulse = [&](double t) { return (1 - 2 * a * a * t * t) * bell(t); };
    const auto primitive = [&](double s) {
        return (1 / (2 * a * a) - s * (time - s)) * bell(time - s);
    };
    const double r = x.norm();
    const Eigen::Matrix3d rr = x * x.transpose() / (r * r);
    const Eigen::Matrix3d one = Eigen::Matrix3d::Identity();
    return ((3 * rr - one) * (primitive(r / 3.5) - primitive(r / 6)) / (r * r * r) +
            rr * pulse(time - r / 6) / (36 * r) +
            (one - rr) * pulse(time - r / 3.5) / (12.25 * r)) /
           (4 * std::numbers::pi * 2.7);
}

/// The second derivative at 0, to fourth order.
template <class Function>
Eigen::Matrix3d bend_of(const Function& f, double h) {
    return (16 * (f(h) + f(-h)) - f(2 * h) - f(-2 * h) - 30 * f(0)) / (12 * h * h);
}

/// |∇·σ − ρü| over the larger of |ρü| and the size of one term of ∇·σ.
double wave_equation_miss(const GreenTensor& green, const Material& material,
                          const Eigen::Vector3d& x, double time, const Wavelet& wavelet) {
    const auto along = [&](const Eigen::Vector3d& way) {
        return bend_of([&](double s) { return green.at(x + s * way, time, wavelet); }, 4e-3);
    };
    std::array<std::array<Eigen::Matrix3d, 3>, 3> second;
    for (int j = 0; j < 3; ++j) {
        for (int l = 0; l < 3; ++l) {
            const Eigen::Vector3d a = Eigen::Vector3d::Unit(j);
            const Eigen::Vector3d b = Eigen::Vector3d::Unit(l);
            second[j][l] = j == l ? along(a) : Eigen::Matrix3d((along(a + b) - along(a - b)) / 4);
        }
    }
    const Eigen::Matrix3d inertia =
        material.density * bend_of([&](double s) { return green.at(x, time + s, wavelet); }, 1e-3);
    Eigen::Matrix3d force = Eigen::Matrix3d::Zero();
    each_component([&](int i, int j, int k, int l) {
        force.row(i) += component(material.stiffness, i, j, k, l) * second[j][l].row(k);
    });
    return (force - inertia).norm() /
           std::max(inertia.norm(), material.stiffness(3, 3) * second[0][0].norm());
}

}  // namespace

TEST_CASE("without gamma the Green's tensor is Stokes'") {
    Dice dice(1);
    const GreenTensor green(sh_medium(0));
    Worst worst;
    for (int trial = 0; trial < 200; ++trial) {
        const Eigen::Vector3d x = dice.between(0.5, 40) * unit_vector(random_axis(dice));
        const double period = dice.between(0.3, 4);
        const double time = dice.between(x.norm() / 6 - period, x.norm() / 3.5 + period);
        const double peak = 1 / (4 * std::numbers::pi * 2.7 * 12.25 * x.norm());
        worst.add(
            (green.at(x, time, ricker_wavelet(period)) - stokes_ricker(x, time, period)).norm() /
            peak);
    }
    CHECK(worst.value() < 1e-12);
}

TEST_CASE("the Green's tensor obeys the wave equation away from the source") {
    Dice dice(2);
    const Axis axis = random_axis(dice);
    const Material material = sh_medium(GENERATE(-0.2, 0.2), axis);
    const GreenTensor green(material);
    Worst worst;
    for (int trial = 0; trial < 30; ++trial) {
        const Eigen::Vector3d x =
            dice.between(2, 12) * unit_vector(trial < 3 ? axis : random_axis(dice));
        const Arrivals arrivals = green.arrivals(x);
        const double time = dice.between(arrivals.p, std::max(arrivals.sv, arrivals.sh) + 0.5);
        const auto make = std::array{ricker_wavelet, gaussian_wavelet, step_wavelet}[trial % 3];
        worst.add(wave_equation_miss(green, material, x, time, make(1.5)));
    }
    CHECK(worst.value() < 1e-6);
    // The same measure tells a wrong gamma from the right one.
    CHECK(wave_equation_miss(green, sh_medium(0, axis), 5 * unit_vector(axis).unitOrthogonal(), 1.4,
                             ricker_wavelet(1.5)) > 0.05);
}

TEST_CASE("the Green's tensor is continuous onto the axis") {
    const Axis axis = GENERATE(Axis{}, Axis{Degrees(70), Degrees(25)});
    const GreenTensor green(sh_medium(GENERATE(-0.2, 0.2), axis));
    const Wavelet wavelet = ricker_wavelet(1);
    const Eigen::Vector3d n = unit_vector(axis);
    const Eigen::Matrix3d on = green.at(-7 * n, 2.1, wavelet);
    Dice dice(3);
    Worst slope;
    for (int power = 2; power <= 13; ++power) {
        const double offset = std::pow(10.0, -power);
        const Eigen::Vector3d aside = n.cross(unit_vector(random_axis(dice))).normalized();
        const Eigen::Matrix3d near = green.at(-7 * n + offset * aside, 2.1, wavelet);
        slope.add((near - on).norm() / (offset * on.norm()));
    }
    CHECK(slope.value() < 0.5);
}

TEST_CASE("a lasting force leaves the displacement that the wavenumber-domain tensor gives") {
    // At ω = 0 the inverse transform is an integral around the circle that is normal to x.
    Dice dice(4);
    const Material material = sh_medium(GENERATE(-0.2, 0.2), random_axis(dice));
    const Eigen::Vector3d x = GENERATE(1e-4, 5.0) * unit_vector(random_axis(dice));
    const Eigen::Vector3d u = x.unitOrthogonal();
    const Eigen::Vector3d v = x.normalized().cross(u);
    Eigen::Matrix3d mean = Eigen::Matrix3d::Zero();
    for (int step = 0; step < 60; ++step) {
        const Degrees angle(3.0 * step);
        const auto spectrum = green_spectrum(material, angle.cos() * u + angle.sin() * v, 0);
        mean += spectrum.value_or(Eigen::Matrix3cd::Zero()).real() / 60;
    }
    CHECK(GreenTensor(material)
              .at(x, 50, step_wavelet(1))
              .isApprox(mean / (4 * std::numbers::pi * x.norm()), 1e-12));
}

TEST_CASE("the wavenumber-domain tensor solves the wave equation of any medium, off its poles") {
    Dice dice(5);
    const Material material{3, with_random_fabric(isotropic(8, 4.5, 3), 0.3, dice)};
    const Eigen::Vector3d k(0.4, -0.2, 0.7);
    const std::complex<double> omega(4, 0.1);
    const Eigen::Matrix3cd g =
        green_spectrum(material, k, omega).value_or(Eigen::Matrix3cd::Zero());
    Eigen::Matrix3cd force = -material.density * omega * omega * g;
    each_component([&](int i, int j, int m, int n) {
        force.row(i) += component(material.stiffness, i, j, m, n) * k[j] * k[n] * g.row(m);
    });
    CHECK(force.isIdentity(1e-13));
    CHECK_FALSE(green_spectrum(sh_medium(0.2), {0, 0, 2}, 7).has_value());
    CHECK_FALSE(green_spectrum(sh_medium(0.2), {0, 0, 0}, 0).has_value());
}

TEST_CASE("the time-domain tensor refuses other media, and the source itself, with the reason") {
    const auto thomsen = [](double epsilon, double delta) {
        return Material{2.7,
                        hexagonal(love_constants(ThomsenSpeeds{6, 3.5, epsilon, delta, 0.1}, 2.7))};
    };
    Dice dice(6);
    const Material triclinic{2.7, with_random_fabric(thomsen(0, 0).stiffness, 0.01, dice)};
    CHECK_THROWS_WITH(GreenTensor(thomsen(0.03, 0)), Contains("epsilon is 0.03;"));
    CHECK_THROWS_WITH(GreenTensor(thomsen(0, -0.1)), Contains("delta is -0.1;"));
    CHECK_THROWS_WITH(GreenTensor(triclinic), Contains("not hexagonal"));
    const GreenTensor green(thomsen(0, 0));
    CHECK_THROWS_WITH(green.at({0, 0, 0}, 1, ricker_wavelet(1)), Contains("from the source"));
    CHECK_THROWS_WITH(green.at({1, 0, 0}, 1, Wavelet{}), Contains("a wavelet needs"));
    CHECK_THROWS_WITH(ricker_wavelet(0), Contains("period is 0"));
}

}  // namespace anisopol::test
