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
/// Anything weaker is the round-off of building a tensor, as in `has_vertical_axis`.
constexpr double least_fabric = 1e-12;

/// The largest of the terms that vary with azimuth, over the rigidity.
double fabric_strength(const Properties& properties) {
    return properties.segment<2 * property::pairs.size()>(property::Gc).cwiseAbs().maxCoeff() /
           properties[property::L];
}

/// Ascending.
Vector6 kelvin_moduli(const Stiffness& stiffness) {
    const Properties properties = to_properties(stiffness);
    if (fabric_strength(properties) < 1e-9) {
        const LoveConstants c{properties[property::A], properties[property::C],
                              properties[property::F], properties[property::L],
                              properties[property::N]};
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
    const Vector6 scale = top.stiffness.diagonal().cwiseSqrt().cwiseInverse();
    std::array differences{cubic.nodes[0], cubic.nodes[1], cubic.nodes[2], cubic.nodes[3]};
    const Stiffness inverse_sizes = scale * scale.transpose();
    double change = 0;
    double factor = 1;
    for (std::size_t order = 1; order < graded_nodes; ++order) {
        for (std::size_t i = 0; i + order < graded_nodes; ++i) {
            differences[i].stiffness = differences[i + 1].stiffness - differences[i].stiffness;
            differences[i].density = differences[i + 1].density - differences[i].density;
        }
        factor *= 3.0 / static_cast<double>(order);
        const Stiffness relative = differences[0].stiffness.cwiseProduct(inverse_sizes);
        const double size = std::max(relative.cwiseAbs().maxCoeff(),
                                     std::abs(differences[0].density) / top.density);
        change = std::max(change, order == 1   ? factor * size
                                  : order == 2 ? std::sqrt(factor * size)
                                               : std::cbrt(factor * size));
    }
    return change;
}

}  // namespace

DepthProfile::DepthProfile(Model model, int refinement)
    : model_(std::move(model)),
      refinement_(refinement),
      properties_(node_properties(model_)),
      tops_(layer_tops(model_)) {
    double floor = std::numeric_limits<double>::infinity();
    if (!is_flat()) {
        shape_ = {1 / model_.radius, model_.ocean ? model_.ocean->thickness : 0};
        floor = model_.core_depth.value_or(deepest_in_radii / curvature(0).inverse_radius);
    }
    losses_.reserve(properties_.cols());
    slabs_.reserve(tops_.size());
    int nodes = 0;
    for (std::size_t i = 0; i < tops_.size(); ++i) {
        const Layer& layer = model_.layers[i];
        first_nodes_.push_back(nodes);
        bool has_fabric = false;
        for (const Material& node : layer.nodes) {
            attenuation_ = std::max({attenuation_, node.inverse_q_kappa, node.inverse_q_mu});
            losses_.push_back({node.inverse_q_kappa, node.inverse_q_mu});
            has_fabric |= fabric_strength(properties_.col(nodes++)) > least_fabric;
        }
        has_fabric_.push_back(has_fabric);
        has_vertical_axis_ &= !has_fabric;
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
    finish_slabs();
}

void DepthProfile::finish_slabs() {
    double slowest = std::numeric_limits<double>::infinity();
    for (std::size_t i = slabs_.size(); i-- > 0;) {
        Slab& slab = slabs_[i];
        slab.at_top = curvature(slab.top);
        slab.at_base = curvature(slab.base);
        slab.root_spread = std::sqrt(slab.bounds.spread);
        slab.root_excess = std::sqrt(slab.bounds.spread - 1);
        const double shear =
            std::min(slab.bounds.slowest, slabs_[i > 0 ? i - 1 : 0].bounds.slowest);
        slowest =
            std::min(slowest, slab.at_top.stretch * shear * (1 - stoneley_margin * slab.contrast));
        slab.slowest_below = slowest;
    }
}

void DepthProfile::add_slabs(int layer, double top, double base, int halvings) {
    const Layer& whole = model_.layers[layer];
    Slab slab{layer, top, base, {}, 0, 0, whole.nodes[0].inverse_q_mu};
    bool is_too_wide = !is_flat() && base - top > widest_slab_in_radii * model_.radius;
    if (whole.nodes.size() == 1) {
        slab.bounds = bounds_of(whole.nodes.front());
    } else {
        const bool is_whole = top == tops_[layer] && base == tops_[layer + 1];
        const Layer piece = is_whole ? Layer{} : graded_layer(base - top, [&](double fraction) {
            const double depth = top + fraction * (base - top);
            return material_in(whole, (depth - tops_[layer]) / whole.thickness);
        });
        const Layer& part = is_whole ? whole : piece;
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

DepthProfile::Point DepthProfile::point(int layer, double depth) const {
    const std::vector<Material>& nodes = model_.layers[layer].nodes;
    const double fraction =
        nodes.size() == 1 ? 0 : (depth - tops_[layer]) / model_.layers[layer].thickness;
    Point point{first_nodes_[layer], static_cast<int>(nodes.size()),
                node_weights(nodes.size(), fraction)};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        point.loss.inverse_q_kappa += point.weights[i] * nodes[i].inverse_q_kappa;
        point.loss.inverse_q_mu += point.weights[i] * nodes[i].inverse_q_mu;
    }
    return point;
}

}  // namespace anisopol::detail
