#include <Eigen/LU>

#include "anisopol/inverse/harmonics.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

/// The continent with G/L = 4 % at 30° in its lid.
Model fast_lid() {
    Model model = continent();
    Material& lid = model.layers[2].nodes[0];
    const auto changes = parameter_changes(std::array{Parameter::G}, lid);
    lid.stiffness +=
        to_stiffness(0.04 * (0.5 * changes[0].change + std::sqrt(0.75) * changes[1].change));
    return model;
}

Data lid_data(const Model& truth = fast_lid(), Theory theory = Theory::exact,
              const Sensor& sensor = {}) {
    return simulate(truth, plan_data(series_of("all", "20,35,60"), compass(16), 0.005, 0.005),
                    {theory, continent()}, sensor);
}

InversionSettings lid_settings(Theory theory = Theory::exact) {
    return {.layers = {35, 110}, .parameters = {Parameter::G}, .prior_sigma = 1, .theory = theory};
}

void check_lid(const Inversion& result, double tolerance) {
    CHECK(result.converged);
    CHECK_THAT(estimate_of(result.best.profile, "G", 50).value, WithinAbs(0.04, tolerance));
    CHECK_THAT(estimate_of(result.best.profile, "G_direction", 50).value,
               WithinAbs(30, 1e3 * tolerance));
}

}  // namespace

TEST_CASE("each theory returns the fabric that made its data") {
    const Theory theory = GENERATE(Theory::exact, Theory::first_order);
    const Inversion result =
        invert(continent(), lid_data(fast_lid(), theory), lid_settings(theory));
    check_lid(result, 1e-5);
    CHECK(result.chi2_per_datum < 1e-4);
    CHECK(result.best.model.layers[2].nodes[0].stiffness.isApprox(
        fast_lid().layers[2].nodes[0].stiffness, 1e-5));
}

TEST_CASE("a linear inversion is the closed-form Gaussian posterior") {
    InversionSettings settings{.layers = {15, 35, 110}, .parameters = {Parameter::G}};
    settings.theory = Theory::first_order;
    settings.errors = {.robust = false, .path_errors = false};
    Dice dice(1);
    const Data plan =
        plan_data(series_of("love_vertical", "30"), clustered(6, 30, dice), 0.02, 0.02);
    const Data data = add_noise(simulate(fast_lid(), plan));

    // The last unknown is the free constant.
    Eigen::MatrixXd design = Eigen::MatrixXd::Ones(30, 5) / 0.02;
    Eigen::VectorXd observed(30);
    for (int column = 0; column < 4; ++column) {
        Model model = continent();
        Material& node = model.layers[1 + column / 2].nodes[0];
        node.stiffness +=
            0.01 *
            to_stiffness(parameter_changes(std::array{Parameter::G}, node)[column % 2].change);
        const Data response = simulate(model, plan, {Theory::first_order, continent()});
        for (int row = 0; row < 30; ++row) {
            design(row, column) = response.measurements[row].value / 0.01 / 0.02;
            observed[row] = data.measurements[row].value / 0.02;
        }
    }
    const auto mean_correlation = [&](int i, int j) {
        double sum = 0;
        for (int a = 0; a < 400; ++a) {
            for (int b = 0; b < 400; ++b) {
                const auto depth = [&](int layer, int n) {
                    return std::lerp(settings.layers[layer], settings.layers[layer + 1],
                                     (n + 0.5) / 400);
                };
                sum += std::exp(-std::abs(depth(i, a) - depth(j, b)) / 50) / 160'000;
            }
        }
        return sum;
    };
    Eigen::MatrixXd prior = Eigen::MatrixXd::Zero(4, 4);
    for (int i = 0; i < 4; ++i) {
        for (int j = i % 2; j < 4; j += 2) {
            prior(i, j) = 0.03 * 0.03 * mean_correlation(i / 2, j / 2);
        }
    }
    Eigen::MatrixXd precision = design.transpose() * design;
    precision.topLeftCorner(4, 4) += prior.inverse();
    const Eigen::MatrixXd covariance = precision.inverse();
    const Eigen::VectorXd mean = covariance * (design.transpose() * observed);

    const Inversion result = invert(continent(), data, settings);
    CHECK(result.covariance.isApprox(covariance.topLeftCorner(4, 4), 1e-4));
    CHECK_THAT(estimate_of(result.best.profile, "Gc", 20).value, WithinRel(mean[0], 1e-4));
    CHECK_THAT(estimate_of(result.best.profile, "Gs", 50).value, WithinRel(mean[3], 1e-4));
    CHECK_THAT(result.chi2_per_datum,
               WithinRel((design * mean - observed).squaredNorm() / 30, 1e-4));
}

