#include "models/material_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/knots.hpp"

namespace anisopol::detail {
namespace {

constexpr std::string_view too_small =
    "no rock has so little, so check the unit in the header, and put no mark between thousands";

void check_density(double density) {
    if (density <= 0) {
        throw InputError(fmt::format("density is {:g}; it must be positive", density));
    }
    if (density < 0.01) {
        throw InputError(fmt::format("density is {:g} g/cm³; {}", density, too_small));
    }
    if (density > 30) {
        throw InputError(fmt::format(
            "density is {:g} g/cm³; if it is in kg/m³, convert it or write the header as "
            "\"density (kg/m3)\"",
            density));
    }
}

/// Computer Programs in Seismology takes a vs under a hundredth of vp for a fluid's. The softest
/// mud comes near that, so above 1 m/s the density must be that of water or of a core as well.
bool is_fluid_in_effect(const HexagonalSpeeds& speeds, double density) {
    const double vs = std::max(speeds.vsv, speeds.vsh);
    return vs < 0.01 * speeds.vpv && (vs <= 0.001 || density < 1.1 || density > 4.5);
}

double inverse_q(double q) {
    if (q != 0 && q < 1) {
        throw InputError(fmt::format("a Q is {:g}; it must be at least 1, or 0 for none", q));
    }
    return q == 0 ? 0 : 1 / q;
}

}  // namespace

void check_speeds(double vp, double vs) {
    if (vp > 30 || vs > 30) {
        throw InputError(fmt::format(
            "a speed is {:g} km/s; if it is in m/s, convert it or write the header as \"vp (m/s)\"",
            std::max(vp, vs)));
    }
    if (vs < 0 || vp <= vs) {
        throw InputError(fmt::format("vp is {:g} and vs is {:g} km/s; {}", vp, vs,
                                     vp >= 0 && vp < vs
                                         ? "vp must be the larger: are the two swapped?"
                                         : "vp must be larger than vs, and vs not negative"));
    }
    if (vp < 0.02) {
        throw InputError(fmt::format("vp is {:g} km/s; {}", vp, too_small));
    }
}

bool MaterialInput::is_fluid() const {
    const Stiffness& c = material.stiffness;
    return c.bottomRows<3>().isZero(0) && c.topLeftCorner<3, 3>().isConstant(c(0, 0), 0);
}

MaterialInput material_from(const Stiffness& stiffness, double density, Stability stability) {
    check_density(density);
    if (stiffness.cwiseAbs().maxCoeff() > 1e4) {
        throw InputError(fmt::format(
            "an elastic constant is {:g} GPa; if it is in Pa, convert it or write the header as "
            "\"c11 (Pa)\"",
            stiffness.cwiseAbs().maxCoeff()));
    }
    if (stability == Stability::required && !is_positive_definite(stiffness)) {
        throw InputError(
            "the elastic constants are not positive definite: this is no stable solid");
    }
    return {{density, stiffness}};
}

MaterialInput material_from(const HexagonalSpeeds& speeds, double density, const Axis& axis,
                            Stability stability) {
    check_speeds(speeds.vpv, speeds.vsv);
    check_speeds(speeds.vph, speeds.vsh);
    check_density(density);
    if (is_fluid_in_effect(speeds, density)) {
        MaterialInput fluid{{density}};
        fluid.material.stiffness.topLeftCorner<3, 3>().setConstant(density * speeds.vpv *
                                                                   speeds.vpv);
        fluid.had_token_vs = speeds.vsv != 0 || speeds.vsh != 0;
        return fluid;
    }
    MaterialInput input =
        material_from(hexagonal(love_constants(speeds, density), axis), density, stability);
    input.speeds = speeds;
    input.axis = axis;
    return input;
}

MaterialInput material_from(double vp, double vs, double density, Stability stability) {
    if (stability == Stability::required && vp > vs && vs > 0 && 3 * vp * vp <= 4 * vs * vs) {
        throw InputError(fmt::format(
            "vp is {:g} and vs is {:g} km/s; a stable solid needs vp above 1.155 vs", vp, vs));
    }
    return material_from(HexagonalSpeeds{vp, vp, vs, vs, 1}, density, {}, stability);
}

void set_q(MaterialInput& input, double q_kappa, double q_mu) {
    input.material.inverse_q_kappa = inverse_q(q_kappa);
    input.material.inverse_q_mu = inverse_q(q_mu);
}

bool set_wave_q(MaterialInput& input, double q_p, double q_s) {
    return set_wave_attenuation(input.material, inverse_q(q_p), inverse_q(q_s));
}

}  // namespace anisopol::detail
