#include "anisopol/inverse/recover.hpp"
#include "anisopol/inverse/resolution.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

Data survey(const std::vector<Azimuth>& azimuths, double sigma = 0.02) {
    return plan_data(series_of("love_vertical,rayleigh_hv,rayleigh_phase_velocity", "20,30,45,70"),
                     azimuths, sigma, sigma);
}

InversionSettings two_theta(Theory theory = Theory::first_order) {
    return {.layers = {0, 35, 110, 220}, .parameters = parse_parameters("G,B,E"), .theory = theory};
}

/// Trials with the truth drawn from the prior, without and with path noise, and isotropic ones.
void check_calibration(int trials, Theory theory, unsigned geometry) {
    Dice dice(geometry);
    InversionSettings settings = two_theta(theory);
    settings.prior_sigma = theory == Theory::exact ? 0.02 : 0.03;
    RecoverySettings recovery{.pattern = Pattern::prior, .trials = trials, .has_values = false};
    recovery.data_theory = theory;
    const Recovery independent = recover(continent(), survey(compass(24)), settings, recovery);
    CHECK_THAT(independent.within_68, WithinAbs(0.68, 0.04));
    CHECK_THAT(independent.within_95, WithinAbs(0.95, 0.02));

    const Data clusters = survey(clustered(8, 80, dice));
    recovery.path_noise = 1.5;
    const Recovery shared = recover(continent(), clusters, settings, recovery);
    CHECK_THAT(shared.rms_normalised, WithinAbs(1.05, 0.25));

    recovery.pattern = Pattern::model;
    recovery.truth = continent();
    CHECK(recover(continent(), clusters, settings, recovery).cases[0].detected < 0.1 * trials);
    settings.errors.path_errors = false;
    CHECK(recover(continent(), clusters, settings, recovery).cases[0].detected > 0.9 * trials);
}

}  // namespace

TEST_CASE("stated errors are honest, with and without path noise") {
    check_calibration(200, Theory::first_order, 1);
}

TEST_CASE("stated errors are honest over 500 trials of the exact theory", "[.long]") {
    check_calibration(500, Theory::exact, GENERATE(1, 2));
}

TEST_CASE("a noise-free spike test reproduces the resolution matrix") {
    Dice dice(2);
    const Data plan = survey(clustered(8, 40, dice));
    InversionSettings settings = two_theta();
    settings.errors.path_ratio = 0.7;
    const Resolution resolution = resolve_plan(continent(), plan, settings);
    const Recovery spikes = recover(continent(), plan, settings,
                                    {.pattern = Pattern::spikes,
                                     .noise = false,
                                     .has_values = false,
                                     .data_theory = Theory::first_order});
    REQUIRE(spikes.cases.size() == 18);
    Worst worst;
    for (int column = 0; column < 18; ++column) {
        int row = 0;
        for (const Recovered& one : spikes.cases[column].profile) {
            if (row < 18 && one.quantity == resolution.unknowns[row].quantity) {
                worst.add(std::abs((value_of(one.truth) + one.bias) / 0.02 -
                                   resolution.matrix(row++, column)));
            }
        }
        CHECK(row == 18);
    }
    CHECK(worst.value() < 1e-6);
}

TEST_CASE("halving the layers changes a well-resolved profile by under a tenth of its error") {
    Model truth = continent();
    Stiffness& lid = truth.layers[2].nodes[0].stiffness;
    lid(4, 4) += 2;
    lid(3, 3) -= 2;
    const Data data = add_noise(simulate(truth, survey(compass(24), 0.005)));
    InversionSettings settings{.parameters = {Parameter::G}, .theory = Theory::first_order};
    settings.layers = parse_list("0:200:5", "layers");
    const Inversion coarse = invert(continent(), data, settings);
    settings.layers = parse_list("0:200:2.5", "layers");
    const Inversion fine = invert(continent(), data, settings);
    Worst worst;
    for (const Estimate& one : coarse.best.profile) {
        if (one.prior_sigma) {
            const auto half = [&](double offset) {
                return estimate_of(fine.best.profile, one.quantity.name, one.quantity.top + offset)
                    .value;
            };
            worst.add(std::abs((half(1) + half(4)) / 2 - one.value) / one.sigma);
        }
    }
    CHECK(estimate_of(coarse.best.profile, "Gc", 50).sigma < 0.5 * 0.03);
    CHECK(worst.value() < 0.1);
}

