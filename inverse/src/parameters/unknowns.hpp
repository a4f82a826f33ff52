#pragma once

#include <optional>
#include <vector>

#include "parameters/material_parameters.hpp"
#include "parameters/parameterisation.hpp"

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

/// Changes to a reference that are constant in each layer: the `Parameter`s of the settings, with
/// their ties, and the station terms.
class Unknowns final : public Parameterisation {
public:
    /// The settings must list their layers and parameters.
    Unknowns(const Model& reference, const InversionSettings& settings);

    [[nodiscard]] Index scalars() const override { return scalars_; }
    [[nodiscard]] Index model_scalars() const override { return model_scalars_; }
    [[nodiscard]] Index axes() const override { return axes_; }
    [[nodiscard]] const std::vector<Quantity>& quantities() const override { return quantities_; }
    [[nodiscard]] const Model& reference() const override { return reference_; }
    [[nodiscard]] const PropertyTable& reference_properties() const override { return properties_; }
    [[nodiscard]] bool has_order_zero() const override { return has_order_zero_; }
    [[nodiscard]] bool is_linear() const override { return !has_order_zero_ && axes_ == 0; }
    [[nodiscard]] std::optional<Expansion> expand(const VectorXd& state) const override;
    [[nodiscard]] Model model(const Expansion& expansion) const override;

    /// Throws InputError unless the state's model is a stable solid.
    [[nodiscard]] Model model_at(const VectorXd& state) const;
    [[nodiscard]] const std::vector<UnknownLayer>& layers() const { return layers_; }
    [[nodiscard]] const StationColumns& station() const { return station_; }
    [[nodiscard]] Slots slots(const UnknownLayer& layer, const VectorXd& state) const;

private:
    void add_layer(double top, double bottom, const InversionSettings& settings);
    void add_station_terms(const StationTerms& terms);
    [[nodiscard]] Sensor sensor(const VectorXd& state) const;

    Model reference_;
    PropertyTable properties_;
    std::vector<UnknownLayer> layers_;
    std::vector<Quantity> quantities_;
    StationColumns station_;
    Index scalars_ = 0, model_scalars_ = 0, axes_ = 0;
    bool has_order_zero_ = false;
};

}  // namespace anisopol::detail
