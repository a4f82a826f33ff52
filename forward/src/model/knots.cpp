#include "anisopol/forward/knots.hpp"

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol {
namespace {

Material between(const Knot& upper, const Knot& lower, double fraction) {
    const auto mix = [&](double a, double b) { return std::lerp(a, b, fraction); };
    const Material& top = upper.material;
    const Material& base = lower.material;
    Material material{
        mix(top.density, base.density), top.stiffness + fraction * (base.stiffness - top.stiffness),
        mix(top.inverse_q_kappa, base.inverse_q_kappa), mix(top.inverse_q_mu, base.inverse_q_mu)};
    if (upper.speeds && lower.speeds && angle_between(upper.axis, lower.axis).value() < 1e-5) {
        const HexagonalSpeeds& a = *upper.speeds;
        const HexagonalSpeeds& b = *lower.speeds;
        const HexagonalSpeeds speeds{mix(a.vpv, b.vpv), mix(a.vph, b.vph), mix(a.vsv, b.vsv),
                                     mix(a.vsh, b.vsh), mix(a.eta, b.eta)};
        material.stiffness = hexagonal(love_constants(speeds, material.density), upper.axis);
    }
    return material;
}

/// Density, then the elastic constants.
using Values = Eigen::Matrix<double, 37, 1>;

Values values_of(const Knot& knot) {
    Values values;
    values << knot.material.density, knot.material.stiffness.reshaped();
    return values;
}

/// Slopes of the cubic spline whose ends follow the parabola through the three nearest knots.
std::vector<Values> spline_slopes(std::span<const Knot> knots) {
    const std::size_t last = knots.size() - 1;
    std::vector<double> steps;
    std::vector<Values> chords;
    for (std::size_t i = 0; i < last; ++i) {
        steps.push_back(knots[i + 1].depth - knots[i].depth);
        chords.emplace_back((values_of(knots[i + 1]) - values_of(knots[i])) / steps[i]);
    }
    const auto end_slope = [&](std::size_t near, std::size_t far) -> Values {
        return chords[near] +
               (chords[near] - chords[far]) * steps[near] / (steps[near] + steps[far]);
    };
    std::vector<Values> slopes(knots.size(), end_slope(0, std::min<std::size_t>(1, last - 1)));
    slopes[last] = end_slope(last - 1, last > 1 ? last - 2 : 0);
    std::vector<double> upper(knots.size());
    for (std::size_t i = 1; i < last; ++i) {
        const double pivot = 2 * (steps[i - 1] + steps[i]) - steps[i] * upper[i - 1];
        upper[i] = steps[i - 1] / pivot;
        slopes[i] =
            (3 * (steps[i] * chords[i - 1] + steps[i - 1] * chords[i]) - steps[i] * slopes[i - 1]) /
            pivot;
    }
    for (std::size_t i = last - 1; i > 0; --i) {
        slopes[i] -= upper[i] * slopes[i + 1];
    }
    return slopes;
}

bool is_uniform(const Layer& layer) {
    const Material& top = layer.nodes.front();
    return std::all_of(layer.nodes.begin(), layer.nodes.end(), [&](const Material& node) {
        return std::abs(node.density - top.density) < 1e-14 * top.density &&
               node.stiffness.isApprox(top.stiffness, 1e-14) &&
               node.inverse_q_kappa == top.inverse_q_kappa && node.inverse_q_mu == top.inverse_q_mu;
    });
}

/// The knots run between two discontinuities.
void add_region(std::vector<Layer>& layers, std::span<const Knot> knots,
                Interpolation interpolation) {
    const bool is_spline = interpolation == Interpolation::spline && knots.size() > 1;
    const std::vector<Values> slopes = is_spline ? spline_slopes(knots) : std::vector<Values>{};
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        const double thickness = knots[i + 1].depth - knots[i].depth;
        Layer layer = graded_layer(thickness, [&](double t) {
            Material material = between(knots[i], knots[i + 1], t);
            if (is_spline) {
                const Values rise = values_of(knots[i + 1]) - values_of(knots[i]);
                const Values values = values_of(knots[i]) + t * rise +
                                      t * (1 - t) *
                                          ((1 - t) * (thickness * slopes[i] - rise) -
                                           t * (thickness * slopes[i + 1] - rise));
                material.density = values[0];
                material.stiffness = values.tail<36>().reshaped(6, 6);
            }
            return material;
        });
        layer.nodes.resize(is_uniform(layer) ? 1 : layer.nodes.size());
        layers.push_back(std::move(layer));
    }
}

}  // namespace

std::vector<Layer> layers_between(std::span<const Knot> knots, Interpolation interpolation) {
    if (knots.empty() || !std::ranges::is_sorted(knots, {}, &Knot::depth)) {
        throw InputError(
            "a model needs at least one knot, and its knots must run from the top down");
    }
    std::vector<Layer> layers;
    std::size_t start = 0;
    for (std::size_t i = 1; i <= knots.size(); ++i) {
        if (i == knots.size() || knots[i].depth == knots[i - 1].depth) {
            add_region(layers, knots.subspan(start, i - start), interpolation);
            start = i;
        }
    }
    layers.push_back({0, {knots.back().material}});
    return layers;
}

Ocean averaged_ocean(std::span<const Knot> water) {
    if (water.empty() || !(water.back().depth > water.front().depth)) {
        throw InputError("the knots of the water must span some depth");
    }
    const auto sound_speed = [](const Knot& knot) {
        return std::sqrt(knot.material.stiffness(2, 2) / knot.material.density);
    };
    double time = 0;
    double mass = 0;
    for (std::size_t i = 1; i < water.size(); ++i) {
        const double step = water[i].depth - water[i - 1].depth;
        time += 2 * step / (sound_speed(water[i - 1]) + sound_speed(water[i]));
        mass += step * (water[i - 1].material.density + water[i].material.density) / 2;
    }
    const double thickness = water.back().depth - water.front().depth;
    return {thickness, thickness / time, mass / thickness};
}

// 1/Qp = s/Qμ + (1 − s)/Qκ, where s is the share of shear in the P-wave modulus.
bool set_wave_attenuation(Material& material, double inverse_q_p, double inverse_q_s) {
    // Tables round Qp to 2.25 Qs or the like, which falls a little short of what shear alone gives.
    constexpr double rounded_share = 0.8;
    const IsotropicModuli moduli = voigt_average(material.stiffness);
    const double shear_share = 4 * moduli.shear / (3 * moduli.bulk + 4 * moduli.shear);
    const double from_shear = shear_share * inverse_q_s;
    material.inverse_q_mu = inverse_q_s;
    material.inverse_q_kappa = std::max(0.0, (inverse_q_p - from_shear) / (1 - shear_share));
    return inverse_q_p == 0 || inverse_q_p > rounded_share * from_shear;
}

}  // namespace anisopol
