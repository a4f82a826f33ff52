#include "inverse/src/numerics/product.hpp"
#include "inverse/src/rocks/merged_layers.hpp"
#include "inverse/src/sampler/approximation.hpp"
#include "inverse/src/sampler/rock_sampler.hpp"
#include "support/common.hpp"

namespace anisopol::test {

TEST_CASE("the quick product of a matrix and a vector is Eigen's, for every size") {
    detail::Random random(1, 0);
    for (Eigen::Index rows = 1; rows <= 200; ++rows) {
        // A block of a larger matrix, whose columns do not follow each other.
        const Eigen::MatrixXf whole =
            random.normal((rows + 3) * 5).reshaped(rows + 3, 5).cast<float>();
        const Eigen::VectorXf right = random.normal(5).cast<float>();
        Eigen::VectorXf found = Eigen::VectorXf::Zero(rows + 2);
        detail::multiply_vector(whole.middleRows(1, rows), right, found.segment(1, rows));
        CHECK((found.segment(1, rows) - whole.middleRows(1, rows) * right).norm() < 1e-4);
        CHECK((found[0] == 0 && found[rows + 1] == 0));
    }
}

TEST_CASE("a model of many knots keeps its jumps and its waves when its layers are merged") {
    const Model dense = split_at(prem(), parse_list("25:600:5", "depths"));
    const Model merged = detail::with_merged_layers(dense);
    CHECK(merged.layers.size() < dense.layers.size() / 5);
    const std::vector<double> jumps = discontinuities(dense, 0.01);
    REQUIRE(jumps.size() > 3);
    CHECK_THAT(discontinuities(merged, 0.01), Approx(jumps));
    for (const Series& series : series_of("love_phase_velocity,rayleigh_hv", "15,50,150")) {
        CHECK_THAT(value_of(predict_one(merged, series).value),
                   WithinRel(value_of(predict_one(dense, series).value), 1e-4));
    }
    CHECK(detail::with_merged_layers(continent()).layers.size() == continent().layers.size());
}

TEST_CASE("the curvature takes most of the error out of the linear surrogate") {
    const Data data = simulate(
        continent(), plan_data(series_of("polarization", "25,60"), compass(7), 0.002, 0.002));
    std::vector<std::string> notes;
    const SampleSettings settings =
        detail::completed_for(continent(), data, {.errors = {.path_errors = false}}, notes);
    const detail::RockModel rocks(continent(), settings);
    const detail::SamplerInputs inputs{rocks, data, settings};
    const detail::Approximation curved = detail::best_approximation(inputs, {}, 40, {});
    const detail::Surrogate linear(rocks, *curved.anchor);
    CHECK(curved.anchor->erratic().empty());

    detail::Target target = curved.surrogate->target();
    target.moves = 40;
    detail::Population population(target, 60, 1, 0);
    REQUIRE((population.temper() && population.refine()));
    double linear_error = 0, curved_error = 0;
    for (const detail::Particle& one : population.particles()) {
        const Eigen::VectorXd& nuisances = one.refined.nuisances;
        const Eigen::VectorXd exact =
            linear.directions().transpose() *
            curved.anchor->residuals_at(rocks.state(one.latents, nuisances))
                .value_or(curved.anchor->residuals());
        linear_error += (exact - linear.residuals(one.latents, nuisances)).norm();
        curved_error += (exact - curved.surrogate->residuals(one.latents, nuisances)).norm();
    }
    CHECK(curved_error < linear_error / 2);
}

TEST_CASE("a series at the resonance of uncertain sediment is set aside, and the rest are kept") {
    Model model = continent();
    model.layers.insert(model.layers.begin(), uniform_layer(0.5, 1.8, 0.25, 2));
    // Relative terms say nothing of the speeds. The sediment resonates at 8 s.
    Data data;
    for (const double period : {8.2, 40.0, 80.0}) {
        data.harmonics.push_back({{Observable::love_phase_velocity, 0, period},
                                  4,
                                  {period < 10 ? 0.01 : 0.002, 0},
                                  1e-8 * (period < 10 ? 1 : 100) * Eigen::Matrix2d::Identity(),
                                  true});
    }
    SampleSettings settings{.samples = 80};
    settings.prior.site.speed_sigma = 0.25;
    const PosteriorSample result = sample(model, data, settings);
    for (const FittedDatum& row : result.fit) {
        CHECK(row.status == (row.series.period < 10 ? "erratic" : "ok"));
    }
    CHECK_THAT(fmt::to_string(fmt::join(result.warnings, "\n")),
               Contains("2 of 6 data were set aside as erratic"));
}

}  // namespace anisopol::test
