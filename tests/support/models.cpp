#include "support/models.hpp"

#include <cmath>
#include <stdexcept>

namespace anisopol::test {

Layer uniform_layer(double thickness, double vp, double vs, double density) {
    return {thickness, {{density, isotropic(vp, vs, density)}}};
}

Model continent() {
    return {{uniform_layer(15, 6, 3.5, 2.7), uniform_layer(20, 6.7, 3.8, 2.9),
             uniform_layer(75, 8.1, 4.55, 3.35), uniform_layer(110, 8, 4.4, 3.38),
             uniform_layer(0, 8.7, 4.8, 3.5)}};
}

Stiffness with_random_fabric(const Stiffness& stiffness, double strength, Dice& dice) {
    for (;; strength *= 0.9) {
        Stiffness result = stiffness;
        for (int i = 0; i < 6; ++i) {
            for (int j = i; j < 6; ++j) {
                result(j, i) = result(i, j) += strength * stiffness(3, 3) * dice.between(-1, 1);
            }
        }
        if (is_positive_definite(result - 0.3 * stiffness)) {
            return result;
        }
    }
}

Model with_random_fabric(Model model, double strength, Dice& dice) {
    for (Layer& layer : model.layers) {
        const Stiffness top = layer.nodes[0].stiffness;
        const Stiffness fabric = (with_random_fabric(top, strength, dice) - top) / top(3, 3);
        for (Material& node : layer.nodes) {
            node.stiffness += node.stiffness(3, 3) * fabric;
        }
    }
    return model;
}

Model changed(Model model, const PropertyTable& change, double size) {
    Eigen::Index column = 0;
    for (Layer& layer : model.layers) {
        for (Material& node : layer.nodes) {
            node.stiffness += size * to_stiffness(change.col(column));
            node.density += size * change(property::density, column++);
        }
    }
    return model;
}

Model wild_model(Dice& dice) {
    Model model;
    if (dice.chance(0.3)) {
        model.ocean = Ocean{dice.between(0.05, 6)};
    }
    if (dice.chance(0.4)) {
        const double vs = dice.between(0.15, 1.5);
        model.layers.push_back(
            uniform_layer(dice.between(0.02, 3), 1.4 + 1.5 * vs, vs, dice.between(1.6, 2.3)));
    }
    const int count = static_cast<int>(dice.between(1, 8));
    for (int i = 0; i <= count; ++i) {
        const double vs = (3 + 1.7 * i / count) * dice.between(0.85, 1.08);
        const double ratio = dice.between(1.6, 2);
        const double density = dice.between(2.5, 3.5);
        const double rise = i < count && dice.chance(0.25) ? dice.between(-0.1, 0.2) : 0;
        Layer layer = graded_layer(std::exp(dice.between(0, 4.5)), [&](double fraction) {
            const double speed = vs * (1 + rise * fraction);
            return Material{density, isotropic(ratio * speed, speed, density)};
        });
        layer.nodes.resize(rise == 0 ? 1 : 4);
        model.layers.push_back(layer);
    }
    if (dice.chance(0.2)) {
        model.earth = Earth::spherical;
    }
    const double inverse_q = dice.chance(0.2) ? 1 / dice.between(40, 600) : 0;
    const double kind = dice.between(0, 1);
    for (Layer& layer : model.layers) {
        const Axis axis = kind < 0.15
                              ? Axis{}
                              : Axis{Degrees(dice.between(0, 360)), Degrees(dice.between(0, 90))};
        const double strength = kind < 0.65 ? dice.between(-0.2, 0.2) : 0;
        const double delta = dice.between(0, 1);
        for (Material& node : layer.nodes) {
            const IsotropicModuli host = voigt_average(node.stiffness);
            // Scaled by the rigidity alone, so that soft sediments stay stable.
            node.stiffness += hexagonal(thomsen_terms({strength, strength, delta * strength},
                                                      {5 * host.shear / 3, host.shear}),
                                        axis);
            node.inverse_q_mu = inverse_q;
        }
    }
    return kind < 0.65 ? model : with_random_fabric(model, dice.between(0, 0.3), dice);
}

std::vector<Azimuth> compass(int count, double first) {
    std::vector<Azimuth> azimuths(count);
    for (int i = 0; i < count; ++i) {
        azimuths[i] = Azimuth(Degrees(first + 360.0 * i / count));
    }
    return azimuths;
}

std::vector<Azimuth> clustered(int clusters, int events, Dice& dice) {
    std::vector<double> centres(clusters);
    for (double& centre : centres) {
        centre = dice.between(0, 360);
    }
    std::vector<Azimuth> azimuths(events);
    for (Azimuth& azimuth : azimuths) {
        const auto cluster = static_cast<std::size_t>(clusters * std::pow(dice.between(0, 1), 1.5));
        azimuth = Azimuth(Degrees(centres[cluster] + dice.between(-6, 6) + dice.between(-6, 6)));
    }
    return azimuths;
}

const Estimate& estimate_of(const std::vector<Estimate>& estimates, std::string_view name,
                            double depth) {
    for (const Estimate& one : estimates) {
        const Quantity& place = one.quantity;
        if (place.name == name && place.top <= depth &&
            (depth < place.bottom || place.bottom == 0)) {
            return one;
        }
    }
    throw std::out_of_range("no estimate of " + std::string(name));
}

Axis axis_at(const Solution& solution, double depth) {
    return {Degrees(estimate_of(solution.profile, "trend", depth).value),
            Degrees(estimate_of(solution.profile, "plunge", depth).value)};
}

}  // namespace anisopol::test