TEST_CASE("harmonics, relative or absolute and mixed with events, give the same fabric") {
    const Data events = lid_data();
    Data mixed;
    for (const HarmonicFit& fit : fit_harmonics(events.measurements).fits) {
        const bool is_relative = has_mean(fit.series.observable);
        const double scale = is_relative ? fit.coefficients[0] : 1;
        mixed.harmonics.push_back({fit.series, 2, fit.coefficients.segment<2>(3) / scale,
                                   fit.covariance.block<2, 2>(3, 3) / (scale * scale),
                                   is_relative});
    }
    check_lid(invert(continent(), mixed, lid_settings()), 2e-5);
    mixed.measurements.assign(events.measurements.begin(), events.measurements.begin() + 100);
    check_lid(invert(continent(), mixed, lid_settings()), 2e-5);
}

TEST_CASE("a wrong mean does not bias the fabric when no order-0 parameter is free") {
    Data data = lid_data();
    data.measurements.erase(data.measurements.begin(), data.measurements.begin() + 5);
    for (Measurement& one : data.measurements) {
        one.value += 0.1 + 0.01 * one.series.period;
    }
    check_lid(invert(continent(), data, lid_settings()), 1e-5);
}

TEST_CASE("the robust loss keeps wild measurements from moving the fabric") {
    Data data = add_noise(lid_data());
    for (std::size_t i = 0; i < data.measurements.size(); i += 16) {
        data.measurements[i].value += 1;
    }
    InversionSettings settings = lid_settings();
    const Inversion result = invert(continent(), data, settings);
    check_lid(result, 2e-3);
    CHECK(result.fit[16].weight < 0.02);
    settings.errors = {.robust = false, .path_errors = false};
    CHECK(std::abs(estimate_of(invert(continent(), data, settings).best.profile, "G", 50).value -
                   0.04) > 0.02);
}

TEST_CASE("order-0 structure is recovered with the fabric, with vp tied to vs") {
    Model truth = fast_lid();
    truth.layers[1].nodes[0].stiffness *= std::exp(2 * 0.05);
    InversionSettings settings = lid_settings();
    settings.layers = {15, 35, 110};
    settings.by_layer = {{15, 35, {{Parameter::vs}}, {{parse_tie("vp=vs")}}}};
    const Inversion result = invert(continent(), lid_data(truth), settings);
    check_lid(result, 1e-5);
    CHECK_THAT(estimate_of(result.best.profile, "vs", 20).value, WithinAbs(0.05, 1e-5));
    CHECK_THAT(estimate_of(result.best.profile, "vp", 20).value, WithinAbs(0.05, 1e-5));
    CHECK_THROWS(estimate_of(result.best.profile, "G", 20));
}

TEST_CASE("a turned or tilted sensor records what geometry says") {
    const Motion north = recorded({1, 0, 0}, {}, {.misorientation = Degrees(30)});
    CHECK_THAT(north.transverse.real(), WithinAbs(-0.5, 1e-15));
    const Motion east = recorded({0, 1, 0}, {}, {.tilt_east = Degrees(30), .gain = 2});
    CHECK_THAT(east.up.real(), WithinAbs(1, 1e-15));
    const Motion south = recorded({1, 0, 0}, Azimuth(Degrees(180)), {.tilt_north = Degrees(30)});
    CHECK_THAT(south.up.real(), WithinAbs(-0.5, 1e-15));
}

