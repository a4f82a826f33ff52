#include "model/perturbation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "numerics/node_weights.hpp"

namespace anisopol::detail {
namespace {

bool is_close(double a, double b) {
    return std::abs(a - b) <= 1e-8 * std::abs(a);
}

bool has_same_ocean(const Model& a, const Model& b) {
    if (!a.ocean || !b.ocean) {
        return !a.ocean && !b.ocean;
    }
    return is_close(a.ocean->thickness, b.ocean->thickness) &&
           is_close(a.ocean->speed, b.ocean->speed) && is_close(a.ocean->density, b.ocean->density);
}

void check_surroundings(const Model& model, const Model& reference) {
    validate(model);
    validate(reference);
    if (!has_vertical_axis(reference, 1e-8)) {
        throw InputError("the reference model must be isotropic or have a vertical axis");
    }
    if (!has_same_ocean(model, reference)) {
        throw InputError("the model and its reference must have the same ocean");
    }
    if (model.earth != reference.earth ||
        (model.earth == Earth::spherical && !is_close(model.radius, reference.radius))) {
        throw InputError("the model and its reference must both be flat, or spheres of one radius");
    }
}

/// The slack admits a Q that was interpolated in another way.
bool has_same_loss(const Material& a, const Material& b, bool same_period) {
    const auto is_same = [&](double x, double y) {
        constexpr double slack = 0.02;
        return std::abs(x - y) <= slack * x + 1e-6 && (same_period || x == 0);
    };
    return is_same(a.inverse_q_kappa, b.inverse_q_kappa) && is_same(a.inverse_q_mu, b.inverse_q_mu);
}

}  // namespace

Perturbation perturbation_between(const Model& model, const Model& reference) {
    check_surroundings(model, reference);
    const std::vector<double> model_tops = layer_tops(model);
    Model refined = split_at(azimuthal_average(reference), model_tops);
    Model matched = refined;
    const std::vector<double> tops = layer_tops(refined);
    for (std::size_t i = 0; i < tops.size(); ++i) {
        Layer& layer = refined.layers[i];
        const double inside = i + 1 < tops.size() ? tops[i] + layer.thickness / 2 : 2 * tops[i] + 1;
        const auto index =
            std::upper_bound(model_tops.begin(), model_tops.end(), inside) - model_tops.begin() - 1;
        const Layer& source = model.layers[index];
        if (source.nodes.size() > 1) {
            layer.nodes.resize(graded_nodes, Material(layer.nodes.front()));
            matched.layers[i] = graded_layer(layer.thickness, [&](double fraction) {
                const double depth = tops[i] + fraction * layer.thickness;
                return material_in(source, (depth - model_tops[index]) / source.thickness);
            });
        } else {
            matched.layers[i].nodes.assign(layer.nodes.size(), source.nodes.front());
        }
        if (!has_same_loss(layer.nodes.front(), matched.layers[i].nodes.front(),
                           is_close(model.reference_period, reference.reference_period))) {
            throw InputError(
                fmt::format("the model and its reference must have the same Q and "
                            "reference period; they differ at {:g} km",
                            tops[i]));
        }
    }
    PropertyTable change = node_properties(matched) - node_properties(refined);
    return {std::move(refined), std::move(change)};
}

}  // namespace anisopol::detail
