#include "anisopol/inverse/sensitivity.hpp"

#include "anisopol/forward/knots.hpp"
#include "anisopol/inverse/specimens.hpp"
#include "support/common.hpp"

namespace anisopol::test {

TEST_CASE("a layer's kernel for one constant is the finite difference of the phase velocity") {
    const Series series{Observable::rayleigh_phase_velocity, 0, 40};
    const std::vector<ParameterKernel> kernels =
        parameter_kernels({.model = continent(),
                           .series = {series},
                           .theory = Theory::exact,
                           .parameters = {ElasticConstant{5, 5}},
                           .edges = {35, 110}});
    const auto speed = [&](double change) {
        Model model = continent();
        model.layers[2].nodes[0].stiffness(4, 4) += change;
        return value_of(predict_one(model, series).value);
    };
    REQUIRE(kernels.size() == 1);
    CHECK_THAT(kernels[0].cosine.at(0), WithinRel((speed(0.01) - speed(-0.01)) / 0.02, 1e-4));
}

TEST_CASE("between knots of speeds it is the speeds that are linear, and else the constants") {
    const auto knot = [](double depth, double vs) {
        return Knot{depth, uniform_layer(0, 8, vs, 3).nodes[0], HexagonalSpeeds{8, 8, vs, vs, 1}};
    };
    std::array knots{knot(0, 3), knot(10, 5)};
    const auto rigidity_midway = [&] {
        const Model model{.layers = layers_between(knots)};
        return specimens_of(model, {.depths = {5}}).at(0).material.stiffness(3, 3);
    };
    CHECK_THAT(rigidity_midway(), WithinRel(3 * 16.0, 1e-12));
    knots[0].speeds.reset();
    CHECK_THAT(rigidity_midway(), WithinRel(3 * 17.0, 1e-12));
    knots[1].depth = -1;
    CHECK_THROWS_AS(layers_between(knots), InputError);
}

}  // namespace anisopol::test