TEST_CASE("a sensor turned by 6 degrees and tilted by 1 is recovered with a dipping fabric") {
    const Model start = read_model(reference_file("dipping.start.csv"));
    const Sensor sensor{Degrees(6), Degrees(0.6), Degrees(-0.8), 1.05};
    const Data clean = simulate(
        read_model(reference_file("dipping.truth.csv")),
        plan_data(series_of("polarization", "10,14,20,28,40,56,80"), compass(24), 0.02, 0.02), {},
        sensor);
    const bool is_noisy = GENERATE(false, true);
    const Inversion result = invert(start, is_noisy ? add_noise(clean) : clean,
                                    {.layers = {15, 35, 110},
                                     .parameters = parse_parameters("hexagonal"),
                                     .prior_sigma = 1,
                                     .station_terms = {true, true, true}});
    CHECK(result.converged);
    for (const auto& [term, truth, widest] : {std::tuple("misorientation", 6.0, 0.5),
                                              {"tilt", 1, 0.2},
                                              {"tilt_direction", 306.87, 12},
                                              {"gain", 1.05, 0.01}}) {
        const Estimate& found = estimate_of(result.best.station, term);
        CAPTURE(term, found.sigma);
        CHECK_THAT(found.value, WithinAbs(truth, (is_noisy ? 3 : 0.05) * found.sigma));
        CHECK(found.sigma < widest);
    }
    CHECK(angle_between(axis_at(result.best, 50), {Degrees(65), Degrees(25)}).value() <
          (is_noisy ? 5 : 0.05));
}

TEST_CASE("data without a mode or a term are set aside and named") {
    Data data = lid_data();
    data.measurements.push_back({{Observable::love_phase_velocity, 7, 60}, {}, 4.7, 0.01});
    const Inversion result = invert(continent(), data, lid_settings());
    check_lid(result, 1e-5);
    CHECK(result.fit.back().status == "absent");
    CHECK_THAT(result.warnings.at(0), Contains("1 of 577") && Contains("(mode 7) at 60 s"));

    const Inversion paper = invert(continent(), lid_data(), lid_settings(Theory::two_mode));
    CHECK_THAT(paper.warnings.at(0), Contains("96 of 576") && Contains("no term"));
}

TEST_CASE("data on a mixed branch do not derail the fit") {
    Model reference = continent();
    reference.layers[0].nodes[0].stiffness =
        hexagonal(love_constants(HexagonalSpeeds{6, 6, 3.5, 3.1, 1}, 2.7));
    Model truth = reference;
    truth.layers[1].nodes[0].stiffness += hexagonal(
        thomsen_terms({0.05, 0.05, 0.03}, voigt_average(truth.layers[1].nodes[0].stiffness)),
        {Degrees(100), Degrees(30)});
    const Data data = add_noise(simulate(
        truth, plan_data(series_of("love_vertical,love_tilt,love_radial,velocity", "log:6:30:12"),
                         compass(24), 0.01, 0.01)));
    const Inversion result = invert(
        reference, data,
        {.layers = {15, 35}, .parameters = parse_parameters("hexagonal"), .prior_sigma = 0.1});
    CHECK(result.converged);
    CHECK(angle_between(axis_at(result.best, 20), {Degrees(100), Degrees(30)}).value() < 3);
    CHECK_THAT(result.warnings.at(0), Contains("set aside as mixed"));
}

TEST_CASE("a fit that runs out of iterations says so") {
    InversionSettings settings = lid_settings();
    settings.parameters = {Parameter::vs, Parameter::G};
    settings.max_iterations = 1;
    Model truth = fast_lid();
    truth.layers[2].nodes[0].stiffness *= 0.8;
    const Inversion result = invert(continent(), lid_data(truth), settings);
    CHECK_FALSE(result.converged);
    CHECK_THAT(result.warnings.at(0), Contains("did not converge"));
}

TEST_CASE("settings that cannot work are refused with the reason") {
    const auto refusal = [](const InversionSettings& settings, const char* reason) {
        CHECK_THROWS_WITH(invert(continent(), lid_data(), settings), Contains(reason));
    };
    refusal({.layers = {50, 20}}, "must increase");
    refusal({.prior_sigma = 0}, "prior_sigma is 0");
    refusal({.ties = {parse_tie("E=2*G")}}, "do not turn alike");
    refusal({.parameters = {Parameter::E}, .ties = {parse_tie("B=2*G")}}, "needs G");
    refusal({.layers = {0, 50}, .by_layer = {{0, 40}}}, "40 km is not an edge");
    CHECK_THROWS_WITH(invert(continent(), {}), Contains("no data"));
    CHECK_THROWS_WITH(
        invert(continent(), plan_data(series_of("love_tilt", "20"), compass(12), 0.02, 0.02),
               {.station_terms = {.misorientation = true}}),
        Contains("needs love_radial"));
}

}  // namespace anisopol::test
