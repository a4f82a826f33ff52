#include "anisopol/io/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "tables/cells.hpp"
#include "tables/slowness_cell.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

void add_harmonic(Csv& table, const HarmonicFit& fit, int order) {
    if (!fit.is_supported.at(order)) {
        table.row(fit.series, order, "", "", "", "", "", "", "", "", "", "", "unsupported");
        return;
    }
    if (order == 0) {
        const double mean = fit.coefficients[0];
        const double sigma = std::sqrt(fit.covariance(0, 0));
        table.row(fit.series, 0, mean, 0, sigma, 0, 0, mean, 0, sigma, 0, "", "ok");
        return;
    }
    const int row = cosine_row(order);
    const Eigen::Vector2d value = fit.coefficients.segment<2>(row);
    const Eigen::Matrix2d covariance = fit.covariance.block<2, 2>(row, row);
    const Eigen::Vector2d sigmas = covariance.diagonal().cwiseSqrt();
    const double correlation = covariance(0, 1) / sigmas.prod();
    const Eigen::Vector2d z = value.cwiseQuotient(sigmas);
    const double chi2 =
        (z.squaredNorm() - 2 * correlation * z.prod()) / (1 - correlation * correlation);
    const AmplitudeAndDirection polar = amplitude_and_direction(value, covariance, order);
    table.row(fit.series, order, value[0], value[1], sigmas[0], sigmas[1], correlation,
              polar.amplitude, polar.direction.value(), polar.sigma_amplitude,
              polar.sigma_direction.value(), std::exp(-chi2 / 2), "ok");
}

}  // namespace

void Csv::add(double number) {
    if (std::isfinite(number)) {
        std::array<char, 32> digits{};
        text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                                  number + 0.0, std::chars_format::general, 10)
                                        .ptr);
    }
    text_ += ',';
}

void Csv::add(const std::optional<double>& number) {
    add(number.value_or(std::nan("")));
}

void Csv::add(std::string_view words) {
    const bool is_guarded = detail::needs_guard(words) && !detail::to_number(words);
    const bool needs_quotes = words.find_first_of(",;\"#\t\r\n") != std::string_view::npos ||
                              (is_guarded && words.ends_with('\''));
    text_ += needs_quotes ? "\"" : "";
    text_ += is_guarded ? "'" : "";
    for (const char letter : words) {
        text_.append(letter == '"' ? 2 : 1, letter);
    }
    text_ += needs_quotes ? "\"," : ",";
}

void Csv::add(const Series& series) {
    add(name(series.observable));
    add(series.mode);
    add(series.period);
}

std::string format_measurements(std::span<const Measurement> measurements) {
    const bool has_slowness = std::ranges::any_of(
        measurements, [](const Measurement& one) { return is_splitting(one.series.observable); });
    Csv table("observable,mode,period,backazimuth,value,sigma,event");
    if (has_slowness) {
        table.extend("slowness");
    }
    for (const Measurement& one : measurements) {
        table.row(one.series, one.azimuth.backazimuth().value(), one.value, one.sigma, one.event);
        if (has_slowness) {
            table.extend(detail::slowness_cell(one.series, one.slowness));
        }
    }
    return table.text();
}

std::string format_harmonics(const HarmonicAnalysis& analysis) {
    Csv table(
        "observable,mode,period,order,cos,sin,sigma_cos,sigma_sin,correlation,amplitude,direction,"
        "sigma_amplitude,sigma_direction,p_value,status");
    if (analysis.splitting) {
        table.extend("slowness");
    }
    for (const HarmonicFit& fit : analysis.fits) {
        for (int order = 0; order <= highest_order; ++order) {
            add_harmonic(table, fit, order);
            if (analysis.splitting) {
                table.extend(detail::slowness_cell(fit.series, analysis.splitting->slowness));
            }
        }
    }
    return table.text();
}

std::string format_harmonic_covariance(const HarmonicAnalysis& analysis) {
    constexpr std::array terms{"mean", "cos1", "sin1", "cos2", "sin2",
                               "cos3", "sin3", "cos4", "sin4"};
    Csv table("observable,mode,period,term,other_term,covariance");
    for (const HarmonicFit& fit : analysis.fits) {
        for (int i = 0; i < std::ssize(terms); ++i) {
            for (int j = 0; j < std::ssize(terms); ++j) {
                if (fit.is_supported.at((i + 1) / 2) && fit.is_supported.at((j + 1) / 2)) {
                    table.row(fit.series, terms.at(i), terms.at(j), fit.covariance(i, j));
                }
            }
        }
    }
    return table.text();
}

std::string format_errors(const ErrorReport& report) {
    Csv table(
        "observable,mode,period,events,sectors,largest_gap,sigma,sigma_source,path_sigma,"
        "symmetry_pairs,symmetry_chi2,symmetry_p_value,symmetry");
    for (const SeriesErrors& one : report.series) {
        const char* stated = one.inflation > 1 || one.scatter > 0 ? "raised" : "stated";
        const char* tested = one.symmetry.is_broken() ? "broken" : "holds";
        const char* untested = is_splitting(one.series.observable) ? "none" : "too_thin";
        table.row(one.series, one.events, one.sectors, one.largest_gap.value(), one.sigma,
                  one.is_estimated ? "scatter" : stated, one.path_sigma, one.symmetry.sector_pairs,
                  one.symmetry.chi2, one.symmetry.p_value,
                  one.symmetry.p_value ? tested : untested);
    }
    return table.text();
}

}  // namespace anisopol
