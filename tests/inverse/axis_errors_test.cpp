#include "anisopol/inverse/recover.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

InversionSettings hexagonal_in(std::vector<double> layers) {
    return {.layers = std::move(layers),
            .parameters = parse_parameters("hexagonal"),
            .theory = Theory::first_order};
}

Data axis_survey(const std::string& observables, double sigma) {
    return plan_data(series_of(observables, "20,35,60"), compass(12), sigma, sigma);
}

/// The continent, with a fast axis in its lid that plunges at 30° toward 60°. It is not
/// elliptical, or even observables could not tell its plunge from its strength.
Model plunging_lid() {
    Model model = continent();
    Stiffness& lid = model.layers[2].nodes[0].stiffness;
    lid += hexagonal(thomsen_terms({-0.03, -0.04, -0.01}, voigt_average(lid)),
                     {Degrees(60), Degrees(30)});
    return model;
}

Data linear_data(const Model& truth, const Data& plan) {
    PredictOptions options{Theory::first_order};
    options.reference = continent();
    return simulate(truth, plan, options);
}

bool points_to_sample(const Inversion& result) {
    return std::ranges::any_of(result.warnings, [](const std::string& warning) {
        return warning.find("anisopol sample") != std::string::npos;
    });
}

}  // namespace

TEST_CASE("an axis that the data settle keeps the error of its peak") {
    const Data data = linear_data(plunging_lid(), axis_survey("polarization", 0.002));
    const Inversion result = invert(continent(), data, hexagonal_in({35, 110}));
    // The resolution is linearised, and its last two unknowns are the axis.
    for (const auto& [angle, row] : {std::pair("trend", 3), {"plunge", 4}}) {
        const Estimate& found = estimate_of(result.best.profile, angle, 50);
        CHECK_THAT(found.sigma, WithinRel(result.resolution.unknowns.at(row).sigma, 0.05));
        CHECK(value_of(found.p_value) < 1e-9);
    }
    CHECK_FALSE(points_to_sample(result));
}

TEST_CASE("the error of a plunge spans both senses of dip where the data see neither") {
    InversionSettings settings = hexagonal_in({35, 110});
    settings.theory = GENERATE(Theory::first_order, Theory::exact);
    const Data plan = axis_survey("velocity,love_vertical", 2e-4);
    const Data data = settings.theory == Theory::exact ? simulate(plunging_lid(), plan)
                                                       : linear_data(plunging_lid(), plan);
    const Inversion result = invert(continent(), data, settings);
    REQUIRE_FALSE(result.alternatives.empty());
    // Half of the posterior lies 60° away, at a plunge of −30°.
    const double expected = 60 / std::sqrt(2.0);
    CHECK_THAT(estimate_of(result.best.profile, "plunge", 50).sigma, WithinRel(expected, 0.05));
    CHECK_THAT(estimate_of(result.alternatives[0].profile, "plunge", 50).sigma,
               WithinRel(expected, 0.05));
    CHECK_THAT(std::sqrt(result.covariance(4, 4)), WithinRel(expected, 0.05));
    // The mirror image leaves the trend sharp. A further solution, at right angles, does not.
    const double trend_sigma = estimate_of(result.best.profile, "trend", 50).sigma;
    CHECK((result.alternatives.size() == 1 ? trend_sigma < 2 : trend_sigma > 10));
    CHECK(points_to_sample(result));
}

TEST_CASE("noise seldom gives a significant axis, and never a sharp one that is not") {
    const Data clean = linear_data(continent(), axis_survey("polarization", 0.005));
    constexpr int trials = 40;
    int significant = 0, below_half = 0;
    for (int seed = 1; seed <= trials; ++seed) {
        const Inversion result =
            invert(continent(), add_noise(clean, {.seed = static_cast<std::uint64_t>(seed)}),
                   hexagonal_in({35, 110}));
        const Estimate& trend = estimate_of(result.best.profile, "trend", 50);
        const double p_value = value_of(trend.p_value);
        significant += p_value < 0.05 ? 1 : 0;
        below_half += p_value < 0.5 ? 1 : 0;
        // A random axis differs in trend by at least 52° rms, and its share is p.
        CHECK(trend.sigma > 51 * std::sqrt(p_value));
    }
    // Both counts are binomial, and these limits are three of their standard deviations.
    CHECK(significant <= 6);
    CHECK(std::abs(below_half - trials / 2) <= 9);
}

TEST_CASE("a recovery test finds that the errors of weak axes hold") {
    RecoverySettings recovery{.pattern = Pattern::prior, .trials = 40, .has_values = false};
    recovery.data_theory = Theory::first_order;
    const Recovery result =
        recover(continent(), axis_survey("polarization", 0.1), hexagonal_in({35, 110}), recovery);
    for (const std::size_t row : {3, 4}) {
        CHECK_THAT(result.cases[0].profile.at(row).rms_normalised, WithinAbs(1, 0.4));
    }
}

TEST_CASE("the note on the default parameters names those that harmonics do not see") {
    const auto note = [](const std::vector<std::pair<Observable, int>>& terms) {
        Data data;
        for (const auto& [observable, order] : terms) {
            data.harmonics.push_back(
                {{observable, 0, 40}, order, {0.01, 0}, 1e-4 * Eigen::Matrix2d::Identity()});
        }
        return invert(continent(), data, {.layers = {35, 110}, .theory = Theory::first_order})
            .notes.at(0);
    };
    const Observable even = Observable::love_vertical, odd = Observable::love_tilt;
    CHECK_THAT(note({{even, 2}}), Contains("G, B, H, E,") && EndsWith("do not see E"));
    CHECK_THAT(note({{even, 4}, {odd, 1}}),
               Contains("no 2θ or 3θ terms") && EndsWith("do not see G, B, H, D"));
    CHECK_THAT(note({{odd, 3}}), EndsWith("do not see J, K, M"));
    CHECK_THAT(note({{even, 2}, {even, 4}}), !Contains("do not see"));
}

}  // namespace anisopol::test