TEST_CASE("an unknown that the data cannot see keeps its prior error") {
    InversionSettings settings = two_theta();
    settings.parameters = parse_parameters("G,B,J");
    const Resolution result = resolve_plan(continent(), survey(compass(24)), settings);
    double shares = 0;
    for (const Contribution& one : result.contributions) {
        shares += one.degrees_of_freedom;
    }
    CHECK_THAT(shares, WithinRel(result.degrees_of_freedom, 1e-9));
    for (const ResolvedUnknown& one : result.unknowns) {
        if (one.quantity.name[0] == 'J') {
            CHECK_THAT(one.sigma, WithinRel(one.prior_sigma, 1e-9));
            CHECK_FALSE(one.spread);
        } else {
            CHECK(one.sigma < one.prior_sigma);
            CHECK(one.leakage.at(0).second > 1e-4);
        }
    }
}

TEST_CASE("perfect data give an averaging kernel as wide as its layer") {
    InversionSettings settings = two_theta();
    settings.parameters = {Parameter::G};
    const ResolvedUnknown lid =
        resolve_plan(continent(), survey(compass(24), 1e-7), settings).unknowns.at(2);
    CHECK_THAT(value_of(lid.centre), WithinRel(72.5, 1e-6));
    CHECK_THAT(value_of(lid.spread), WithinRel(75, 1e-6));
}

TEST_CASE(
    "the automatic prior finds the strength of the fabric, and the trade-off curve holds the fit") {
    for (const double strength : {0.01, 0.06}) {
        Dice dice(3);
        InversionSettings settings = two_theta();
        settings.layers = {0, 15, 35, 110, 220};
        settings.correlation_length = 0;
        Model truth = continent();
        for (int layer = 0; layer < 4; ++layer) {
            Material& node = truth.layers[layer].nodes[0];
            for (const ParameterChange& part : parameter_changes(settings.parameters, node)) {
                node.stiffness +=
                    (dice.chance(0.5) ? strength : -strength) * to_stiffness(part.change);
            }
        }
        const Data data =
            add_noise(simulate(truth, survey(compass(24), 0.002), {Theory::first_order}));
        settings.automatic_prior = true;
        CHECK(std::abs(std::log(invert(continent(), data, settings).prior_sigma / strength)) < 0.3);

        settings.automatic_prior = false;
        settings.prior_sigma = 0.01;
        const Inversion fixed = invert(continent(), data, settings);
        const TradeOff point = resolve(continent(), data, settings).trade_off.at(8);
        CHECK_THAT(point.degrees_of_freedom, WithinRel(fixed.degrees_of_freedom, 1e-6));
        CHECK_THAT(value_of(point.weighted_chi2_per_datum),
                   WithinRel(fixed.weighted_chi2_per_datum, 1e-2));
    }
}

TEST_CASE("the bootstrap spreads as the posterior does in a linear problem") {
    InversionSettings settings = two_theta();
    settings.bootstrap = 300;
    const Inversion result =
        invert(continent(), add_noise(simulate(continent(), survey(compass(72)))), settings);
    CHECK(result.ensemble.size() == 300);
    for (const Estimate& one : result.best.profile) {
        CAPTURE(one.quantity.name, one.quantity.top);
        if (one.prior_sigma) {
            CHECK_THAT(value_of(one.bootstrap_sigma), WithinRel(one.sigma, 0.3));
        } else if (one.turn == 0) {
            CHECK(one.value > 0);
            CHECK(value_of(one.p_value) > 0.01);
        }
    }
}

TEST_CASE("a model that cannot explain the data is called so") {
    Dice dice(4);
    const Data data =
        add_noise(simulate(with_random_fabric(continent(), 0.1, dice), survey(compass(24), 0.005)));
    const Inversion result =
        invert(continent(), data, {.layers = {110, 220}, .parameters = {Parameter::E}});
    CHECK(result.verdict.is_anisotropic());
    CHECK_FALSE(result.verdict.is_explained());
}

TEST_CASE("a hexagonal truth is read as its own strengths and axes") {
    const Recovery result = recover(
        read_model(reference_file("dipping.start.csv")),
        data_in(reference_file("dipping.noisy.csv")),
        {.layers = {15, 35, 110}, .parameters = parse_parameters("hexagonal"), .prior_sigma = 1},
        {.pattern = Pattern::model,
         .truth = read_model(reference_file("dipping.truth.csv")),
         .noise = false});
    const std::array expected{0.05, 0.05, 0.05, 310.0, 50.0, -0.04, -0.05, -0.05, 65.0, 25.0};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const Recovered& one = result.cases[0].profile.at(i);
        CHECK_THAT(value_of(one.truth), WithinRel(expected[i], 1e-5));
        CHECK(std::abs(one.bias) < 0.05 * one.sigma);
    }
}

}  // namespace anisopol::test
