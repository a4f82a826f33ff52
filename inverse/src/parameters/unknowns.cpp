#include "parameters/unknowns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {
namespace {

constexpr Index most_unknowns = 4000;

/// The settings that hold in one layer.
InversionSettings settings_at(double depth, InversionSettings settings) {
    for (const LayerSettings& layer : settings.by_layer) {
        if (depth < layer.top || depth > layer.bottom) {
            continue;
        }
        settings.parameters = layer.parameters.value_or(settings.parameters);
        settings.ties = layer.ties.value_or(settings.ties);
        if (layer.prior_sigma) {
            settings.prior_sigma = *layer.prior_sigma;
            settings.prior_sigmas.clear();
        }
        for (const auto& [parameter, sigma] : layer.prior_sigmas) {
            settings.prior_sigmas[parameter] = sigma;
        }
    }
    return settings;
}

void check_edges(const Model& reference, const InversionSettings& settings) {
    for (const LayerSettings& layer : settings.by_layer) {
        for (const double depth : {layer.top, layer.bottom}) {
            if (std::none_of(settings.layers.begin(), settings.layers.end(),
                             [&](double edge) { return std::abs(edge - depth) <= 1e-6 * edge; })) {
                throw InputError(fmt::format(
                    "the settings for {:g}–{:g} km do not fit the layers: {:g} km is not an edge",
                    layer.top, layer.bottom, depth));
            }
        }
    }
    const double floor = reference.core_depth.value_or(0.9 * reference.radius);
    if (reference.earth == Earth::spherical && settings.layers.back() > floor) {
        throw InputError(fmt::format("layers reach {:g} km; they must end above {:g} km",
                                     settings.layers.back(), floor));
    }
}

}  // namespace

Unknowns::Unknowns(const Model& reference, const InversionSettings& settings)
    : reference_(split_at(reference, settings.layers)), properties_(node_properties(reference_)) {
    check_edges(reference, settings);
    for (std::size_t i = 1; i < settings.layers.size(); ++i) {
        add_layer(settings.layers[i - 1], settings.layers[i], settings);
    }
    model_scalars_ = scalars_;
    add_station_terms(settings.station_terms);
    for (UnknownLayer& layer : layers_) {
        if (layer.axis) {
            const Index start = axis_start(*layer.axis);
            layer.columns.insert(layer.columns.end(), {start, start + 1, start + 2});
            quantities_.push_back({layer.top, layer.bottom, "trend"});
            quantities_.push_back({layer.top, layer.bottom, "plunge"});
        }
    }
    if (scalars_ == 0 || tangent_size() > most_unknowns) {
        throw InputError(
            fmt::format("the layers and parameters make {} unknowns; there must be "
                        "from 1 to {}",
                        tangent_size(), most_unknowns));
    }
}

void Unknowns::add_layer(double top, double bottom, const InversionSettings& settings) {
    UnknownLayer& layer = layers_.emplace_back(UnknownLayer{top, bottom, 0, 0, {}, {}, {}});
    const std::vector<double> tops = layer_tops(reference_);
    for (std::size_t i = 0; i + 1 < tops.size(); ++i) {
        const double middle = (tops[i] + tops[i + 1]) / 2;
        if (middle < bottom) {
            (middle < top ? layer.first_node : layer.nodes) +=
                std::ssize(reference_.layers[i].nodes);
        }
    }
    const InversionSettings local = settings_at((top + bottom) / 2, settings);
    for (const Parameter parameter : all_parameters) {
        const bool is_listed = std::find(local.parameters.begin(), local.parameters.end(),
                                         parameter) != local.parameters.end();
        if (!is_listed || std::any_of(local.ties.begin(), local.ties.end(),
                                      [&](const Tie& tie) { return tie.target == parameter; })) {
            continue;
        }
        const auto own = local.prior_sigmas.find(parameter);
        const double sigma = own != local.prior_sigmas.end() ? own->second : local.prior_sigma;
        layer.links.push_back({parameter, scalars_, 1, true, sigma});
        for (const Tie& tie : local.ties) {
            if (tie.source == parameter) {
                layer.links.push_back({tie.target, scalars_, tie.factor, false, sigma});
            }
        }
        for (int part = 0; part < parts_of(parameter); ++part) {
            layer.columns.push_back(scalars_++);
            quantities_.push_back({top, bottom, part_name(parameter, part)});
        }
        has_order_zero_ |= parameter < Parameter::G;
        if (is_hexagonal(parameter) && !layer.axis) {
            layer.axis = axes_++;
        }
    }
    std::sort(layer.links.begin(), layer.links.end(),
              [](const Link& a, const Link& b) { return a.parameter < b.parameter; });
}

