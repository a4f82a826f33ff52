#pragma once

#include <array>
#include <optional>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/quantity.hpp"
#include "anisopol/inverse/sensor.hpp"
#include "numerics/algebra.hpp"

namespace anisopol::detail {

/// How a run of the model's nodes depends on the state.
struct NodeRates {
    Index first_node = 0, nodes = 0;
    std::vector<Index> columns;  ///< The entries of the state that they depend on.
    /// A row for each of the `Properties` of each node, and a column for each of those entries.
    MatrixXd rates;
};

/// Where in the state the misorientation, the two tilts (in radians) and ln(gain) are, if free.
using StationColumns = std::array<std::optional<Index>, 4>;

/// What one state means, with its derivatives. A kind of data needs nothing else of the unknowns.
struct Expansion {
    PropertyTable properties;      ///< Of every node of the reference.
    std::vector<NodeRates> rates;  ///< Top first. No other node differs from the reference.
    Sensor sensor;
    StationColumns station;
};

/// Maps a state, which is the vector of unknowns, to an Earth model and a sensor.
///
/// A state holds the scalar unknowns, with the station terms last, and then a unit vector for each
/// axis. Errors are described in its tangent space, where an axis has two entries: turns, in
/// radians, toward larger trend and larger plunge.
class Parameterisation {
public:
    Parameterisation() = default;
    Parameterisation(const Parameterisation&) = delete;
    Parameterisation& operator=(const Parameterisation&) = delete;
    virtual ~Parameterisation() = default;

    [[nodiscard]] virtual Index scalars() const = 0;
    /// The scalars that are not station terms.
    [[nodiscard]] virtual Index model_scalars() const = 0;
    [[nodiscard]] virtual Index axes() const = 0;
    /// One for each entry of the tangent space.
    [[nodiscard]] virtual const std::vector<Quantity>& quantities() const = 0;

    /// The model that the state changes, with every layer edge that the unknowns need.
    [[nodiscard]] virtual const Model& reference() const = 0;
    [[nodiscard]] virtual const PropertyTable& reference_properties() const = 0;
    /// Whether a parameter can change the mean of an observable over azimuth.
    [[nodiscard]] virtual bool has_order_zero() const = 0;
    /// Whether the nodes' properties are linear in the state.
    [[nodiscard]] virtual bool is_linear() const = 0;

    /// Nothing if the state's model is not a stable solid.
    [[nodiscard]] virtual std::optional<Expansion> expand(const VectorXd& state) const = 0;
    [[nodiscard]] virtual Model model(const Expansion& expansion) const = 0;

    // The rest follow from the layout of the state.

    [[nodiscard]] Index size() const { return scalars() + 3 * axes(); }
    [[nodiscard]] Index tangent_size() const { return scalars() + 2 * axes(); }
    [[nodiscard]] Index axis_start(Index axis) const { return scalars() + 3 * axis; }
    [[nodiscard]] bool has_station_terms() const { return scalars() > model_scalars(); }
    /// The state that changes nothing.
    [[nodiscard]] VectorXd origin() const;
    /// The derivative of the state with respect to its tangent space.
    [[nodiscard]] MatrixXd tangents(const VectorXd& state) const;
};

}  // namespace anisopol::detail
