#include "rocks/fabric_layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "parameters/material_parameters.hpp"

namespace anisopol::detail {
namespace {

// The places of a layer's latents. The strength is followed by its two ratios.
constexpr Index kind_latent = 0, strength_latent = 1, axis_latent = 4, base_latent = 7;

/// The Gaussian value for which the bounds hold 95 %.
double gaussian_within(double low, double high, double latent) {
    return (low + high) / 2 + (high - low) / 2 * latent / 1.96;
}

std::string layer_name(bool is_mantle, std::size_t place, std::size_t count) {
    const char* region = is_mantle ? "mantle" : "crust";
    if (count == 2) {
        constexpr std::array names{"upper crust", "lower crust", "lid", "asthenosphere"};
        return names.at((is_mantle ? 2 : 0) + place);
    }
    return count == 1 ? region : fmt::format("{} {}", region, place + 1);
}

/// The step of Crank and Nicolson, x′ = √(1 − s²) x + s z, which leaves a unit Gaussian as it is.
void shake(VectorXd& latents, Index first, Index count, double step, Random& random) {
    const double kept = std::sqrt(1 - step * step);
    for (double& latent : latents.segment(first, count)) {
        latent = kept * latent + step * random.normal();
    }
}

}  // namespace

FabricLayers::FabricLayers(const Model& reference, const RockPrior& prior,
                           const std::vector<double>& edges)
    : top_(std::max(prior.site.thickness.value_or(0), edges.empty() ? 0 : edges.front())) {
    const double moho = prior.moho.value_or(0);
    std::vector<Bounds> crust;
    std::vector<Bounds> mantle;
    if (edges.empty()) {
        crust = prior.crust.bases.value_or(crust);
        mantle = prior.mantle.bases.value_or(mantle);
    }
    // An edge that was meant for the Moho, but rounded, would leave a sliver beside it.
    const double sliver = 0.02 * moho;
    for (const double edge : edges) {
        if (edge > top_ && std::abs(edge - moho) > sliver) {
            (edge < moho ? crust : mantle).push_back({edge, edge});
        }
    }
    if (top_ < moho - sliver && (edges.empty() || edges.back() >= moho - sliver)) {
        crust.push_back({moho, moho});
    }
    double top = top_;
    for (const bool is_mantle : {false, true}) {
        const std::vector<Bounds>& bases = is_mantle ? mantle : crust;
        for (std::size_t i = 0; i < bases.size(); ++i) {
            const double base = (bases[i].low + bases[i].high) / 2;
            layers_.push_back({layer_name(is_mantle, i, bases.size()), is_mantle, bases[i],
                               is_mantle ? prior.mantle : prior.crust,
                               is_mantle ? prior.crust : prior.mantle,
                               voigt_average(solid_at(reference, (top + base) / 2).stiffness)});
            top = base;
        }
    }
    if (layers_.empty()) {
        throw InputError(fmt::format(
            "no layer lies below the site's base at {:g} km; give deeper `layers` or a smaller "
            "`site_thickness`",
            top_));
    }
}

double FabricLayers::top(Index layer, const VectorXd& latents) const {
    if (layer == 0) {
        return top_;
    }
    const auto [low, high] = layers_[layer - 1].base;
    const double latent = latents[layer_latents * (layer - 1) + base_latent];
    return low == high ? low : low + (high - low) * normal_share(latent);
}

// Each isotropic layer above makes it likelier that the whole region is isotropic, and one fabric
// rules that out.
double FabricLayers::chance(Index layer, const VectorXd& latents) const {
    const RegionPrior& prior = layers_[layer].prior;
    if (prior.isotropic == 0) {
        return prior.probability;
    }
    double open = 1 - prior.isotropic;
    const auto next = [&] { return prior.probability * open / (prior.isotropic + open); };
    for (Index above = 0; above < layer; ++above) {
        if (layers_[above].is_mantle == layers_[layer].is_mantle) {
            if (normal_share(latents[layer_latents * above + kind_latent]) < next()) {
                return prior.probability;
            }
            open *= 1 - prior.probability;
        }
    }
    return next();
}

LayerFabric FabricLayers::fabric(Index layer, const VectorXd& latents) const {
    const auto own = latents.segment<fabric_latents>(layer_latents * layer);
    const RegionPrior& prior = layers_[layer].prior;
    const double kind = normal_share(own[kind_latent]);
    const double probability = chance(layer, latents);
    if (kind >= probability) {
        return {};
    }
    const bool is_opposite = kind < probability * prior.opposite;
    const double gamma =
        (is_opposite == (prior.gamma.low < 0) ? 1 : -1) *
        std::exp(gaussian_within(std::log(std::abs(prior.gamma.low)),
                                 std::log(std::abs(prior.gamma.high)), own[strength_latent]));
    const RegionPrior& shape = is_opposite ? layers_[layer].other : prior;
    const auto ratio = [&](const Bounds& bounds, Index place) {
        return gaussian_within(bounds.low, bounds.high, own[strength_latent + place]);
    };
    LayerFabric fabric{
        {gamma, gamma * ratio(shape.epsilon_ratio, 1), gamma * ratio(shape.delta_ratio, 2)}};
    // A Gaussian vector points anywhere, with a median plunge of 30°. To shorten its downward part
    // shortens the tangent of every plunge alike.
    const double flattening = std::sqrt(3.0) * std::tan(prior.plunge.radians());
    fabric.axis =
        Eigen::Vector3d(own[axis_latent], own[axis_latent + 1], flattening * own[axis_latent + 2])
            .normalized();
    const IsotropicModuli& moduli = layers_[layer].host;
    const Stiffness host = isotropic(moduli);
    const Stiffness change =
        hexagonal(thomsen_terms(fabric.strength, moduli), axis_along(fabric.axis));
    fabric.parts = parameters_between(to_properties(host, 1), to_properties(host + change, 1))
                       .head<property::count>();
    return fabric;
}

// Small steps explore one peak. The others cross between peaks: a fresh draw of a layer, its birth
// or death, the mirror image of its dip, and a change of place with the next layer.
void FabricLayers::propose(VectorXd& latents, Random& random) const {
    const auto layer = static_cast<Index>(random.below(layers_.size()));
    const Index first = layer_latents * layer;
    // No one size suits both a sharp peak and a flat prior, so the sizes span them.
    constexpr double smallest_step = 0.04;
    const double step = std::pow(smallest_step, random.uniform());
    const double choice = random.uniform();
    if (choice < 0.2) {
        shake(latents, first + axis_latent, 3, step, random);
    } else if (choice < 0.35) {
        shake(latents, first + strength_latent, 3, std::sqrt(step), random);
    } else if (choice < 0.55) {
        shake(latents, first + strength_latent, layer_latents - 1, step, random);
    } else if (choice < 0.65) {
        shake(latents, first + base_latent, 1, std::sqrt(step), random);
    } else if (choice < 0.72) {
        // A stronger fabric in one layer can make up for a weaker one in the next.
        shake(latents, first, std::min(2 * layer_latents, latents.size() - first), step / 2,
              random);
    } else if (choice < 0.84) {
        shake(latents, first, fabric_latents, 1, random);
    } else if (choice < 0.9) {
        shake(latents, first + kind_latent, 1, 1, random);
    } else if (choice < 0.95 || layer + 1 == count()) {
        reverse_dip(layer, latents);
    } else {
        latents.segment<fabric_latents>(first).swap(
            latents.segment<fabric_latents>(first + layer_latents));
    }
}

// The choice rests only on which layers have a fabric, and the move does not change that.
void FabricLayers::mirror(VectorXd& latents, Random& random) const {
    std::vector<Index> held;
    for (Index layer = 0; layer < count(); ++layer) {
        if (normal_share(latents[layer_latents * layer + kind_latent]) < chance(layer, latents)) {
            held.push_back(layer);
        }
    }
    const std::size_t choice = random.below(held.size() + 1);
    for (std::size_t i = 0; i < held.size(); ++i) {
        if (choice == i || choice == held.size()) {
            reverse_dip(held[i], latents);
        }
    }
}

void FabricLayers::reverse_dip(Index layer, VectorXd& latents) {
    latents[layer_latents * layer + axis_latent + 2] *= -1;
}

}  // namespace anisopol::detail
