#include "anisopol/inverse/harmonics.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/settings.hpp"
#include "errors/splitting_rows.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// How many times its variance under even coverage the worst combination of terms has.
double variance_inflation(const SeriesData& data, std::span<const int> orders) {
    MatrixXd design = harmonic_design(data.azimuths, orders);
    design.col(0) *= std::sqrt(0.5);
    const Range range = range_of(design);
    return range.powers.size() < design.cols()
               ? std::numeric_limits<double>::infinity()
               : static_cast<double>(data.events()) / (2 * range.powers.minCoeff());
}

/// The orders that a layered medium causes come first, and may cost five times the error of even
/// coverage. The others only show contamination, and may cost no more than three times.
std::vector<int> supported_orders(const SeriesData& data) {
    const bool odd = is_odd(data.series.observable);
    std::vector<int> orders{0};
    int tried = 0;
    for (const int order : odd ? std::array{1, 3, 2, 4} : std::array{2, 4, 1, 3}) {
        orders.push_back(order);
        if (variance_inflation(data, orders) > (tried++ < 2 ? 25 : 9)) {
            orders.pop_back();
        }
    }
    return orders;
}

HarmonicFit fit_series(const SeriesData& data, const Noise& noise, bool robust) {
    const std::vector<int> orders = supported_orders(data);
    const MatrixXd design = harmonic_design(data.azimuths, orders);
    const RobustFit fit = fit_events(data.azimuths, data.values, design, noise, robust);
    HarmonicFit result{data.series};
    std::vector<int> rows;
    for (const int order : orders) {
        result.is_supported[order] = true;
        rows.push_back(cosine_row(order));
        if (order > 0) {
            rows.push_back(cosine_row(order) + 1);
        }
    }
    result.coefficients(rows) = fit.coefficients;
    result.covariance(rows, rows) = inverse_gram(fit.whitened_design);
    const VectorXd residuals = data.values - design * fit.coefficients;
    result.chi2_per_datum =
        (noise.inflation * residuals.array() / noise.sigmas.array()).square().mean();
    return result;
}

void add_splitting_fit(const SplittingRows& rows, HarmonicAnalysis& analysis) {
    const SeriesData& data = rows.data();
    const auto [estimate, is_supported] = fit_rows(rows);
    Harmonics kept;
    for (int i = 0; i < kept.size(); ++i) {
        kept[i] = is_supported.at((i + 1) / 2) ? 1 : 0;
    }
    const VectorXd residuals = rows.observed() - rows.mean_terms() * estimate.harmonics;
    const double chi2 =
        residuals.head(data.events()).cwiseQuotient(rows.errors().noise[0].sigmas).squaredNorm();
    analysis.fits.push_back({data.series, is_supported, kept.cwiseProduct(estimate.harmonics),
                             kept.asDiagonal() * estimate.covariance * kept.asDiagonal(),
                             chi2 / static_cast<double>(std::max(data.events(), Index{1}))});
    analysis.splitting = estimate;
    if (!is_supported[2]) {
        analysis.errors.warnings.emplace_back(
            "the splitting intensities cover too few azimuths to give a fast direction and a "
            "delay");
    }
}

}  // namespace

HarmonicAnalysis fit_harmonics(std::span<const Measurement> measurements,
                               const ErrorSettings& settings) {
    return fit_station_harmonics({{measurements.begin(), measurements.end()}}, settings);
}

HarmonicAnalysis fit_station_harmonics(const Data& station, const ErrorSettings& settings) {
    validate(InversionSettings{.errors = settings});
    if (!without_splitting({{}, station.harmonics}).harmonics.empty()) {
        throw InputError("the data hold harmonics already; this needs per-event measurements");
    }
    const std::vector<SeriesData> data = by_series(station);
    const bool ends_in_splitting = is_splitting(data.back().series.observable);
    const ErrorModel model = estimate_errors(data, settings);
    HarmonicAnalysis analysis{{}, report_errors(data, model, settings)};
    for (std::size_t i = 0; i < data.size() - (ends_in_splitting ? 1 : 0); ++i) {
        analysis.fits.push_back(fit_series(data[i], model.noise[i], settings.robust));
    }
    for (int order = 1; order <= highest_order; ++order) {
        std::vector<Series> lacking;
        bool is_signal = false;
        for (const HarmonicFit& fit : analysis.fits) {
            if (!fit.is_supported[order]) {
                lacking.push_back(fit.series);
                is_signal |= is_odd(fit.series.observable) == (order % 2 == 1);
            }
        }
        if (!lacking.empty()) {
            analysis.errors.warnings.push_back(
                fmt::format("coverage cannot support order {} in {} of {} series ({}){}", order,
                            lacking.size(), data.size(), list_of(lacking),
                            is_signal ? "; any signal of that order leaks into the others" : ""));
        }
    }
    if (ends_in_splitting) {
        add_splitting_fit({data.back(), {{model.noise.back()}, {model.weights.back()}}, 0},
                          analysis);
    }
    return analysis;
}

}  // namespace anisopol
