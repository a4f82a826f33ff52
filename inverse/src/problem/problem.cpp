#include "problem/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "parameters/default_settings.hpp"
#include "terms/splitting/splitting_kind.hpp"
#include "terms/surface_waves/surface_wave_kind.hpp"

namespace anisopol::detail {
namespace {

InversionSettings completed(const InversionSettings& settings, const Model& reference,
                            const Data& data, std::vector<std::string>& notes) {
    validate(reference);
    validate(settings);
    return with_defaults(settings, reference, usable_series(data, settings), notes);
}

bool is_free(const Unknowns& unknowns, Parameter parameter) {
    return std::ranges::any_of(unknowns.layers(), [&](const UnknownLayer& layer) {
        return std::ranges::any_of(layer.links, [&](const Link& link) {
            return link.is_free && link.parameter == parameter;
        });
    });
}

/// Of the settings that have no effect, or not the one that they seem to have.
void note_settings(const InversionSettings& settings, const Unknowns& unknowns,
                   std::vector<std::string>& notes) {
    for (const auto& [parameter, sigma] : settings.prior_sigmas) {
        if (!is_free(unknowns, parameter)) {
            notes.push_back(
                fmt::format("{} is not free, so its prior sigma is not used", name(parameter)));
        }
    }
    if (settings.prior_sigma > 1) {
        notes.push_back(fmt::format("prior_sigma is a fraction, so {:g} means {:g} %",
                                    settings.prior_sigma, 100 * settings.prior_sigma));
    }
    if (settings.errors.path_ratio && !settings.errors.path_errors) {
        notes.emplace_back("path errors are off, so path_ratio is not used");
    }
}

/// A tie whose source is free nowhere would silently hold its target at zero.
void check_ties(const InversionSettings& settings, const Unknowns& unknowns) {
    std::vector<Tie> ties = settings.ties;
    for (const LayerSettings& layer : settings.by_layer) {
        if (layer.ties) {
            ties.insert(ties.end(), layer.ties->begin(), layer.ties->end());
        }
    }
    for (const Tie& tie : ties) {
        if (!is_free(unknowns, tie.source)) {
            throw InputError(fmt::format("the tie {0}={1}*{2} needs {2} among the parameters",
                                         name(tie.target), tie.factor, name(tie.source)));
        }
    }
}

std::shared_ptr<const Unknowns> all_pairs(const Model& reference,
                                          const InversionSettings& settings) {
    InversionSettings general{.station_terms = settings.station_terms};
    // Sixteen unknowns to a layer would be too many for fine layers, and a test needs few.
    const std::size_t stride = 1 + settings.layers.size() / 24;
    for (std::size_t i = 0; i + 1 < settings.layers.size(); i += stride) {
        general.layers.push_back(settings.layers[i]);
    }
    general.layers.push_back(settings.layers.back());
    std::copy_if(all_parameters.begin(), all_parameters.end(),
                 std::back_inserter(general.parameters),
                 [](Parameter parameter) { return order_of(parameter) > 0; });
    return std::make_shared<const Unknowns>(reference, general);
}

}  // namespace

// A new kind adds a line here.
std::vector<std::unique_ptr<const DataKind>> kinds_in(const Data& data,
                                                      const TermContext& context) {
    std::vector<std::unique_ptr<const DataKind>> kinds;
    const std::vector<SeriesData> series = usable_series(data, context.settings);
    if (!is_splitting(series.front().series.observable)) {
        kinds.push_back(std::make_unique<SurfaceWaveKind>(data, context));
    }
    if (is_splitting(series.back().series.observable)) {
        kinds.push_back(std::make_unique<SplittingKind>(series.back(), context));
    }
    return kinds;
}

Misfit misfit_of(const std::vector<std::unique_ptr<const DataKind>>& kinds, const Data& data,
                 const ErrorSource& errors) {
    std::vector<std::unique_ptr<DataTerm>> terms;
    for (const std::unique_ptr<const DataKind>& kind : kinds) {
        terms.push_back(kind->term(data, errors));
    }
    return Misfit(std::move(terms));
}

Problem::Problem(const Model& reference, const Data& data, const InversionSettings& settings)
    : settings_(completed(settings, reference, data, notes_)),
      unknowns_(std::make_shared<const Unknowns>(reference, settings_)),
      any_fabric_(all_pairs(unknowns_->reference(), settings_)),
      prior_(*unknowns_, settings_.correlation_length),
      any_fabric_prior_(*any_fabric_, settings_.correlation_length),
      kinds_(kinds_in(data, {settings_, unknowns_, any_fabric_})) {
    check_ties(settings_, *unknowns_);
    note_settings(settings_, *unknowns_, notes_);
    if (!has_vertical_axis(reference, 1e-8)) {
        notes_.emplace_back(
            "the reference has a fabric of its own; the profile lists changes to it, and the "
            "verdict is on those changes");
    }
}

Misfit Problem::misfit(const Data& data, const ErrorSource& errors) const {
    return misfit_of(kinds_, data, errors);
}

}  // namespace anisopol::detail
