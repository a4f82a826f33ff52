#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "terms/surface_waves/surface_wave_term.hpp"

// What a finished fit says of its surface waves. None of this solves a mode.

namespace anisopol::detail {
namespace {

/// Whether the observable changes sign when the medium is mirrored in the plane of the ray.
bool is_handed(Observable observable) {
    const std::optional<Ratio> ratio = ratio_of(observable);
    return ratio && (ratio->numerator == Component::transverse ||
                     ratio->denominator == Component::transverse);
}

/// Whether the parameter changes the observable at first order, about a vertical axis.
bool can_change(Parameter parameter, Observable observable) {
    const int order = order_of(parameter);
    return is_hexagonal(parameter) ||
           (order == 0 ? has_mean(observable) : is_odd(observable) == (order % 2 == 1));
}

/// As `LayerKernel::value`, but for the whole layer.
double layer_response(const Link& link, Observable observable, const Sampling& sampling,
                      const Curve& curve) {
    const int order = order_of(link.parameter);
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (Index node = 0; node < sampling.size(); ++node) {
        if (curve.status[node] != Status::ok) {
            continue;
        }
        double rate = curve.jacobian(node, link.index);
        if (order > 0) {
            // The two parts of a pair give the same pattern a quarter of its cycle apart.
            const double across = curve.jacobian(node, link.index + 1);
            const Degrees phase(order * sampling.nodes()[node].angle().value());
            rate = is_handed(observable) ? rate * phase.sin() - across * phase.cos()
                                         : rate * phase.cos() + across * phase.sin();
        }
        count += 1;
        sum += rate;
        squares += rate * rate;
    }
    count = std::max(count, 1.0);
    if (!is_hexagonal(link.parameter)) {
        return sum / count;
    }
    const double mean = is_odd(observable) ? 0 : sum / count;
    return std::sqrt(std::max(0.0, squares / count - mean * mean));
}

/// Every 3° where the nodes can be interpolated, and otherwise each node and its opposite.
std::vector<Azimuth> curve_azimuths(const Sampling& sampling) {
    std::vector<Azimuth> azimuths = sampling.is_grid() ? Sampling::grid(60).nodes()  //
                                                       : sampling.nodes();
    const std::size_t half = azimuths.size();
    for (std::size_t i = 0; i < half; ++i) {
        azimuths.emplace_back(Degrees(azimuths[i].angle().value() + 180));
    }
    return azimuths;
}

}  // namespace

void SurfaceWaveTerm::fill(const TermPrediction& prediction, FittedRows& rows) const {
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const SeriesMisfit& one = series_[i];
        one.fill(one.values_of(curves_of(prediction)[i]), rows.of(one.data()));
    }
}

bool SurfaceWaveTerm::sees_dip() const {
    return std::ranges::any_of(
        series_, [](const SeriesMisfit& one) { return is_odd(one.data().series.observable); });
}

// Both tests weigh outliers against each series' own harmonics. Weights from the fitted model would
// shrink the very residuals that are being tested.

std::unique_ptr<DataTerm> SurfaceWaveTerm::for_isotropy_test() const {
    auto copy = std::make_unique<SurfaceWaveTerm>(*this);
    copy->apply_errors();
    for (SeriesMisfit& one : copy->series_) {
        one.free_constant();
    }
    copy->sample_on_grid(kind_.linear_grid());
    return copy;
}

SignalMisfit SurfaceWaveTerm::signal_misfit(const TermPrediction& prediction) const {
    SurfaceWaveTerm copy = *this;
    copy.apply_errors();
    copy.bind(prediction, false);
    SignalMisfit sum;
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const SeriesMisfit& one = copy.series_[i];
        const auto [chi2, dimension] = one.harmonic_misfit(one.values_of(curves_of(prediction)[i]));
        sum.chi2 += chi2;
        sum.rank += static_cast<double>(dimension);
        sum.shared += static_cast<double>(dimension) * one.noise().redundancy;
    }
    return sum;
}

