#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "anisopol/forward/observables.hpp"
#include "waveguide/mesh.hpp"

namespace anisopol::detail {

/// (V, W, U) at one depth, or a load that does work on them.
using Displacement = Eigen::Vector3cd;

[[nodiscard]] inline Motion to_motion(const Displacement& u) {
    return {u[0], u[1], {-u[2].imag(), u[2].real()}};
}

/// (V, W, U) against depth, whichever system it was solved in. It is zero below its mesh.
struct Field {
    std::shared_ptr<const Mesh> mesh;
    std::vector<Displacement> coefficients;  ///< One for each shape function.

    struct Local {
        Displacement value = Displacement::Zero(), slope = Displacement::Zero();
    };

    [[nodiscard]] const Displacement& surface() const { return coefficients.back(); }
    /// The element that holds a depth, the lower one on an edge; null below the mesh.
    [[nodiscard]] const Element* element_at(double depth) const;
    [[nodiscard]] Local in(const Element& element, double depth) const;
    [[nodiscard]] Local at(double depth) const;
};

/// ∫ρ|V|², ∫ρ|W|² and ∫ρ|U|² over one element.
[[nodiscard]] Eigen::Vector3d kinetic_energy(const DepthProfile& profile, const Field& field,
                                             const Element& element);

}  // namespace anisopol::detail
