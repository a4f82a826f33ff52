#pragma once

#include <vector>

#include "anisopol/forward/model.hpp"
#include "waveguide/attenuation.hpp"
#include "waveguide/curvature.hpp"

namespace anisopol::detail {

/// Bounds on a material, in any direction, from the eigenvalues of its Kelvin matrix.
struct Bounds {
    double slowest = 0;  ///< No body wave is slower, in km/s.
    double spread = 1;   ///< Largest over smallest shear modulus.
    double locking = 1;  ///< Bulk over shear stiffness, which amplifies an element's error.
};

/// Part of one layer, in which the material varies little. Meshes are laid slab by slab.
struct Slab {
    int layer = 0;
    double top = 0, base = 0;  ///< km; the base of a flat half-space is infinite.
    Bounds bounds;
    double gradient = 0;  ///< Inverse of the distance over which the material changes, in 1/km.
    double contrast = 0;  ///< Jump of density at the top, over the sum of the two densities.
    double inverse_q = 0;

    // These follow from the rest. They are kept because every mesh needs them.

    Curvature at_top = {}, at_base = {};
    double root_spread = 1, root_excess = 0;  ///< √spread and √(spread − 1)
    /// At the reference period, no wave with a lower ω/k can live in this slab, in a deeper one, or
    /// on their tops.
    double slowest_below = 0;
};

/// A Stoneley wave on an interface is slower than the shear waves on both sides, but by no more
/// than this times the `Slab::contrast`.
inline constexpr double stoneley_margin = 0.3;

/// What the solver needs to know of a model at every period and azimuth.
class DepthProfile {
public:
    DepthProfile(Model model, int refinement);

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] int refinement() const { return refinement_; }
    [[nodiscard]] bool has_vertical_axis() const { return has_vertical_axis_; }
    /// Whether a layer changes with azimuth.
    [[nodiscard]] bool has_fabric(int layer) const { return has_fabric_[layer]; }
    [[nodiscard]] bool is_flat() const { return model_.earth == Earth::flat; }
    /// The largest 1/Q anywhere.
    [[nodiscard]] double attenuation() const { return attenuation_; }
    /// Top first. On a sphere they end at the core, or near the centre.
    [[nodiscard]] const std::vector<Slab>& slabs() const { return slabs_; }
    [[nodiscard]] const PropertyTable& properties() const { return properties_; }

    /// One for each column of `properties()`.
    [[nodiscard]] const std::vector<Loss>& losses() const { return losses_; }
    [[nodiscard]] double layer_top(int layer) const { return tops_[layer]; }
    /// The column of `properties()` that holds a layer's first node.
    [[nodiscard]] int first_node(int layer) const { return first_nodes_[layer]; }

    [[nodiscard]] const EarthShape& shape() const { return shape_; }
    [[nodiscard]] Curvature curvature(double depth) const {
        return is_flat() ? Curvature{} : shape_.at(depth);
    }

    /// A point of a layer, as the columns of `properties()` that make it and their weights.
    struct Point {
        int first_node = 0, nodes = 1;
        std::array<double, 4> weights{};
        Loss loss = {};
    };
    [[nodiscard]] Point point(int layer, double depth) const;

private:
    void add_slabs(int layer, double top, double base, int halvings);
    void finish_slabs();

    Model model_;
    int refinement_;
    bool has_vertical_axis_ = true;
    double attenuation_ = 0;
    EarthShape shape_;
    PropertyTable properties_;
    std::vector<Loss> losses_;
    std::vector<bool> has_fabric_;
    std::vector<double> tops_;
    std::vector<int> first_nodes_;
    std::vector<Slab> slabs_;
};

}  // namespace anisopol::detail
