#include "posterior/fit_diagnostics.hpp"

#include <algorithm>
#include <cmath>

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

std::vector<LayerKernel> layer_kernels(const Unknowns& unknowns, const Fit& fit) {
    std::vector<LayerKernel> kernels;
    for (std::size_t i = 0; i < fit.misfit.series().size(); ++i) {
        const SeriesMisfit& one = fit.misfit.series()[i];
        const Series& series = one.data().series;
        const Sampling& sampling = fit.misfit.samplings().at(series.period);
        for (const UnknownLayer& layer : unknowns.layers()) {
            for (const Link& link : layer.links) {
                if (link.is_free && can_change(link.parameter, series.observable) &&
                    one.used_rows() > 0) {
                    kernels.push_back(
                        {series,
                         {layer.top, layer.bottom, std::string(name(link.parameter))},
                         layer_response(link, series.observable, sampling, fit.best.curves[i]) /
                             (layer.bottom - layer.top)});
                }
            }
        }
    }
    return kernels;
}

std::vector<FittedCurve> fitted_curves(const Fit& fit, std::span<const FittedDatum> rows) {
    std::vector<FittedCurve> curves;
    for (std::size_t i = 0; i < fit.misfit.series().size(); ++i) {
        const SeriesMisfit& one = fit.misfit.series()[i];
        const SeriesData& data = one.data();
        const auto used = std::ranges::find_if(
            data.measurement_places, [&](std::size_t n) { return rows[n].predicted.has_value(); });
        if (used == data.measurement_places.end()) {
            continue;
        }
        const Sampling& sampling = fit.misfit.samplings().at(data.series.period);
        const Curve& nodes = fit.best.curves[i];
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
