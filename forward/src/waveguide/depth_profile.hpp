#pragma once

#include <vector>

#include "anisopol/forward/model.hpp"

namespace anisopol::detail {

/// How a sphere changes the energy at one depth. The defaults are a flat Earth's.
struct Curvature {
    double inverse_radius = 0;  ///< 1/r
    double stretch = 1;         ///< a/r, which multiplies the wavenumber
    double weight = 1;          ///< (r/a)²
};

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
};

/// What the solver needs to know of a model at every period and azimuth.
class DepthProfile {
public:
    DepthProfile(Model model, int refinement);

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] int refinement() const { return refinement_; }
    [[nodiscard]] bool has_vertical_axis() const { return has_vertical_axis_; }
    /// Whether a column of `properties()` changes with azimuth.
    [[nodiscard]] bool has_fabric(int node) const {
        const auto pairs = properties_.col(node).segment<2 * property::pairs.size()>(property::Gc);
        return pairs.cwiseAbs().maxCoeff() >= 1e-13 * properties_(property::L, node);
    }
    [[nodiscard]] bool is_flat() const { return model_.earth == Earth::flat; }
    /// The largest 1/Q anywhere.
    [[nodiscard]] double attenuation() const { return attenuation_; }
    /// Top first. On a sphere they end at the core, or near the centre.
    [[nodiscard]] const std::vector<Slab>& slabs() const { return slabs_; }
    [[nodiscard]] const PropertyTable& properties() const { return properties_; }

    /// A negative depth is in the water.
    [[nodiscard]] Curvature curvature(double depth) const;

    /// A point of a layer, as the columns of `properties()` that make it and their weights.
    struct Point {
        int first_node = 0, nodes = 1;
        std::array<double, 4> weights{};
        double inverse_q_kappa = 0, inverse_q_mu = 0;
    };
    [[nodiscard]] Point point(int layer, double depth) const;

private:
    void add_slabs(int layer, double top, double base, int halvings);

    Model model_;
    int refinement_;
    bool has_vertical_axis_;
    double attenuation_ = 0;
    PropertyTable properties_;
    std::vector<double> tops_;
    std::vector<int> first_nodes_;
    std::vector<Slab> slabs_;
};

}  // namespace anisopol::detail
