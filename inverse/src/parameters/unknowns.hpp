#pragma once

#include <array>
#include <optional>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/invert.hpp"
#include "anisopol/inverse/sensor.hpp"
#include "numerics/algebra.hpp"
#include "parameters/material_parameters.hpp"

namespace anisopol::detail {

/// A free or tied parameter of one layer: `factor` times the unknowns from `index` on.
struct Link {
    Parameter parameter;
    Index index;
    double factor;
    bool is_free;
    double prior_sigma;  ///< Of the unknown.
};

struct UnknownLayer {
    double top = 0, bottom = 0;
    Index first_node = 0, nodes = 0;
    std::vector<Link> links;
    std::optional<Index> axis;   ///< Which of the axes is this layer's.
    std::vector<Index> columns;  ///< The entries of the state that it depends on.
};

/// The model of one state, with the derivatives of each layer's node properties, node after node.
struct Expansion {
    PropertyTable properties;
    std::vector<MatrixXd> rates;
};

/// Maps a state to a model and a sensor. The state holds the scalar unknowns, station terms last,
/// and then a unit vector for each axis. In its tangent space an axis has two entries: turns, in
/// radians, toward larger trend and larger plunge.
class Unknowns {
public:
    /// The settings must list their layers and parameters.
    Unknowns(const Model& reference, const InversionSettings& settings);

    /// With an edge on each of the layers'.
    [[nodiscard]] const Model& reference() const { return reference_; }
    [[nodiscard]] const PropertyTable& reference_properties() const { return properties_; }
    [[nodiscard]] const std::vector<UnknownLayer>& layers() const { return layers_; }
    /// One for each entry of the tangent space.
    [[nodiscard]] const std::vector<Quantity>& quantities() const { return quantities_; }

    [[nodiscard]] Index scalars() const { return scalars_; }
    [[nodiscard]] Index model_scalars() const { return model_scalars_; }
    [[nodiscard]] Index axes() const { return axes_; }
    [[nodiscard]] Index size() const { return scalars_ + 3 * axes_; }
    [[nodiscard]] Index tangent_size() const { return scalars_ + 2 * axes_; }
    [[nodiscard]] Index axis_start(Index axis) const { return scalars_ + 3 * axis; }
    [[nodiscard]] bool has_order_zero() const { return has_order_zero_; }
    [[nodiscard]] bool has_station_terms() const { return scalars_ > model_scalars_; }
    /// Where the misorientation, the two tilts (radians) and ln(gain) are, if they are free.
    [[nodiscard]] const std::array<std::optional<Index>, 4>& station() const { return station_; }

    /// The state that changes nothing.
    [[nodiscard]] VectorXd origin() const;
    /// The derivative of the state with respect to its tangent space.
    [[nodiscard]] MatrixXd tangents(const VectorXd& state) const;
    [[nodiscard]] Slots slots(const UnknownLayer& layer, const VectorXd& state) const;
    [[nodiscard]] Expansion expand(const VectorXd& state) const;
    [[nodiscard]] Sensor sensor(const VectorXd& state) const;
    [[nodiscard]] Model model(const PropertyTable& properties) const;
    /// Whether every node that the layers change is a stable solid.
    [[nodiscard]] bool is_stable(const PropertyTable& properties) const;

private:
    void add_layer(double top, double bottom, const InversionSettings& settings);
    void add_station_terms(const StationTerms& terms);

    Model reference_;
    PropertyTable properties_;
    std::vector<UnknownLayer> layers_;
    std::vector<Quantity> quantities_;
    std::array<std::optional<Index>, 4> station_;
    Index scalars_ = 0, model_scalars_ = 0, axes_ = 0;
    bool has_order_zero_ = false;
};

}  // namespace anisopol::detail
