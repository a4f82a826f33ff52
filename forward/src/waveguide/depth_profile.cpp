#include "waveguide/depth_profile.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "numerics/node_weights.hpp"

namespace anisopol::detail {
namespace {

using Vector6 = Eigen::Matrix<double, 6, 1>;

constexpr double widest_slab_in_radii = 0.03;
constexpr double widest_speed_ratio = 1.15;
constexpr double deepest_in_radii = 0.9;

/// Ascending.
Vector6 kelvin_moduli(const Stiffness& stiffness) {
    const LoveConstants c = love_constants(stiffness);
    const auto azimuthal = to_properties(stiffness).segment<16>(property::Gc).eval();
    if (azimuthal.cwiseAbs().maxCoeff() < 1e-9 * c.L) {
        const double mean = c.A - c.N + c.C / 2;
        const double split = std::sqrt(std::pow(c.A - c.N - c.C / 2, 2) + 2 * c.F * c.F);
        std::array moduli{2 * c.L, 2 * c.L, 2 * c.N, 2 * c.N, mean - split, mean + split};
        std::sort(moduli.begin(), moduli.end());
        return Vector6(moduli.data());
    }
    Vector6 scale = Vector6::Ones();
    scale.tail<3>() *= std::numbers::sqrt2;
    const Stiffness kelvin = scale.asDiagonal() * stiffness * scale.asDiagonal();
    return Eigen::SelfAdjointEigenSolver<Stiffness>(kelvin, Eigen::EigenvaluesOnly).eigenvalues();
}

Bounds bounds_of(const Material& material) {
    const Vector6 moduli = kelvin_moduli(material.stiffness);
    const double least = std::max(moduli[0], 1e-12 * moduli[5]);
    return {.slowest = std::sqrt(least / (2 * material.density)),
            .spread = moduli[4] / least,
            .locking = std::max(1.0, moduli[5] / (2.5 * least))};
}

/// The largest root of the cubic's relative Taylor coefficients, in units of the slab's thickness.
double relative_change(const Layer& cubic) {
    const Material& top = cubic.nodes.front();
    const Vector6 scale = top.stiffness.diagonal().cwiseSqrt();
    std::vector<Material> differences = cubic.nodes;
    double change = 0;
    double factor = 1;
    for (std::size_t order = 1; order < graded_nodes; ++order) {
        for (std::size_t i = 0; i + order < graded_nodes; ++i) {
            differences[i].stiffness = differences[i + 1].stiffness - differences[i].stiffness;
            differences[i].density = differences[i + 1].density - differences[i].density;
        }
        factor *= 3.0 / static_cast<double>(order);
        const Stiffness relative =
            differences[0].stiffness.cwiseQuotient(scale * scale.transpose());
        const double size = std::max(relative.cwiseAbs().maxCoeff(),
                                     std::abs(differences[0].density) / top.density);
        change = std::max(change, std::pow(factor * size, 1.0 / static_cast<double>(order)));
    }
    return change;
}

}  // namespace

DepthProfile::DepthProfile(Model model, int refinement)
    : model_(std::move(model)),
      refinement_(refinement),
      has_vertical_axis_(anisopol::has_vertical_axis(model_)),
      properties_(node_properties(model_)),
      tops_(layer_tops(model_)) {
    double floor = std::numeric_limits<double>::infinity();
    if (!is_flat()) {
        floor = model_.core_depth.value_or(deepest_in_radii / curvature(0).inverse_radius);
    }
    int nodes = 0;
    for (std::size_t i = 0; i < tops_.size(); ++i) {
        const Layer& layer = model_.layers[i];
        first_nodes_.push_back(nodes);
        nodes += static_cast<int>(layer.nodes.size());
        for (const Material& node : layer.nodes) {
            attenuation_ = std::max({attenuation_, node.inverse_q_kappa, node.inverse_q_mu});
        }
        const double base = i + 1 < tops_.size() ? std::min(tops_[i + 1], floor) : floor;
        if (tops_[i] >= base * (1 - 1e-12)) {
            continue;
        }
        const std::size_t first = slabs_.size();
        add_slabs(static_cast<int>(i), tops_[i], base, 0);
        if (i > 0) {
            const double above = model_.layers[i - 1].nodes.back().density;
            const double below = layer.nodes.front().density;
            slabs_[first].contrast = std::abs(below - above) / (below + above);
        }
    }
}

void DepthProfile::add_slabs(int layer, double top, double base, int halvings) {
    const Layer& whole = model_.layers[layer];
    Slab slab{layer, top, base, bounds_of(whole.nodes.front()), 0, 0, whole.nodes[0].inverse_q_mu};
    bool is_too_wide = !is_flat() && base - top > widest_slab_in_radii * model_.radius;
    if (whole.nodes.size() > 1) {
        const Layer part = graded_layer(base - top, [&](double fraction) {
            const double depth = top + fraction * (base - top);
            return material_in(whole, (depth - tops_[layer]) / whole.thickness);
        });
        const Bounds upper = bounds_of(part.nodes.front());
        const Bounds lower = bounds_of(part.nodes.back());
        slab.bounds = {std::min(upper.slowest, lower.slowest), std::max(upper.spread, lower.spread),
                       std::max(upper.locking, lower.locking)};
        const double change = relative_change(part);
        slab.gradient = change / (base - top);
        slab.inverse_q = part.nodes[1].inverse_q_mu;
        is_too_wide |= change > widest_speed_ratio * widest_speed_ratio - 1;
    }
    if (is_too_wide && halvings < 20) {
        add_slabs(layer, top, (top + base) / 2, halvings + 1);
        add_slabs(layer, (top + base) / 2, base, halvings + 1);
    } else {
        slabs_.push_back(slab);
    }
}

Curvature DepthProfile::curvature(double depth) const {
    if (is_flat()) {
        return {};
    }
    const double radius = model_.radius - (model_.ocean ? model_.ocean->thickness : 0) - depth;
    const double share = radius / model_.radius;
    return {.inverse_radius = 1 / radius, .stretch = 1 / share, .weight = share * share};
}

DepthProfile::Point DepthProfile::point(int layer, double depth) const {
    const std::vector<Material>& nodes = model_.layers[layer].nodes;
    const double fraction =
        nodes.size() == 1 ? 0 : (depth - tops_[layer]) / model_.layers[layer].thickness;
    Point point{first_nodes_[layer], static_cast<int>(nodes.size()),
                node_weights(nodes.size(), fraction)};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        point.inverse_q_kappa += point.weights[i] * nodes[i].inverse_q_kappa;
        point.inverse_q_mu += point.weights[i] * nodes[i].inverse_q_mu;
    }
    return point;
}

}  // namespace anisopol::detail
