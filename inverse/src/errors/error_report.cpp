#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "errors/error_model.hpp"
#include "numerics/statistics.hpp"

namespace anisopol::detail {
namespace {

constexpr int sector_count = 24;

Degrees largest_gap(std::span<const Azimuth> azimuths) {
    std::vector<double> angles;
    for (const Azimuth& azimuth : azimuths) {
        angles.push_back(azimuth.angle().wrapped().value());
    }
    std::sort(angles.begin(), angles.end());
    double gap = angles.front() + 360 - angles.back();
    for (std::size_t i = 1; i < angles.size(); ++i) {
        gap = std::max(gap, angles[i] - angles[i - 1]);
    }
    return Degrees(gap);
}

/// The harmonics that obey the rule are removed first, so that their slope within a sector does
/// not pass for a breach.
SymmetryTest test_symmetry(const SeriesData& data, const Noise& noise, const VectorXd& weights) {
    const bool odd = is_odd(data.series.observable);
    const std::vector<int> orders = odd ? std::vector{1, 3} : std::vector{0, 2, 4};
    const VectorXd scales = weights.cwiseSqrt().cwiseQuotient(noise.sigmas);
    const MatrixXd signal =
        range_of(scales.asDiagonal() * harmonic_design(data.azimuths, orders)).directions;
    VectorXd residuals = (data.values.array() - (odd ? 0 : median(data.values))) * scales.array();
    residuals -= signal * (signal.transpose() * residuals);

    std::array<double, sector_count> sums{};
    std::array<double, sector_count> totals{};
    std::array<int, sector_count> counts{};
    for (Index i = 0; i < data.events(); ++i) {
        const int sector = sector_of(data.azimuths[i], sector_count);
        sums[sector] += scales[i] * residuals[i];
        totals[sector] += scales[i] * scales[i];
        ++counts[sector];
    }
    SymmetryTest test;
    int facing = 0;
    for (int near = 0; near < sector_count / 2; ++near) {
        const int far = near + sector_count / 2;
        if (counts[near] > 0 && counts[far] > 0) {
            const double gap = sums[near] / totals[near] - (odd ? -1 : 1) * sums[far] / totals[far];
            test.chi2 += gap * gap / (1 / totals[near] + 1 / totals[far]);
            ++test.sector_pairs;
            facing += std::min(counts[near], counts[far]);
        }
    }
    constexpr int least_facing = 4;
    if (facing >= least_facing) {
        test.p_value = chi2_tail(test.chi2, test.sector_pairs);
    }
    return test;
}

SeriesErrors describe_errors(const SeriesData& data, const Noise& noise, const VectorXd& weights) {
    std::array<bool, sector_count> is_held{};
    for (const Azimuth& azimuth : data.azimuths) {
        is_held[sector_of(azimuth, sector_count)] = true;
    }
    return {.series = data.series,
            .events = static_cast<int>(data.events()),
            .sectors = static_cast<int>(std::count(is_held.begin(), is_held.end(), true)),
            .largest_gap = largest_gap(data.azimuths),
            .sigma = noise.typical(),
            .is_estimated = noise.is_estimated,
            .inflation = noise.inflation,
            .path_sigma = noise.path,
            .symmetry = is_splitting(data.series.observable) ? SymmetryTest{}
                                                             : test_symmetry(data, noise, weights),
            .scatter = noise.scatter};
}

void add_warnings(ErrorReport& report, const ErrorSettings& settings) {
    std::vector<Series> broken;
    std::vector<Series> thin;
    std::vector<Series> inflated;
    double most_inflation = 1;
    bool is_any_clear = false;
    for (const SeriesErrors& one : report.series) {
        if (one.symmetry.is_broken()) {
            broken.push_back(one.series);
            // The chance that some one of all the series seems this asymmetric by accident.
            constexpr double false_alarm = 0.01;
            is_any_clear |=
                *one.symmetry.p_value * static_cast<double>(report.series.size()) < false_alarm;
        } else if (!one.symmetry.p_value && !is_splitting(one.series.observable)) {
            thin.push_back(one.series);
        }
        if (one.inflation > 1.2) {
            inflated.push_back(one.series);
            most_inflation = std::max(most_inflation, one.inflation);
        }
    }
    if (!broken.empty() && (is_any_clear || report.symmetry.is_broken())) {
        report.warnings.push_back(fmt::format(
            "{} of {} series break the 180° symmetry of a layered medium ({}); {}", broken.size(),
            report.series.size(), list_of(broken),
            settings.path_errors ? "the path errors allow for this"
                                 : "without path errors, the stated errors are too small"));
    }
    if (!thin.empty()) {
        report.warnings.push_back(
            fmt::format("coverage is too thin for the 180° symmetry test in {} of {} series ({})",
                        thin.size(), report.series.size(), list_of(thin)));
    }
    if (!inflated.empty()) {
        report.warnings.push_back(fmt::format(
            "the scatter exceeds the stated sigma, which was raised by up to {:.2g} times ({})",
            most_inflation, list_of(inflated)));
    }
}

/// A path error is never estimated as quite zero, so only a large one, of many events, is named.
void warn_of_splitting(ErrorReport& report) {
    if (report.series.empty()) {
        return;
    }
    const SeriesErrors& last = report.series.back();
    if (is_splitting(last.series.observable) && last.events >= 20 &&
        last.path_sigma > std::max(0.1, 0.6 * last.sigma)) {
        report.warnings.push_back(fmt::format(
            "the splitting changes with back-azimuth by {:.2f} s more than layers with weak "
            "fabrics can cause; the errors allow for this as a path error",
            last.path_sigma));
    }
}

}  // namespace

ErrorReport report_errors(std::span<const SeriesData> data, const ErrorModel& model,
                          const ErrorSettings& settings) {
    ErrorReport report;
    report.period_correlation = model.period_correlation;
    double redundancy = 1;
    for (std::size_t i = 0; i < data.size(); ++i) {
        if (data[i].events() == 0) {
            continue;
        }
        if (report.series.empty() || !is_splitting(data[i].series.observable)) {
            report.path_length = model.noise[i].length;
        }
        redundancy = std::max(redundancy, model.noise[i].redundancy);
        report.series.push_back(describe_errors(data[i], model.noise[i], model.weights[i]));
        if (const SymmetryTest& test = report.series.back().symmetry; test.p_value) {
            report.symmetry.chi2 += test.chi2;
            report.symmetry.sector_pairs += test.sector_pairs;
        }
    }
    if (report.symmetry.sector_pairs > 0) {
        report.symmetry.p_value =
            chi2_tail(report.symmetry.chi2 / redundancy, report.symmetry.sector_pairs / redundancy);
    }
    add_warnings(report, settings);
    warn_of_splitting(report);
    if (model.is_path_unknown) {
        report.warnings.emplace_back(
            "there are too few events to estimate path errors, so the errors leave them out");
    }
    return report;
}

}  // namespace anisopol::detail