void Unknowns::add_station_terms(const StationTerms& terms) {
    const std::array is_free{terms.misorientation, terms.tilt, terms.tilt, terms.gain};
    constexpr std::array names{"misorientation", "tilt_north", "tilt_east", "log_gain"};
    for (std::size_t i = 0; i < is_free.size(); ++i) {
        if (is_free[i]) {
            station_[i] = scalars_++;
            quantities_.push_back({0, 0, names[i]});
        }
    }
}

VectorXd Unknowns::origin() const {
    VectorXd state = VectorXd::Zero(size());
    for (Index axis = 0; axis < axes_; ++axis) {
        state[axis_start(axis)] = 1;
    }
    return state;
}

MatrixXd Unknowns::tangents(const VectorXd& state) const {
    MatrixXd basis = MatrixXd::Zero(size(), tangent_size());
    basis.topLeftCorner(scalars_, scalars_).setIdentity();
    for (Index i = 0; i < axes_; ++i) {
        const Eigen::Vector3d vector = state.segment<3>(axis_start(i));
        const Axis axis = axis_along(vector);
        const double sign = vector.dot(unit_vector(axis)) < 0 ? -1 : 1;
        auto block = basis.block<3, 2>(axis_start(i), scalars_ + 2 * i);
        block.col(0) = sign * unit_vector({Degrees(axis.trend.value() + 90), Degrees(0)});
        block.col(1) = sign * unit_vector({axis.trend, Degrees(axis.plunge.value() + 90)});
    }
    return basis;
}

Slots Unknowns::slots(const UnknownLayer& layer, const VectorXd& state) const {
    Slots slots = Slots::Zero();
    for (const Link& link : layer.links) {
        const int parts = parts_of(link.parameter);
        slots.segment(slot_of(link.parameter), parts) =
            link.factor * state.segment(link.index, parts);
    }
    if (layer.axis) {
        slots.tail<3>() = state.segment<3>(axis_start(*layer.axis)).normalized();
    }
    return slots;
}

Expansion Unknowns::expand(const VectorXd& state) const {
    Expansion result{properties_, {}};
    for (const UnknownLayer& layer : layers_) {
        MatrixXd& rates = result.rates.emplace_back(
            MatrixXd::Zero(property::count * layer.nodes, std::ssize(layer.columns)));
        const MaterialParameters apply(slots(layer, state));
        for (Index node = 0; node < layer.nodes && !layer.links.empty(); ++node) {
            const Index column = layer.first_node + node;
            const LocalChange local = apply(properties_.col(column));
            result.properties.col(column) = local.properties;
            auto rows = rates.middleRows<property::count>(property::count * node);
            for (const Link& link : layer.links) {
                const int parts = parts_of(link.parameter);
                rows.middleCols(link.index - layer.columns.front(), parts) +=
                    link.factor * local.rates.middleCols(slot_of(link.parameter), parts);
            }
            if (layer.axis) {
                rows.rightCols<3>() = local.rates.rightCols<3>();
            }
        }
    }
    return result;
}

Sensor Unknowns::sensor(const VectorXd& state) const {
    const auto term = [&](std::size_t i) { return station_[i] ? state[*station_[i]] : 0.0; };
    return {Degrees::from_radians(term(0)), Degrees::from_radians(term(1)),
            Degrees::from_radians(term(2)), std::exp(term(3))};
}

Model Unknowns::model(const PropertyTable& properties) const {
    Model result = reference_;
    Index column = 0;
    for (Layer& layer : result.layers) {
        for (Material& node : layer.nodes) {
            if (properties.col(column) != properties_.col(column)) {
                node.stiffness = to_stiffness(properties.col(column));
                node.density = properties(property::density, column);
            }
            ++column;
        }
    }
    return result;
}

bool Unknowns::is_stable(const PropertyTable& properties) const {
    const Index end = layers_.back().first_node + layers_.back().nodes;
    for (Index node = layers_.front().first_node; node < end; ++node) {
        if (!is_positive_definite(to_stiffness(properties.col(node))) ||
            !std::isnormal(properties(property::density, node))) {
            return false;
        }
    }
    return true;
}

}  // namespace anisopol::detail
