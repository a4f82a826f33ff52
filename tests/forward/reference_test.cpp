#include "anisopol/inverse/sensitivity.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

Series series_in(const TableRow& row) {
    return {parse_observable(row.at("observable")), std::stoi(row.at("mode")),
            row.number("period")};
}

/// Relative for a velocity, and absolute for a ratio.
double error_of(const Series& series, double value, double expected) {
    return std::abs(value - expected) / (ratio_of(series.observable) ? 1 : expected);
}

}  // namespace

TEST_CASE("exact values match independent solvers, with no mode missed or invented") {
    const std::string stem =
        GENERATE("isotropic20", "hard_cutoff", "hard_nearsurface", "hard_sediment", "tanimoto_3a",
                 "tanimoto_3b", "triclinic", "halfspace", "ocean", "tilted20");
    const Model model = read_model(reference_file(stem + ".model.csv"));
    Worst phase;
    Worst rest;
    for (TableRow row : records_in(text_of(reference_file(stem + ".expected.csv")))) {
        const Series series = series_in(row);
        if (stem == "hard_sediment" &&
            series == Series{Observable::rayleigh_phase_velocity, 2, 0.45}) {
            row["value"] = "3.139999741";  // The file misses this root: see its README.
        }
        const Prediction prediction = predict_one(model, series, row.number("azimuth"));
        CAPTURE(stem, describe(series), row.at("azimuth"));
        REQUIRE(prediction.value.has_value() == !row.at("value").empty());
        if (prediction.value) {
            const bool is_phase = row.at("observable").ends_with("phase_velocity");
            (is_phase ? phase : rest).add(error_of(series, *prediction.value, row.number("value")));
        }
    }
    CAPTURE(stem);
    CHECK(phase.value() < 1e-7);
    if (!stem.starts_with("hard_")) {  // Those files hold only phase velocities.
        CHECK(rest.value() < 1e-6);
    }
}

TEST_CASE("the linear theories match independent values") {
    const std::string stem = GENERATE("tanimoto_3a", "tanimoto_3b", "triclinic");
    const Theory theory = GENERATE(Theory::first_order, Theory::two_mode);
    const Model model = read_model(reference_file(stem + ".model.csv"));
    const PredictOptions options{theory, read_model(reference_file(stem + ".reference.csv"))};
    Worst worst;
    for (const TableRow& row :
         records_in(text_of(reference_file(fmt::format("{}.{}.csv", stem, name(theory)))))) {
        const Prediction prediction =
            predict_one(model, series_in(row), row.number("azimuth"), options);
        worst.add(std::abs(value_of(prediction.value) - row.number("value")));
    }
    CAPTURE(stem, name(theory));
    CHECK(worst.value() < 1e-5);
}

TEST_CASE("layer kernels of phase velocity match CPS") {
    const Model model = read_model(reference_file("isotropic20.model.csv"));
    const ModeSolver solver(model);
    Worst worst;
    for (const TableRow& row : records_in(text_of(reference_file("isotropic20.kernels.csv")))) {
        const int layer = std::stoi(row.at("layer")) - 1;
        const Material& material = model.layers.at(layer).nodes[0];
        const HexagonalSpeeds speeds =
            hexagonal_speeds(love_constants(material.stiffness), material.density);
        const auto changes = parameter_changes(
            std::array{Parameter::vp, Parameter::vs, Parameter::density}, material);
        const auto kernel = [&](Observable observable) -> Properties {
            return solver.find({wave_of(observable)}, row.number("period"))
                .kernel(observable)
                .by_node()
                .col(layer);
        };
        const Properties rayleigh = kernel(Observable::rayleigh_phase_velocity);
        const Properties love = kernel(Observable::love_phase_velocity);
        const auto compare = [&](const char* column, const Properties& derivative, int n,
                                 double size) {
            worst.add(std::abs(derivative.dot(changes[n].change) / size - row.number(column)));
        };
        compare("dcR_dvp", rayleigh, 0, speeds.vpv);
        compare("dcR_dvs", rayleigh, 1, speeds.vsv);
        compare("dcR_ddensity", rayleigh, 2, material.density);
        compare("dcL_dvs", love, 1, speeds.vsv);
        compare("dcL_ddensity", love, 2, material.density);
    }
    CHECK(worst.value() < 1e-5);
}

TEST_CASE("a sphere with ocean and Q matches Mineos, but for gravity") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    std::map<std::string, Model> models;
    Worst love;
    Worst rayleigh;
    for (const TableRow& row : records_in(text_of(reference_file("mineos.expected.csv")))) {
        if (!models.contains(row.at("model"))) {
            models[row.at("model")] = read_model(*data / row.at("model"));
        }
        const Series series = series_in(row);
        const double value = value_of(predict_one(models[row.at("model")], series).value);
        (wave_of(series.observable) == Wave::love ? love : rayleigh)
            .add(error_of(series, value, row.number("value")));
    }
    CHECK(love.value() < 5e-4);
    CHECK(rayleigh.value() < 2e-3);
}

TEST_CASE("built-in PREM matches Mineos on the published card") {
    for (const TableRow& row : records_in(text_of(reference_file("mineos.expected.csv")))) {
        if (row.at("model") == "models/prem_ocean.txt") {
            const Series series = series_in(row);
            CHECK_THAT(value_of(predict_one(prem(), series).value),
                       WithinRel(row.number("value"),
                                 wave_of(series.observable) == Wave::love ? 5e-4 : 2e-3));
        }
    }
}

TEST_CASE("a Poisson half-space has Momoi's sensitivities") {
    const Model model{{uniform_layer(0, std::sqrt(3.0), 1, 1)}};
    const Mode mode = ModeSolver(model).find({Wave::rayleigh}, 1);
    CHECK_THAT(mode.phase_velocity(), WithinRel(std::sqrt(2 - 2 / std::sqrt(3.0)), 1e-9));
    const auto check = [&](Observable observable, const std::map<int, double>& expected) {
        const Kernel kernel = mode.kernel(observable);
        const Stiffness by_constant = by_elastic_constant(kernel.by_node().col(0));
        const double scale = has_mean(observable) ? value_of(kernel.prediction().value) : 1;
        for (int i = 1; i <= 6; ++i) {
            for (int j = i; j <= 6; ++j) {
                CAPTURE(name(observable), i, j);
                const auto known = expected.find(10 * i + j);
                CHECK_THAT(by_constant(i - 1, j - 1) / scale,
                           WithinAbs(known == expected.end() ? 0 : known->second, 1e-5));
            }
        }
    };
    check(Observable::rayleigh_phase_velocity,
          {{11, 0.03962}, {13, -0.04575}, {33, 0.02846}, {55, 0.34151}});
    check(Observable::rayleigh_hv, {{11, -0.21651}, {13, 0.11603}, {33, 0.01116}, {55, 0.5}});
    check(Observable::rayleigh_tilt, {{15, 0.54904}, {35, -0.18301}});
    check(Observable::rayleigh_transverse, {{16, -0.43301}, {36, -0.93301}, {45, 1.86603}});
    check(Observable::rayleigh_transverse_quadrature,
          {{14, 0.17031}, {34, 0.36697}, {56, 4.74429}});
}

}  // namespace anisopol::test
