#include "support/common.hpp"

// Whole inversions of synthetic and real stations.

namespace anisopol::test {
namespace {

constexpr Axis crust_axis{Degrees(310), Degrees(50)};
constexpr Axis lid_axis{Degrees(65), Degrees(25)};

Inversion invert_dipping(const std::string& file, bool keeps_velocities = true) {
    Data data = data_in(reference_file(file));
    std::erase_if(data.measurements, [&](const Measurement& one) {
        return !keeps_velocities && !ratio_of(one.series.observable);
    });
    return invert(
        read_model(reference_file("dipping.start.csv")), data,
        {.layers = {15, 35, 110}, .parameters = parse_parameters("hexagonal"), .prior_sigma = 1});
}

/// Linear between the middles of the layers.
double interpolated(const Inversion& result, const std::string& name, double depth) {
    const std::vector<double>& edges = result.settings.layers;
    std::size_t i = 1;
    while ((edges[i] + edges[i + 1]) / 2 < depth) {
        ++i;
    }
    const double upper = (edges[i - 1] + edges[i]) / 2;
    const double lower = (edges[i] + edges[i + 1]) / 2;
    return std::lerp(estimate_of(result.best.profile, name, upper).value,
                     estimate_of(result.best.profile, name, lower).value,
                     (depth - upper) / (lower - upper));
}

}  // namespace

TEST_CASE("clean data return two dipping fabrics to a per cent") {
    const Inversion result = invert_dipping("dipping.clean.csv");
    CHECK(result.converged);
    const Model start = read_model(reference_file("dipping.start.csv"));
    const Model truth = read_model(reference_file("dipping.truth.csv"));
    for (const double depth : {20.0, 50.0}) {
        const Stiffness expected = material_at(truth, depth).stiffness;
        CHECK((material_at(result.best.model, depth).stiffness - expected).norm() /
                  (expected - material_at(start, depth).stiffness).norm() <
              0.01);
    }
}

TEST_CASE("noisy data return both axes, and so does polarization alone") {
    const Inversion result = invert_dipping("dipping.noisy.csv", GENERATE(true, false));
    CHECK(result.converged);
    CHECK(angle_between(axis_at(result.best, 20), crust_axis).value() < 5);
    CHECK(angle_between(axis_at(result.best, 50), lid_axis).value() < 5);
    CHECK(result.alternatives.empty());
    CHECK(result.verdict.is_anisotropic());
    CHECK(result.verdict.is_explained());
    CHECK_THAT(result.chi2_per_datum, WithinAbs(1, 0.1));
}

TEST_CASE("velocities alone leave the sense of dip open, and the other sense is reported") {
    const Model truth = read_model(reference_file("dipping.truth.csv"));
    Model start = truth;
    start.layers[1] = start.layers[0];
    start.layers[2] = continent().layers[2];
    Model lid_only = start;
    lid_only.layers[2] = truth.layers[2];
    const Data data =
        simulate(lid_only, plan_data(series_of("velocity", "20,40,60"), compass(12), 1, 0.001));
    const Inversion result = invert(
        start, data,
        {.layers = {30, 105}, .parameters = parse_parameters("hexagonal"), .prior_sigma = 1});
    REQUIRE_FALSE(result.alternatives.empty());
    const Axis first = axis_at(result.best, 50);
    const Axis second = axis_at(result.alternatives[0], 50);
    CHECK(std::min(angle_between(first, lid_axis).value(),
                   angle_between(second, lid_axis).value()) < 0.5);
    CHECK_THAT(angle_between(first, second).value(), WithinAbs(50, 1));
    CHECK(result.alternatives[0].excess_chi2 < 1e-6);
}

TEST_CASE("NoMelt gives the published G in both theories") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const Theory theory = GENERATE(Theory::first_order, Theory::exact);
    const Inversion result =
        invert(read_model(*data / "nomelt/nomelt.card"), data_in(*data / "nomelt/harmonics.csv"),
               {.layers = parse_list("6.385,15,25,35,50:230:20,260,300,350,400", "layers"),
                .parameters = parse_parameters("G,B,H,E"),
                .ties = {parse_tie("B=1.25*G"), parse_tie("H=-0.11*G")},
                .theory = theory});
    CHECK(result.converged);
    Worst strength;
    Worst direction;
    for (const TableRow& row : records_in(text_of(*data / "nomelt/published_G.csv"))) {
        if (const double depth = row.number("depth_km"); depth >= 20 && depth <= 220) {
            strength.add(
                std::abs(100 * interpolated(result, "G", depth) - row.number("G_over_L_pct")));
            direction.add(
                std::abs(interpolated(result, "G_direction", depth) - row.number("fast_deg")));
        }
    }
    CHECK(strength.value() < 1.2);
    CHECK(direction.value() < 15);
}

TEST_CASE("GIMEL inverts against ak135 with no other setting, and breaks the symmetry rule") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const Inversion result = invert(ak135(), data_in(*data / "gimel/polarization.csv"));
    CHECK(result.converged);
    CHECK(result.errors.symmetry.is_broken());
    const auto love = std::find_if(
        result.errors.series.begin(), result.errors.series.end(), [](const SeriesErrors& one) {
            return one.series == Series{Observable::love_vertical, 0, 60};
        });
    REQUIRE(love != result.errors.series.end());
    CHECK(love->symmetry.is_broken());
    CHECK(love->path_sigma > 0.02);
}

}  // namespace anisopol::test
