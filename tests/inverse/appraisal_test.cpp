#include "anisopol/inverse/conversion.hpp"
#include "anisopol/inverse/recover.hpp"
#include "anisopol/inverse/synthesise.hpp"
#include "anisopol/inverse/trains.hpp"
#include "anisopol/io/media.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

/// The continent with the given parameters from 35 to 110 km.
Model lid_with(const std::string& parameters) {
    Model model = continent();
    Material& lid = model.layers[2].nodes[0];
    lid = with_parameters(lid, parse_parameter_values(parameters));
    return model;
}

}  // namespace

TEST_CASE("a layer's kernel is the harmonic that a small change of its parameter causes") {
    const auto [parameter, part] = GENERATE(table<Parameter, std::string>(
        {{Parameter::vs, "vs"}, {Parameter::G, "Gc"}, {Parameter::E, "Ec"}, {Parameter::D, "Dc"}}));
    const Resolution result =
        resolve_plan(continent(), plan_data(series_of("all", "40"), compass(7), 0.01, 0.01),
                     {.layers = {35, 110}, .parameters = {parameter}});
    const int order = order_of(parameter);
    REQUIRE(result.kernels.size() == (order == 0 ? 5U : order == 3 ? 4U : 8U));
    for (const LayerKernel& kernel : result.kernels) {
        const auto harmonics = [&](const Model& model) {
            return predict_harmonics(model, {&kernel.series, 1}, {Theory::first_order, continent()})
                .front()
                .harmonics.value_or(Harmonics::Zero());
        };
        const Harmonics change = harmonics(lid_with(part + "=1e-5")) - harmonics(continent());
        // By symmetry, only the cosine or the sine is not zero.
        const double expected = change.segment(cosine_row(order), order > 0 ? 2 : 1).sum() / 1e-5;
        INFO(name(kernel.series.observable));
        CHECK_THAT(75 * kernel.value, WithinRel(expected, 1e-3));
    }
}

TEST_CASE("an inversion's curves are its model's predictions, and its resolution that of resolve") {
    const int events = GENERATE(9, 41);  // solved at each, and on a grid
    Data data = simulate(lid_with("Gc=0.03,Js=0.02"),
                         plan_data(series_of("love_vertical,love_tilt,rayleigh_hv", "40"),
                                   compass(events), 0.002, 0.002));
    for (Measurement& one : data.measurements) {
        one.value += 0.1;
    }
    const InversionSettings settings{.layers = {35, 110},
                                     .parameters = {Parameter::G, Parameter::J}};
    const Inversion result = invert(continent(), data, settings);
    REQUIRE(result.curves.size() == 3);
    for (const FittedCurve& curve : result.curves) {
        REQUIRE(curve.values.size() == (events == 9 ? 18U : 120U));
        const auto exact = predict(result.best.model, {&curve.series, 1}, curve.azimuths).front();
        Worst error;
        for (std::size_t i = 0; i < exact.size(); ++i) {
            error.add(std::abs(curve.values[i] - 0.1 - exact[i].value.value_or(1)));
        }
        CHECK(error.value() < 2e-4);
    }
    CHECK(result.resolution.matrix == resolve(continent(), data, settings).matrix);
    CHECK_THAT(result.resolution.degrees_of_freedom, WithinRel(result.degrees_of_freedom, 1e-9));
}

TEST_CASE("the true profile gives a tied parameter its own value, and a fixed layer none") {
    const std::vector<Estimate> profile =
        true_profile(continent(), lid_with("Gs=0.04,Bc=0.01"),
                     {.layers = {0, 35, 110, 185},
                      .parameters = {Parameter::G},
                      .ties = {{Parameter::B, 1.25, Parameter::G}},
                      .by_layer = {{0, 35, std::vector<Parameter>{}}}});
    CHECK(profile.size() == 16);
    CHECK_THAT(estimate_of(profile, "G", 50).value, WithinAbs(0.04, 1e-12));
    CHECK_THAT(estimate_of(profile, "G_direction", 50).value, WithinAbs(45, 1e-9));
    CHECK_THAT(estimate_of(profile, "B", 50).value, WithinAbs(0.01, 1e-12));
    CHECK_THAT(estimate_of(profile, "G", 150).value, WithinAbs(0, 1e-12));
    CHECK_THROWS_AS(true_profile(continent(), continent(), {}), InputError);
}

TEST_CASE("the fitted trains sum to the record, and the Rayleigh train is retrograde") {
    Record record = synthesise(continent(), synthetic_events(1, {80, 90}).front(), {{}, {20, 100}});
    const MeasureSettings settings{{14, 40, 140}};
    const EventTrains trains =
        fit_trains(record, settings, std::array{40.0}).value_or(EventTrains{});
    REQUIRE(trains.bands.size() == 1);
    const auto& [period, observed, love, rayleigh, love_arrival, rayleigh_arrival] =
        trains.bands[0];
    CHECK((observed.samples - love.samples - rayleigh.samples).norm() <
          0.03 * observed.samples.norm());
    Eigen::Index peak = 0;
    love.samples.col(1).cwiseAbs().maxCoeff(&peak);
    CHECK_THAT(love.start + love.interval * peak, WithinAbs(love_arrival, period));
    // At the top of its orbit the particle moves back to the source.
    rayleigh.samples.col(2).maxCoeff(&peak);
    CHECK(rayleigh.samples(peak + 1, 0) < rayleigh.samples(peak - 1, 0));
    const auto* vertical = std::ranges::min_element(
        record.channels, {}, [](const Channel& one) { return one.dip.value(); });
    CHECK_THAT(trains.seismograms.samples.col(2).maxCoeff(),
               WithinRel(std::ranges::max(vertical->traces.front().samples), 0.05));

    CHECK_THROWS_AS(fit_trains(record, settings, std::array{50.0}), InputError);
    record.channels[0].traces.clear();
    CHECK_FALSE(fit_trains(record, settings, std::array{40.0}).has_value());
}

}  // namespace anisopol::test
