#include <numbers>

#include "support/common.hpp"

// Dispersion relations by other methods than the solver's.

namespace anisopol::test {
namespace {

using Real = long double;
using Matrix4 = Eigen::Matrix<Real, 4, 4>;

Matrix4 exponential(Matrix4 matrix) {
    constexpr int squarings = 8;
    matrix /= 1 << squarings;
    Matrix4 sum = Matrix4::Identity();
    Matrix4 term = sum;
    for (int n = 1; n < 30; ++n) {
        term = term * matrix / n;
        sum += term;
    }
    for (int n = 0; n < squarings; ++n) {
        sum = sum * sum;
    }
    return sum;
}

/// The surface traction determinant of the two decaying waves of `hard_sediment`, by the
/// motion-stress system of Aki & Richards (2002, eq. 7.28).
Real sediment_determinant(Real speed, Real period) {
    const Real omega = 2 * std::numbers::pi_v<Real> / period;
    const Real k = omega / speed;
    const Real inertia = 2.12L * omega * omega;
    const Real mu = 2.12L * 1.12L * 1.12L;
    const Real p = 2.12L * 2.6L * 2.6L;
    const Real lambda = p - 2 * mu;
    Matrix4 system;
    system << 0, k, 1 / mu, 0, -k * lambda / p, 0, 0, 1 / p,
        4 * k * k * mu * (lambda + mu) / p - inertia, 0, 0, k * lambda / p, 0, -inertia, -k, 0;
    const Real rigidity = 2.58L * 3.14L * 3.14L;
    const Real a = std::sqrt(k * k - std::pow(omega / 5.29L, 2));
    const Real b = std::sqrt(k * k - std::pow(omega / 3.14L, 2));
    Eigen::Matrix<Real, 4, 2> waves;
    waves << k, b, a, k, -2 * rigidity * k * a, -rigidity * (k * k + b * b),
        -rigidity * (k * k + b * b), -2 * rigidity * k * b;
    waves = exponential(-0.3L * system) * waves;
    return waves(2, 0) * waves(3, 1) - waves(2, 1) * waves(3, 0);
}

}  // namespace

TEST_CASE("every Rayleigh root of a sediment is one of the propagator's, up to the cut-off") {
    const ModeSolver solver(read_model(reference_file("hard_sediment.model.csv")));
    for (const int number : {0, 1, 2}) {
        const double speed = solver.find({Wave::rayleigh, number}, 0.45).phase_velocity();
        CAPTURE(number, speed);
        CHECK(sediment_determinant(speed * (1 - 3e-9), 0.45L) *
                  sediment_determinant(speed * (1 + 3e-9), 0.45L) <
              0);
    }
    CHECK(solver.find({Wave::rayleigh, 3}, 0.45).status() == Status::absent);
    CHECK(solver.find({Wave::rayleigh, 2}, 0.4502).status() == Status::absent);
}

TEST_CASE("Love modes of one layer obey Love's equation, and there are as many as it has") {
    const double period = GENERATE(0.5, 3.0, 40.0);
    const ModeSolver solver({{uniform_layer(30, 6, 3.5, 2.8), uniform_layer(0, 8, 4.6, 3.3)}});
    const double omega = 2 * std::numbers::pi / period;
    const auto slowness = [](double a, double b) { return std::sqrt(1 / (a * a) - 1 / (b * b)); };
    const int modes = 1 + static_cast<int>(omega * 30 * slowness(3.5, 4.6) / std::numbers::pi);
    for (int n = 0; n < modes; ++n) {
        const double c = solver.find({Wave::love, n}, period).phase_velocity();
        const double ratio =
            3.3 * 4.6 * 4.6 * slowness(c, 4.6) / (2.8 * 3.5 * 3.5 * slowness(3.5, c));
        CHECK_THAT(omega * 30 * slowness(3.5, c),
                   WithinAbs(std::atan(ratio) + n * std::numbers::pi, 1e-6));
    }
    CHECK(solver.find({Wave::love, modes}, period).status() == Status::absent);
}

TEST_CASE("under deep water the slowest mode is Scholte's wave") {
    const Model model{{uniform_layer(0, 3, 1.6, 2.2)}, Ocean{5, 1.5, 1.03}};
    const double c = ModeSolver(model).find({Wave::rayleigh}, 0.2).phase_velocity();
    const auto decay = [&](double speed) { return std::sqrt(1 - c * c / (speed * speed)); };
    const double x = c * c / (1.6 * 1.6);
    CHECK_THAT(
        (2 - x) * (2 - x) - 4 * decay(3) * decay(1.6) + 1.03 / 2.2 * x * x * decay(3) / decay(1.5),
        WithinAbs(0, 1e-8));
}

}  // namespace anisopol::test
