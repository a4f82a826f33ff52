#include "anisopol/inverse/invert.hpp"
#include "support/common.hpp"

namespace anisopol::test {

TEST_CASE("data that no stable rock fits do not drive a modulus to zero") {
    // This Love wave needs a vs above 6 / 1.155 km/s, at which the bulk modulus vanishes.
    const Scratch scratch;
    const Model reference =
        read_model(scratch.write("m.csv", "h,vp,vs,rho\n30,6,3.5,2.8\n0,12,6.5,3.3\n"));
    const Data data = data_in(scratch.write(
        "d.csv", "period,love_phase_velocity,sigma\n3,5.6,0.001\n4,5.62,0.001\n5,5.65,0.001\n"));
    InversionSettings settings;
    settings.layers = {0, 30};
    settings.parameters = {Parameter::vs};
    const Inversion result = invert(reference, data, settings);
    const auto bulk = [](const Model& model) {
        return voigt_average(material_at(model, 10).stiffness).bulk;
    };
    CHECK_FALSE(result.converged);
    CHECK_THAT(bulk(result.best.model) / bulk(reference), WithinAbs(0.01, 0.009));
}

}  // namespace anisopol::test