std::vector<std::string> SurfaceWaveTerm::notes() const {
    const InversionSettings& settings = kind_.settings();
    std::vector<std::string> notes;
    const auto is_polarization = [](const SeriesMisfit& one) {
        return ratio_of(one.data().series.observable).has_value();
    };
    if (std::ranges::any_of(series_, is_polarization) && kind_.unknowns().axes() == 0 &&
        std::ranges::count(settings.parameters, Parameter::xi) == 0) {
        notes.emplace_back(
            "polarization also depends on radial anisotropy, which is held at the reference's; add "
            "xi to `parameters` to carry that into the errors");
    }
    if (std::ranges::any_of(series_, is_polarization) && kind_.unknowns().reference().ocean) {
        notes.emplace_back(
            "the reference has an ocean, so the station is taken to be on the sea floor");
    }
    if (settings.station_terms.gain) {
        notes.emplace_back(
            "the gain comes from the mean H/V, so it also absorbs shallow structure");
    }
    if (errors_.period_correlation > 0) {
        notes.push_back(fmt::format(
            "errors at neighbouring periods correlate at {:.2f}, so the periods count as fewer",
            errors_.period_correlation));
    }
    return notes;
}

void SurfaceWaveTerm::add_details(const TermPrediction& prediction, Inversion& result) const {
    std::vector<SeriesData> series;
    for (const SeriesMisfit& one : series_) {
        series.push_back(one.data());
    }
    result.errors = report_errors(series, errors_, kind_.settings().errors);
    result.curves = fitted_curves(curves_of(prediction), result.fit);
}

void SurfaceWaveTerm::add_details(const TermPrediction& prediction, const Unknowns& unknowns,
                                  const VectorXd& leverage, Resolution& result) const {
    Index row = 0;
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const SeriesMisfit& one = series_[i];
        const Series& series = one.data().series;
        const Sampling& sampling = sampling_of(one);
        result.contributions.push_back({series, leverage.segment(row, one.design().rows()).sum()});
        row += one.design().rows();
        for (const UnknownLayer& layer : unknowns.layers()) {
            for (const Link& link : layer.links) {
                if (link.is_free && can_change(link.parameter, series.observable) &&
                    one.used_rows() > 0) {
                    result.kernels.push_back(
                        {series,
                         {layer.top, layer.bottom, std::string(name(link.parameter))},
                         layer_response(link, series.observable, sampling,
                                        curves_of(prediction)[i]) /
                             (layer.bottom - layer.top)});
                }
            }
        }
    }
}

/// One for each series that has a usable measurement.
std::vector<FittedCurve> SurfaceWaveTerm::fitted_curves(std::span<const Curve> solved,
                                                        std::span<const FittedDatum> rows) const {
    std::vector<FittedCurve> curves;
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const SeriesMisfit& one = series_[i];
        const SeriesData& data = one.data();
        const auto used = std::ranges::find_if(
            data.measurement_places, [&](std::size_t n) { return rows[n].predicted.has_value(); });
        if (used == data.measurement_places.end()) {
            continue;
        }
        const Sampling& sampling = sampling_of(one);
        const Curve& nodes = solved[i];
        // One datum goes last: its prediction holds the series' free constant.
        std::vector<Azimuth> azimuths = curve_azimuths(sampling);
        azimuths.push_back(data.azimuths[used - data.measurement_places.begin()]);
        const VectorXd values =
            sampling.interpolation(azimuths, is_odd(data.series.observable)) * one.values_of(nodes);
        const Index last = values.size() - 1;
        const double constant = rows[*used].predicted.value_or(0) - values[last];
        FittedCurve& curve = curves.emplace_back(FittedCurve{data.series});
        for (Index n = 0; n < last; ++n) {
            if (nodes.status[sampling.nearest(azimuths[n])] == Status::ok) {
                curve.azimuths.push_back(azimuths[n]);
                curve.values.push_back(values[n] + constant);
            }
        }
    }
    return curves;
}

}  // namespace anisopol::detail
