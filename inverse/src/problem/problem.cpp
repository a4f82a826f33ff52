#include "problem/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/detail/limits.hpp"
#include "parameters/default_settings.hpp"
#include "terms/surface_waves/sensor_curves.hpp"

namespace anisopol::detail {
namespace {

std::vector<SeriesData> checked_data(const Model& reference, const Data& data,
                                     const InversionSettings& settings) {
    validate(reference);
    validate(settings);
    std::vector<SeriesData> groups = by_series(data);
    check_series_count(groups.size());
    std::erase_if(groups, [&](const SeriesData& one) {
        return !predicts(settings.theory, one.series.observable);
    });
    if (groups.empty()) {
        throw InputError(fmt::format("{} theory has no term for any of the data's observables",
                                     name(settings.theory)));
    }
    // Otherwise the fit could turn the sensor toward 90°, where a tiny fabric makes a large ratio.
    const auto shows_turn = [](const SeriesData& one) {
        return one.series.observable == Observable::love_radial ||
               one.series.observable == Observable::rayleigh_transverse;
    };
    if (settings.station_terms.misorientation && std::ranges::none_of(groups, shows_turn)) {
        throw InputError(
            "the station term misorientation needs love_radial or rayleigh_transverse among the "
            "data");
    }
    return groups;
}

std::vector<Series> names_of(const std::vector<SeriesData>& data) {
    std::vector<Series> series;
    for (const SeriesData& one : data) {
        series.push_back(one.series);
    }
    return series;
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

void check_series_count(std::size_t count) {
    if (count > 5000) {
        throw InputError(
            "the data hold more than the limit of 5000 series (an observable of a mode at a "
            "period); round the periods, so that events share them");
    }
}

Problem::Problem(const Model& reference, const Data& data, const InversionSettings& settings)
    : Problem(reference, checked_data(reference, data, settings), settings) {}

Problem::Problem(const Model& reference, const std::vector<SeriesData>& data,
                 const InversionSettings& settings)
    : settings_(with_defaults(settings, reference, data, notes_)),
      series_(names_of(data)),
      solved_(settings.station_terms.misorientation || settings.station_terms.tilt ||
                      settings.station_terms.gain
                  ? with_companions(series_)
                  : series_),
      unknowns_(std::make_shared<const Unknowns>(reference, settings_)),
      prior_(*unknowns_, settings_.correlation_length),
      kernels_(std::make_shared<const LinearKernels>(*unknowns_, solved_, settings_.theory)),
      linear_(unknowns_, solved_, kernels_),
      exact_(unknowns_, solved_),
      any_fabric_(all_pairs(unknowns_->reference(), settings_), solved_, kernels_),
      any_fabric_prior_(any_fabric_.unknowns(), settings_.correlation_length) {
    check_ties(settings_, *unknowns_);
    note_settings(settings_, *unknowns_, notes_);
    if (!has_vertical_axis(reference, 1e-8)) {
        notes_.emplace_back(
            "the reference has a fabric of its own; the profile lists changes to it, and the "
            "verdict is on those changes");
    }
}

std::vector<SeriesData> Problem::arrange(const Data& data) const {
    std::vector<SeriesData> arranged(series_.size());
    for (std::size_t i = 0; i < series_.size(); ++i) {
        arranged[i].series = series_[i];
    }
    for (SeriesData& one : by_series(data)) {
        const auto place = std::lower_bound(series_.begin(), series_.end(), one.series);
        if (place != series_.end() && *place == one.series) {
            arranged[place - series_.begin()] = std::move(one);
        }
    }
    return arranged;
}

/// A station term is seen mostly in the mean of certain observables, which a constant would hide.
bool Problem::has_constant(Observable observable) const {
    const StationTerms& terms = settings_.station_terms;
    const bool shows_turn =
        observable == Observable::love_radial || observable == Observable::rayleigh_transverse;
    return !unknowns_->has_order_zero() && !(terms.misorientation && shows_turn) &&
           !(terms.gain && observable == Observable::rayleigh_hv);
}

int Problem::linear_grid() const {
    // A sensor multiplies orders together.
    return unknowns_->has_station_terms() ? 13 : linear_nodes;
}

Misfit Problem::misfit(std::span<const SeriesData> data, const ErrorModel& errors) const {
    std::vector<SeriesMisfit> series;
    for (const SeriesData& one : data) {
        series.emplace_back(one, has_constant(one.series.observable));
    }
    Misfit result(std::move(series), errors);
    result.sample_on_grid(linear_grid());
    return result;
}

}  // namespace anisopol::detail
