#include "anisopol/forward/tanimoto.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

/// A triclinic model with a gradient, and with the ocean, sphere and Q that the bits of `kind` ask
/// for.
Model triclinic_case(int kind, Dice& dice) {
    Model model = continent();
    model.layers[1] = graded_layer(20, [](double t) {
        return Material{2.8 + 0.2 * t, isotropic(6.4 + 0.6 * t, 3.7 + 0.3 * t, 2.8 + 0.2 * t)};
    });
    if ((kind & 1) != 0) {
        model.ocean = Ocean{dice.between(1, 5)};
    }
    model.earth = (kind & 2) != 0 ? Earth::spherical : Earth::flat;
    for (Layer& layer : model.layers) {
        for (Material& node : layer.nodes) {
            node.inverse_q_mu = (kind & 4) != 0 ? 0.01 : 0;
            node.inverse_q_kappa = node.inverse_q_mu / 5;
        }
    }
    return with_random_fabric(model, 0.06, dice);
}

}  // namespace

TEST_CASE("exact derivatives agree with central differences on random triclinic models") {
    Worst worst;
    for (int seed = 0; seed < 24; ++seed) {
        Dice dice(seed);
        const Model model = triclinic_case(seed % 8, dice);
        PropertyTable change = node_properties(model);
        for (Eigen::Index node = 0; node < change.cols(); ++node) {
            const Properties own = change.col(node);
            for (int row = 0; row < property::count; ++row) {
                change(row, node) =
                    dice.between(-1, 1) * own[row == property::density ? row : int{property::L}];
            }
        }
        const std::vector<Series> series =
            series_of("all", fmt::to_string(dice.between(12, 50)), seed < 16 ? "0" : "1");
        const std::array azimuth{Azimuth(Degrees(dice.between(0, 360)))};
        const auto kernels = find_kernels(ModeSolver(model), series, Theory::exact, azimuth[0]);
        constexpr double step = 2e-5;
        std::map<int, std::vector<std::vector<Prediction>>> near;
        for (const int n : {-2, -1, 1, 2}) {
            near[n] = predict(changed(model, change, n * step), series, azimuth);
        }
        for (std::size_t i = 0; i < series.size(); ++i) {
            REQUIRE((kernels[i].prediction().value || series[i].mode > 0));
            if (kernels[i].prediction().value) {
                const auto at = [&](int n) { return value_of(near[n][i][0].value); };
                const double difference = (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * step);
                const double derivative = kernels[i].by_node().cwiseProduct(change).sum();
                worst.add(std::abs(derivative - difference) / std::max(1.0, std::abs(difference)));
            }
        }
    }
    CHECK(worst.value() < 1e-6);
}

TEST_CASE("first-order kernels are the exact derivative in the reference, on a sphere with Q") {
    Dice dice(9);
    const Model reference = azimuthal_average(triclinic_case(7, dice));
    const PropertyTable change =
        node_properties(with_random_fabric(reference, 0.2, dice)) - node_properties(reference);
    for (const Series& series : series_of("all", "35")) {
        const auto at = [&](double size, Theory theory) {
            return value_of(
                predict_one(changed(reference, change, size), series, 70, {theory, reference})
                    .value);
        };
        CAPTURE(describe(series));
        CHECK_THAT(at(1, Theory::first_order) - at(0, Theory::first_order),
                   WithinAbs((at(1e-4, Theory::exact) - at(-1e-4, Theory::exact)) / 2e-4, 1e-6));
    }
}

TEST_CASE("a depth kernel integrates to the layer's derivative") {
    Dice dice(10);
    const ModeSolver solver(with_random_fabric(continent(), 0.05, dice));
    for (const Kernel& kernel :
         find_kernels(solver, series_of("all", "25"), Theory::exact, Azimuth(Degrees(115)))) {
        Properties sum = Properties::Zero();
        for (int step = 0; step < 400; ++step) {
            sum += 0.05 * kernel.at(15 + 0.05 * (step + 0.5));
        }
        CHECK(sum.isApprox(kernel.by_node().col(1), 1e-5));
    }
}

