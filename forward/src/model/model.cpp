#include "anisopol/forward/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "anisopol/forward/error.hpp"
#include "numerics/node_weights.hpp"

namespace anisopol {
namespace {

bool is_positive(double value) {
    return std::isfinite(value) && value > 0;
}

/// Depths closer than this are one edge.
double edge_tolerance(double depth) {
    return 1e-9 * depth + 1e-12;
}

template <class Change>
Model with_each_stiffness(Model model, const Change& change) {
    for (Layer& layer : model.layers) {
        for (Material& node : layer.nodes) {
            node.stiffness = change(node.stiffness);
        }
    }
    return model;
}

Layer part_of(const Layer& layer, double from, double to) {
    if (layer.nodes.size() == 1) {
        return {to - from, layer.nodes};
    }
    return graded_layer(to - from, [&](double fraction) {
        return material_in(layer, (from + fraction * (to - from)) / layer.thickness);
    });
}

const char* fault_in(const Material& material) {
    if (!is_positive(material.density)) {
        return "its density is not positive";
    }
    if (!is_positive_definite(material.stiffness)) {
        return "its elastic constants are not positive definite, so it is not a stable solid";
    }
    if (material.stiffness != material.stiffness.transpose() &&
        !material.stiffness.isApprox(material.stiffness.transpose(), 1e-10)) {
        return "its stiffness matrix is not symmetric";
    }
    // The slack admits the round-off of interpolating to a knot without attenuation.
    const auto is_loss = [](double inverse_q) { return inverse_q > -1e-12 && inverse_q <= 1; };
    if (!is_loss(material.inverse_q_kappa) || !is_loss(material.inverse_q_mu)) {
        return "its Q is below 1";
    }
    return nullptr;
}

const char* fault_in(const Layer& layer, bool is_half_space) {
    if (is_half_space && layer.nodes.size() != 1) {
        return "it is the half-space, which must have one node";
    }
    if (layer.nodes.size() != 1 && layer.nodes.size() != detail::graded_nodes) {
        return "it must have one node or four";
    }
    if (!is_half_space && !is_positive(layer.thickness)) {
        return "its thickness is not positive";
    }
    const int steps = layer.nodes.size() == 1 ? 0 : 6;
    for (int step = 0; step <= steps; ++step) {
        if (const char* fault = step % 2 == 0 ? fault_in(layer.nodes[step / 2])
                                              : fault_in(material_in(layer, step / 6.0))) {
            return fault;
        }
    }
    return nullptr;
}

void validate_surroundings(const Model& model, double half_space_top) {
    if (model.ocean && !(is_positive(model.ocean->thickness) && is_positive(model.ocean->speed) &&
                         is_positive(model.ocean->density))) {
        throw InputError("the ocean's thickness, sound speed and density must be positive");
    }
    if (!is_positive(model.reference_period)) {
        throw InputError(
            fmt::format("reference_period is {}; it must be a positive number of seconds",
                        model.reference_period));
    }
    if (model.earth == Earth::flat) {
        return;
    }
    const double solid_radius = model.radius - (model.ocean ? model.ocean->thickness : 0);
    if (!is_positive(solid_radius) || half_space_top > solid_radius * (1 + 1e-9)) {
        throw InputError(fmt::format("the layers are {} km thick, more than the radius of {} km",
                                     half_space_top, model.radius));
    }
    if (model.core_depth && !(*model.core_depth > 0 && *model.core_depth < solid_radius)) {
        throw InputError(
            fmt::format("core_depth is {} km; it must lie between the station and the "
                        "centre",
                        *model.core_depth));
    }
}

}  // namespace

Layer graded_layer(double thickness, const std::function<Material(double)>& material) {
    return {thickness, {material(0), material(1.0 / 3), material(2.0 / 3), material(1)}};
}

Material material_in(const Layer& layer, double fraction) {
    const auto weights = detail::node_weights(layer.nodes.size(), fraction);
    Material sum;
    for (std::size_t i = 0; i < layer.nodes.size(); ++i) {
        const Material& node = layer.nodes[i];
        const double weight = weights.at(i);
        sum.density += weight * node.density;
        sum.stiffness += weight * node.stiffness;
        sum.inverse_q_kappa += weight * node.inverse_q_kappa;
        sum.inverse_q_mu += weight * node.inverse_q_mu;
    }
    return sum;
}

Material material_at(const Model& model, double depth) {
    double top = 0;
    for (std::size_t i = 0; i + 1 < model.layers.size(); ++i) {
        const Layer& layer = model.layers[i];
        if (depth + edge_tolerance(depth) < top + layer.thickness) {
            return material_in(layer, std::max(0.0, depth - top) / layer.thickness);
        }
        top += layer.thickness;
    }
    return model.layers.at(model.layers.size() - 1).nodes.at(0);
}

Material solid_at(const Model& model, double depth) {
    if (!(depth >= 0)) {
        throw InputError(
            fmt::format("a depth is {:g} km; it must not be above the station", depth));
    }
    if (depth > model.core_depth.value_or(depth) * (1 + 1e-9)) {
        throw InputError(
            fmt::format("a depth is {:g} km, but the model ends at its core, at {:g} km", depth,
                        model.core_depth.value_or(0)));
    }
    return material_at(model, depth);
}

std::vector<double> layer_tops(const Model& model) {
    std::vector<double> tops;
    double depth = 0;
    for (const Layer& layer : model.layers) {
        tops.push_back(depth);
        depth += layer.thickness;
    }
    return tops;
}

std::vector<double> discontinuities(const Model& model, double share) {
    const std::vector<double> tops = layer_tops(model);
    std::vector<double> depths;
    for (std::size_t i = 1; i < tops.size(); ++i) {
        const Material& above = model.layers[i - 1].nodes.back();
        const Material& below = model.layers[i].nodes.front();
        const Eigen::Matrix<double, 6, 1> scale =
            above.stiffness.diagonal().cwiseMin(below.stiffness.diagonal()).cwiseSqrt();
        const Stiffness jump =
            (below.stiffness - above.stiffness).cwiseQuotient(scale * scale.transpose());
        if (jump.cwiseAbs().maxCoeff() > share ||
            std::abs(below.density - above.density) > share * above.density) {
            depths.push_back(tops[i]);
        }
    }
    return depths;
}

PropertyTable node_properties(const Model& model) {
    std::size_t nodes = 0;
    for (const Layer& layer : model.layers) {
        nodes += layer.nodes.size();
    }
    PropertyTable table(int{property::count}, static_cast<Eigen::Index>(nodes));
    Eigen::Index column = 0;
    for (const Layer& layer : model.layers) {
        for (const Material& node : layer.nodes) {
            table.col(column++) = to_properties(node.stiffness, node.density);
        }
    }
    return table;
}

Model split_at(const Model& model, std::span<const double> depths) {
    std::vector<double> cuts(depths.begin(), depths.end());
    std::ranges::sort(cuts);
    const std::vector<double> tops = layer_tops(model);
    Model result = model;
    result.layers.clear();
    auto cut = cuts.begin();
    for (std::size_t i = 0; i < tops.size(); ++i) {
        const Layer& layer = model.layers[i];
        const bool is_half_space = i + 1 == tops.size();
        const double base = is_half_space ? std::numeric_limits<double>::infinity() : tops[i + 1];
        double from = 0;
        for (; cut != cuts.end() && *cut + edge_tolerance(*cut) < base; ++cut) {
            if (*cut - tops[i] > from + edge_tolerance(*cut)) {
                result.layers.push_back(part_of(layer, from, *cut - tops[i]));
                from = *cut - tops[i];
            }
        }
        result.layers.push_back(is_half_space || from == 0 ? layer
                                                           : part_of(layer, from, layer.thickness));
    }
    return result;
}

Model azimuthal_average(const Model& model) {
    return with_each_stiffness(
        model, [](const Stiffness& stiffness) { return hexagonal(love_constants(stiffness)); });
}

Model turned(const Model& model, Degrees angle) {
    return with_each_stiffness(
        model, [&](const Stiffness& stiffness) { return turned(stiffness, angle); });
}

bool has_vertical_axis(const Model& model, double tolerance) {
    const PropertyTable table = node_properties(model);
    for (Eigen::Index node = 0; node < table.cols(); ++node) {
        const auto azimuthal = table.col(node).segment<2 * property::pairs.size()>(property::Gc);
        if (azimuthal.cwiseAbs().maxCoeff() > tolerance * table(property::L, node)) {
            return false;
        }
    }
    return true;
}

void validate(const Model& model) {
    if (model.layers.empty()) {
        throw InputError("the model has no solid layer");
    }
    const std::vector<double> tops = layer_tops(model);
    for (std::size_t i = 0; i < tops.size(); ++i) {
        if (const char* fault = fault_in(model.layers[i], i + 1 == tops.size())) {
            throw InputError(fmt::format("solid layer {}, at {:g} km: {}", i + 1, tops[i], fault));
        }
    }
    validate_surroundings(model, tops.back());
}

}  // namespace anisopol
