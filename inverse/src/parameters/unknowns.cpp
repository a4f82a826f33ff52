#include "parameters/unknowns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {
namespace {

/// The dense algebra of a fit grows as the cube of this, and takes minutes here.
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

std::optional<Expansion> Unknowns::expand(const VectorXd& state) const {
    // A trial rock must keep this share of the reference's stiffness under every strain. Data that
    // nothing fits drive a modulus toward zero, where the solver's mesh grows without bound. A
    // larger share would bar soft sediment: this one lets a speed fall to a thirtieth.
    constexpr double least_stiffness = 1e-3;
    Expansion result{properties_, {}, sensor(state), station_};
    for (const UnknownLayer& layer : layers_) {
        result.rates.push_back(
            {layer.first_node, layer.nodes, layer.columns,
             MatrixXd::Zero(property::count * layer.nodes, std::ssize(layer.columns))});
        MatrixXd& rates = result.rates.back().rates;
        const MaterialParameters apply(slots(layer, state));
        for (Index node = 0; node < layer.nodes && !layer.links.empty(); ++node) {
            const Index column = layer.first_node + node;
            const LocalChange local = apply(properties_.col(column));
            const Properties spare = local.properties - least_stiffness * properties_.col(column);
            if (!is_positive_definite(to_stiffness(spare)) ||
                !std::isnormal(local.properties[property::density])) {
                return std::nullopt;
            }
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

Model Unknowns::model(const Expansion& expansion) const {
    const PropertyTable& properties = expansion.properties;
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

Model Unknowns::model_at(const VectorXd& state) const {
    const std::optional<Expansion> expansion = expand(state);
    if (!expansion) {
        throw InputError("the parameters make a model that is not a stable solid");
    }
    return model(*expansion);
}

}  // namespace anisopol::detail
