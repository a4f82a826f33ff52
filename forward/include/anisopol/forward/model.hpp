#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "anisopol/forward/properties.hpp"
#include "anisopol/forward/stiffness.hpp"

namespace anisopol {

struct Material {
    double density = 0;  ///< g/cm³
    Stiffness stiffness = Stiffness::Zero();
    double inverse_q_kappa = 0;  ///< 1/Qκ; zero for no attenuation.
    double inverse_q_mu = 0;     ///< 1/Qμ
};

/// A uniform layer has one node. A graded layer has four, evenly spaced from its top to its base,
/// with a cubic through them: enough to hold linear velocities or a cubic spline exactly.
struct Layer {
    double thickness = 0;  ///< km; ignored for the half-space.
    std::vector<Material> nodes;
};

/// A uniform body of water above the station.
struct Ocean {
    double thickness = 0;   ///< km
    double speed = 1.5;     ///< km/s
    double density = 1.03;  ///< g/cm³

    bool operator==(const Ocean&) const = default;
};

enum class Earth { flat, spherical };

/// The Earth beneath one station. Depth counts down from the top of the solid.
struct Model {
    std::vector<Layer> layers;  ///< Top first. The last is the half-space and must be uniform.
    std::optional<Ocean> ocean = std::nullopt;
    Earth earth = Earth::flat;
    /// Outer radius of a spherical Earth, water included, in km. Velocities are measured there.
    double radius = 6371;
    /// Depth of a fluid core, in km. On a sphere, a mode that reaches it is reported as leaky.
    std::optional<double> core_depth = std::nullopt;
    /// Period, in s, at which the constants hold. At other periods Q disperses them.
    double reference_period = 1;
};

/// The graded layer that follows `material(fraction)`, from fraction 0 at its top to 1 at its base.
[[nodiscard]] Layer graded_layer(double thickness, const std::function<Material(double)>& material);

/// The material at a fraction of the way down through a layer.
[[nodiscard]] Material material_in(const Layer& layer, double fraction);

/// The material at a depth in km; on a discontinuity, the one below.
[[nodiscard]] Material material_at(const Model& model, double depth);

/// As `material_at`, but throws InputError for a depth above the station or in the core.
[[nodiscard]] Material solid_at(const Model& model, double depth);

/// Depth of the top of each layer, in km.
[[nodiscard]] std::vector<double> layer_tops(const Model& model);

/// Depths at which density or stiffness jumps by more than the given share.
[[nodiscard]] std::vector<double> discontinuities(const Model& model, double share);

/// The properties of every node, layer after layer. Kernels list their columns in this order.
[[nodiscard]] PropertyTable node_properties(const Model& model);

/// The same Earth with further layer edges at the given depths. A depth that differs from an
/// existing edge only by round-off adds none.
[[nodiscard]] Model split_at(const Model& model, std::span<const double> depths);

/// The model averaged over all turns about the vertical.
[[nodiscard]] Model azimuthal_average(const Model& model);

/// The model turned about the vertical, clockwise seen from above.
[[nodiscard]] Model turned(const Model& model, Degrees angle);

/// Whether the model looks the same from every azimuth, to within `tolerance` of its rigidity.
[[nodiscard]] bool has_vertical_axis(const Model& model, double tolerance = 1e-12);

/// Throws InputError, naming the layer, unless the model is a stable solid under optional water.
void validate(const Model& model);

}  // namespace anisopol
