#include "terms/surface_waves/surface_wave_kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/detail/limits.hpp"
#include "terms/surface_waves/sensor_curves.hpp"
#include "terms/surface_waves/surface_wave_term.hpp"

namespace anisopol::detail {
namespace {

/// A sensor multiplies the orders in azimuth together, which makes orders up to 12 matter.
constexpr int nodes_with_sensor = 13;

bool shows_turn(Observable observable) {
    return observable == Observable::love_radial || observable == Observable::rayleigh_transverse;
}

std::vector<Series> names_of(const std::vector<SeriesData>& data, std::span<const Series> but) {
    std::vector<Series> series;
    for (const SeriesData& one : data) {
        if (!is_splitting(one.series.observable) &&
            std::ranges::find(but, one.series) == but.end()) {
            series.push_back(one.series);
        }
    }
    return series;
}

}  // namespace

void check_series_count(std::size_t count) {
    if (count > 5000) {
        throw InputError(
            "the data hold more than the limit of 5000 series (an observable of a mode at a "
            "period); round the periods, so that events share them");
    }
}

std::vector<SeriesData> usable_series(const Data& data, const InversionSettings& settings) {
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
    if (settings.station_terms.misorientation &&
        std::ranges::none_of(
            groups, [](const SeriesData& one) { return shows_turn(one.series.observable); })) {
        throw InputError(
            "the station term misorientation needs love_radial or rayleigh_transverse among the "
            "data");
    }
    return groups;
}

StationTerms visible_station_terms(const Data& data) {
    StationTerms terms;
    for (const SeriesData& one : by_series(data)) {
        const Observable observable = one.series.observable;
        terms.misorientation |= shows_turn(observable);
        terms.tilt |= is_odd(observable);
        terms.gain |= ratio_of(observable) && !shows_turn(observable);
    }
    return terms;
}

SurfaceWaveKind::SurfaceWaveKind(const Data& data, const TermContext& context)
    : settings_(context.settings),
      hv_sigma_(context.hv_sigma),
      unknowns_(context.unknowns),
      series_(names_of(usable_series(data, settings_), context.left_out)),
      solved_(unknowns_->has_station_terms() ? with_companions(series_) : series_),
      kernels_(context.needs_linear
                   ? std::make_shared<const LinearKernels>(*unknowns_, solved_, settings_.theory)
                   : nullptr),
      linear_(unknowns_, solved_, kernels_),
      exact_(unknowns_, solved_),
      any_fabric_(context.any_fabric, solved_, kernels_) {}

const Predictor& SurfaceWaveKind::predictor(Physics physics) const {
    return physics == Physics::linear ? linear_ : physics == Physics::exact ? exact_ : any_fabric_;
}

int SurfaceWaveKind::linear_grid() const {
    return unknowns_->has_station_terms() ? nodes_with_sensor : linear_nodes;
}

// A station term is seen mostly in the mean of certain observables, which a constant would hide.
bool SurfaceWaveKind::has_constant(Observable observable) const {
    const StationTerms& terms = settings_.station_terms;
    return !unknowns_->has_order_zero() && !(terms.misorientation && shows_turn(observable)) &&
           !(terms.gain && observable == Observable::rayleigh_hv);
}

std::unique_ptr<DataTerm> SurfaceWaveKind::term(const Data& data, const ErrorSource& errors) const {
    // Every series keeps its place, even if these data lack it.
    std::vector<SeriesData> arranged(series_.size());
    for (std::size_t i = 0; i < series_.size(); ++i) {
        arranged[i].series = series_[i];
    }
    for (SeriesData& one : by_series(data)) {
        const auto place = std::ranges::lower_bound(series_, one.series);
        if (place != series_.end() && *place == one.series) {
            arranged[place - series_.begin()] = std::move(one);
        }
    }
    ErrorModel model = errors.of(arranged, settings_.errors);
    std::vector<SeriesMisfit> series;
    for (SeriesData& one : arranged) {
        const bool is_level_free = has_constant(one.series.observable);
        const double offset = one.series.observable == Observable::rayleigh_hv ? hv_sigma_ : 0;
        series.emplace_back(std::move(one), is_level_free, offset);
    }
    return std::make_unique<SurfaceWaveTerm>(*this, std::move(series), std::move(model));
}

}  // namespace anisopol::detail