TEST_CASE("Tanimoto's terms are his formulae, and his E_i give the two-mode polarization") {
    Dice dice(11);
    const Model reference = continent();
    const Model model = with_random_fabric(reference, 0.04, dice);
    constexpr double depth = 22;
    const TanimotoAnalysis terms = tanimoto_terms(model, reference, 30, std::array{depth});
    REQUIRE(terms.status == Status::ok);

    const ModeSolver solver(reference);
    const Mode love = solver.find({Wave::love}, 30);
    const Mode rayleigh = solver.find({Wave::rayleigh}, terms.rayleigh_period);
    const double k = terms.wavenumber;
    CHECK_THAT(rayleigh.phase_velocity() * terms.rayleigh_period,
               WithinRel(love.phase_velocity() * 30, 1e-9));
    // With the vertical motion iU, making it real turns the radial motion into −iV.
    const auto fields = [&](double z) {
        return Eigen::Vector3d(-rayleigh.motion(z).radial.imag(), love.motion(z).transverse.real(),
                               rayleigh.motion(z).up.real());
    };
    const Eigen::Vector3d u = fields(depth);
    const Eigen::Vector3d slope = (fields(depth + 1e-3) - fields(depth - 1e-3)) / 2e-3;
    const double kV = k * u[0];
    const double kW = k * u[1];
    const double dW = slope[1];
    const double dU = slope[2];
    const double S = slope[0] + k * u[2];
    const Properties p = to_properties(material_at(model, depth).stiffness);
    using namespace property;
    const TanimotoTerms expected{
        {p[N] * kW * kW + p[L] * dW * dW, -p[Gc] * dW * dW, -p[Gs] * dW * dW, -p[Ec] * kW * kW,
         -p[Es] * kW * kW},
        {p[A] * kV * kV - 2 * p[F] * dU * kV + p[C] * dU * dU + p[L] * S * S,
         p[Bc] * kV * kV - 2 * p[Hc] * dU * kV + p[Gc] * S * S,
         p[Bs] * kV * kV - 2 * p[Hs] * dU * kV + p[Gs] * S * S, p[Ec] * kV * kV, p[Es] * kV * kV},
        {0, p[Bs] * kV * kW / 2 - p[Hs] * dU * kW + p[Gs] * S * dW,
         -p[Bc] * kV * kW / 2 + p[Hc] * dU * kW - p[Gc] * S * dW, p[Es] * kV * kW,
         -p[Ec] * kV * kW}};
    const Harmonics polarization =
        predict_harmonics(model, series_of("love_vertical", "30"), {Theory::two_mode, reference})[0]
            .harmonics.value_or(Harmonics::Ones());
    for (std::size_t i = 0; i < 5; ++i) {
        CAPTURE(i);
        CHECK_THAT(terms.at_depth[0].L[i], WithinRel(expected.L[i], 1e-6));
        CHECK_THAT(terms.at_depth[0].R[i], WithinRel(expected.R[i], 1e-6));
        CHECK_THAT(terms.at_depth[0].M[i], WithinRel(expected.M[i], 1e-6));
        CHECK_THAT(terms.E[i], WithinAbs(polarization[std::array{0, 3, 4, 7, 8}[i]], 1e-10));
    }
    const TanimotoTerms own = tanimoto_terms(reference, reference, 30, {}).integrals;
    CHECK_THAT(own.L[0], WithinRel(std::pow(k * love.phase_velocity(), 2), 1e-9));
    CHECK_THAT(terms.E[1],
               WithinRel(fields(0)[2] / fields(0)[1] * terms.integrals.M[1] / (own.L[0] - own.R[0]),
                         1e-8));
}

}  // namespace anisopol::test
