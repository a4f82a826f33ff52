#include "synthetic/recovery_models.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/fabric.hpp"

namespace anisopol::detail {
namespace {

struct DepthSample {
    Properties reference, truth;
    double weight;
};

/// Midpoints of thin slices, none of which crosses an edge of either model.
std::vector<DepthSample> samples_in(const UnknownLayer& layer, const Model& reference,
                                    const Model& truth) {
    std::vector<double> edges{layer.top, layer.bottom};
    for (const Model* model : {&reference, &truth}) {
        for (const double top : layer_tops(*model)) {
            edges.push_back(std::clamp(top, layer.top, layer.bottom));
        }
    }
    std::sort(edges.begin(), edges.end());
    const auto properties = [](const Material& material) {
        return to_properties(material.stiffness, material.density);
    };
    constexpr int slices = 4;
    std::vector<DepthSample> samples;
    for (std::size_t i = 1; i < edges.size(); ++i) {
        const double thickness = (edges[i] - edges[i - 1]) / slices;
        for (int slice = 0; slice < slices && thickness > 0; ++slice) {
            const double depth = edges[i - 1] + (slice + 0.5) * thickness;
            samples.push_back({properties(material_at(reference, depth)),
                               properties(material_at(truth, depth)),
                               thickness / (layer.bottom - layer.top)});
        }
    }
    return samples;
}

/// The strengths and axis whose Thomsen terms lie nearest the mean change of a layer.
Slots mean_fabric(const std::vector<DepthSample>& samples) {
    Properties host = Properties::Zero();
    Properties change = Properties::Zero();
    for (const DepthSample& sample : samples) {
        host += sample.weight * sample.reference;
        change += sample.weight * (sample.truth - sample.reference);
    }
    const HexagonalFit fit = analyse_fabric(to_stiffness(change)).nearest;
    const auto [gamma, epsilon, delta_tilde] =
        thomsen_strength(fit.constants, voigt_average(to_stiffness(host)));
    Slots slots = Slots::Zero();
    slots.segment<3>(first_strength_slot) = Eigen::Vector3d(gamma, epsilon, delta_tilde);
    slots.tail<3>() = unit_vector(fit.axis);
    return slots;
}

/// The mean over each layer of the parameters that turn the reference into the truth.
VectorXd state_of(const Unknowns& unknowns, const Model& truth) {
    VectorXd state = unknowns.origin();
    for (const UnknownLayer& layer : unknowns.layers()) {
        const std::vector<DepthSample> samples = samples_in(layer, unknowns.reference(), truth);
        const Slots fabric = layer.axis ? mean_fabric(samples) : Slots::Zero();
        Slots slots = fabric;
        for (const DepthSample& sample : samples) {
            const Properties explained =
                apply_parameters(sample.reference, fabric).properties - sample.reference;
            slots += sample.weight * parameters_between(sample.reference, sample.truth - explained);
        }
        for (const Link& link : layer.links) {
            if (link.is_free) {
                const int parts = parts_of(link.parameter);
                state.segment(link.index, parts) = slots.segment(slot_of(link.parameter), parts);
            }
        }
        if (layer.axis) {
            state.segment<3>(unknowns.axis_start(*layer.axis)) = slots.tail<3>();
        }
    }
    return state;
}

RecoveryModel truth_at(const Unknowns& unknowns, std::string name, const VectorXd& state) {
    const std::optional<Expansion> expansion = unknowns.expand(state);
    if (!expansion) {
        throw InputError(fmt::format("{} is not a stable solid; lower its amplitude", name));
    }
    return {std::move(name), std::nullopt, unknowns.model(*expansion), state};
}

std::vector<Link> free_links(const Unknowns& unknowns, std::optional<Parameter> only) {
    std::vector<Link> links;
    for (const UnknownLayer& layer : unknowns.layers()) {
        std::copy_if(layer.links.begin(), layer.links.end(), std::back_inserter(links),
                     [&](const Link& link) {
                         return link.is_free && link.parameter == only.value_or(link.parameter);
                     });
    }
    if (links.empty()) {
        throw InputError(fmt::format("the pattern needs {} to be free in some layer",
                                     only ? name(*only) : "a parameter"));
    }
    return links;
}

}  // namespace

std::vector<RecoveryModel> fixed_truths(const Unknowns& unknowns,
                                        const RecoverySettings& settings) {
    if (settings.pattern == Pattern::model) {
        if (!settings.truth) {
            throw InputError("the pattern is a model, but no truth is given");
        }
        validate(*settings.truth);
        return {{"truth", std::nullopt, *settings.truth, state_of(unknowns, *settings.truth)}};
    }
    if (unknowns.axes() > 0) {
        throw InputError("spikes and checkerboards have no axis; give a truth for hexagonal");
    }
    const std::vector<Link> links = free_links(unknowns, settings.parameter);
    if (settings.pattern == Pattern::checkerboard) {
        VectorXd state = unknowns.origin();
        double amplitude = -settings.amplitude;
        for (const Link& link : free_links(unknowns, links.front().parameter)) {
            state[link.index] = amplitude = -amplitude;
        }
        return {truth_at(unknowns, "checkerboard", state)};
    }
    std::vector<RecoveryModel> truths;
    for (const Link& link : links) {
        for (Index index = link.index; index < link.index + parts_of(link.parameter); ++index) {
            const Quantity& spike = unknowns.quantities()[index];
            truths.push_back(truth_at(
                unknowns, fmt::format("{} at {:g}-{:g} km", spike.name, spike.top, spike.bottom),
                settings.amplitude * VectorXd::Unit(unknowns.size(), index)));
            truths.back().spike = spike;
        }
    }
    return truths;
}

RecoveryModel drawn_truth(const Unknowns& unknowns, const Prior& prior, Random& random) {
    for (int attempt = 0; attempt < 100; ++attempt) {
        VectorXd state = VectorXd::Zero(unknowns.size());
        state.head(unknowns.model_scalars()) =
            prior.redrawn(random.normal(unknowns.scalars())).mean().head(unknowns.model_scalars());
        for (Index axis = 0; axis < unknowns.axes(); ++axis) {
            state.segment<3>(unknowns.axis_start(axis)) = random.normal(3).normalized();
        }
        if (unknowns.expand(state)) {
            return truth_at(unknowns, "prior", state);
        }
    }
    throw InputError("draws from the prior are not stable solids; lower prior_sigma");
}

}  // namespace anisopol::detail
