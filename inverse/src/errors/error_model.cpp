#include "errors/error_model.hpp"

#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "errors/path_likelihood.hpp"
#include "errors/splitting_errors.hpp"
#include "numerics/statistics.hpp"

namespace anisopol::detail {
namespace {

constexpr double least_freedom = 3;  // to estimate a scatter at all

/// Keeps the errors of noise-free data above round-off.
double least_sigma(const SeriesData& data) {
    return 1e-6 * std::max(1.0, std::abs(median(data.values)));
}

/// Residuals about a robust harmonic fit, and their scale in units of `sigmas`.
struct RobustScatter {
    VectorXd residuals;
    double scale = 0;  ///< Zero if there are too few events.
};

RobustScatter robust_scatter(const SeriesData& data, const VectorXd& sigmas) {
    const MatrixXd design = signal_basis(data);
    const auto events = static_cast<double>(data.events());
    const double freedom = events - static_cast<double>(design.cols());
    RobustScatter result{data.values.array() - median(data.values)};
    const VectorXd centred_values = result.residuals;
    for (int round = 0; round < 8 && freedom >= least_freedom; ++round) {
        const double previous = result.scale;
        result.scale = deviations_per_mad * std::sqrt(events / freedom) *
                       median(result.residuals.cwiseQuotient(sigmas).cwiseAbs());
        result.scale = std::max(result.scale, least_sigma(data) / sigmas.maxCoeff());
        // A scale from a few hundred events is no more certain than this.
        constexpr double settled_change = 0.03;
        if (std::abs(result.scale - previous) < settled_change * previous ||
            (round > 0 && freedom < 10)) {
            break;
        }
        const RobustFit fit =
            fit_events(data.azimuths, centred_values, design, {result.scale * sigmas}, true);
        result.residuals = centred_values - design * fit.coefficients;
    }
    return result;
}

/// A first guess at the errors that are not stated, borrowing from other periods where needed.
std::vector<Noise> first_guess(std::span<const SeriesData> data) {
    std::vector<Noise> noise(data.size());
    VectorXd scales = VectorXd::Zero(std::ssize(data));
    for (Index i = 0; i < scales.size(); ++i) {
        if (data[i].events() > 0 && data[i].sigmas.minCoeff() == 0) {
            scales[i] = robust_scatter(data[i], VectorXd::Ones(data[i].events())).scale;
        }
    }
    for (Index i = 0; i < scales.size(); ++i) {
        const VectorXd& stated = data[i].sigmas;
        noise[i].sigmas = stated;
        if (data[i].events() == 0 || stated.minCoeff() > 0) {
            continue;
        }
        double scale = scales[i];
        for (Index j = 0; j < scales.size() && scales[i] == 0; ++j) {
            const bool is_kin = data[j].series.observable == data[i].series.observable;
            scale = std::max({scale, is_kin ? scales[j] : 0, stated.maxCoeff()});
        }
        if (scale == 0) {
            throw InputError(fmt::format(
                "{} has no sigma, and its {} events are too few to estimate one (8 are needed); "
                "add a sigma column",
                describe(data[i].series), data[i].events()));
        }
        noise[i].sigmas = (stated.array() > 0).select(stated, scale);
        noise[i].is_estimated = stated.maxCoeff() == 0;
    }
    return noise;
}

/// How far each event lies from those near it in azimuth. A cluster that is offset as a whole shows
/// a path error, and holds no outlier. An event that stands alone could be either, so it counts
/// half.
VectorXd local_departures(const SeriesData& data, const VectorXd& residuals) {
    constexpr int sectors = 72;
    std::array<std::vector<Index>, sectors> members;
    for (Index i = 0; i < data.events(); ++i) {
        members[sector_of(data.azimuths[i], sectors)].push_back(i);
    }
    VectorXd departures = residuals;
    for (int sector = 0; sector < sectors; ++sector) {
        std::vector<Index> near;
        for (int step = -2; step <= 2; ++step) {
            const std::vector<Index>& others = members[(sector + step + sectors) % sectors];
            near.insert(near.end(), others.begin(), others.end());
        }
        const double centre = near.size() >= 3 ? median(residuals(near)) : 0;
        for (const Index i : members[sector]) {
            departures[i] = near.size() >= 3 ? residuals[i] - centre : residuals[i] / 2;
        }
    }
    return departures;
}

Scatter scatter_of(const SeriesData& data, const Noise& noise, bool robust) {
    const RobustScatter first = robust_scatter(data, noise.sigmas);
    const bool can_reject = robust && data.events() >= 15;
    const double limit = 3.5 * std::max(first.scale, 1.0);
    const VectorXd departures = local_departures(data, first.residuals);
    Scatter scatter{data.series.observable, {}, {}, {}, {}};
    std::vector<Index> kept;
    for (Index i = 0; i < data.events(); ++i) {
        if (!can_reject || std::abs(departures[i]) < limit * noise.sigmas[i]) {
            kept.push_back(i);
            scatter.azimuths.push_back(data.azimuths[i]);
        }
    }
    const VectorXd inverse_sigmas = noise.sigmas(kept).cwiseInverse();
    scatter.scales = noise.typical() * inverse_sigmas;
    scatter.signal = range_of(scatter.scales.asDiagonal() *
                              harmonic_design(scatter.azimuths, signal_orders(scatter.observable)))
                         .directions;
    scatter.residuals = first.residuals(kept).cwiseProduct(inverse_sigmas);
    scatter.residuals -= scatter.signal * (scatter.signal.transpose() * scatter.residuals);
    scatter.is_scale_known = !noise.is_estimated || scatter.freedom() < least_freedom;
    return scatter;
}

bool are_one_curve(const Series& a, const Series& b) {
    return a.observable == b.observable && a.mode == b.mode;
}

/// The correlation of sector means between neighbouring periods, if it stands three standard
/// errors above zero.
double period_correlation(std::span<const Series> series, std::span<const Scatter> scatters) {
    constexpr int sectors = 18;
    const auto sector_means = [](const Scatter& scatter) {
        Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(sectors);
        Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(sectors);
        for (Index i = 0; i < scatter.residuals.size(); ++i) {
            sums[sector_of(scatter.azimuths[i], sectors)] += scatter.residuals[i];
            counts[sector_of(scatter.azimuths[i], sectors)] += 1;
        }
        return VectorXd((sums / counts.max(1).sqrt()).matrix().normalized());
    };
    double sum = 0;
    double pairs = 0;
    double variance = 0;
    for (std::size_t i = 1; i < series.size(); ++i) {
        // Scatter far below the stated errors is a smooth signal, not noise.
        const auto is_noise = [](const Scatter& scatter) {
            constexpr double least_variance = 0.25;
            return scatter.freedom() >= least_freedom &&
                   scatter.residuals.squaredNorm() > least_variance * scatter.freedom();
        };
        if (are_one_curve(series[i - 1], series[i]) && is_noise(scatters[i - 1]) &&
            is_noise(scatters[i])) {
            const double correlation = sector_means(scatters[i - 1]).dot(sector_means(scatters[i]));
            sum += correlation;
            variance += correlation * correlation;
            pairs += 1;
        }
    }
    if (pairs < 3) {
        return 0;
    }
    const double mean = sum / pairs;
    const double each = std::max((variance - sum * mean) / (pairs - 1), 1.0 / (sectors - 5));
    return mean > 3 * std::sqrt(each / pairs) ? mean : 0;
}

void apply_variances(const SeriesData& data, double independent, double path, Noise& noise) {
    const double scale = std::sqrt(independent);
    // A path error that would change no variance by a per cent is left out.
    if (path * (1 + static_cast<double>(data.events()) / 10) > 0.01 * independent) {
        noise.path = std::sqrt(path) * noise.typical();
    }
    if (noise.is_estimated) {
        noise.sigmas = (scale * noise.sigmas).cwiseMax(least_sigma(data));
    } else if (scale > 1.02) {
        noise.inflation = scale;
        noise.sigmas *= scale;
    }
}

void set_fixed_path(Noise& noise, const ErrorSettings& settings) {
    if (settings.path_errors && settings.path_ratio && noise.sigmas.size() > 0) {
        noise.path = *settings.path_ratio * noise.typical();
        noise.length = settings.path_length;
    }
}

ErrorModel surface_wave_errors(std::span<const SeriesData> data, const ErrorSettings& settings) {
    ErrorModel model{first_guess(data), std::vector<VectorXd>(data.size())};
    std::vector<std::size_t> measured;
    std::vector<Series> series;
    for (std::size_t i = 0; i < data.size(); ++i) {
        if (data[i].events() > 0) {
            measured.push_back(i);
            series.push_back(data[i].series);
        }
    }
    std::vector<Scatter> scatters(measured.size());
    in_parallel(measured.size(), [&](std::size_t n) {
        scatters[n] = scatter_of(data[measured[n]], model.noise[measured[n]], settings.robust);
    });
    const bool wants_path = settings.path_errors && !settings.path_ratio && !measured.empty();
    model.is_path_unknown =
        wants_path && std::all_of(scatters.begin(), scatters.end(),
                                  [](const Scatter& scatter) { return scatter.freedom() < 1; });
    const bool finds_path = wants_path && !model.is_path_unknown;
    const PathEstimate estimate = finds_path ? estimate_path_errors(scatters) : PathEstimate{};
    in_parallel(measured.size(), [&](std::size_t n) {
        const SeriesData& one = data[measured[n]];
        Noise& noise = model.noise[measured[n]];
        if (finds_path) {
            noise.length = estimate.length;
            apply_variances(one, estimate.independent[n], estimate.path[n], noise);
        } else if (!scatters[n].is_scale_known) {
            apply_variances(one, scatters[n].residuals.squaredNorm() / scatters[n].freedom(), 0,
                            noise);
        }
        set_fixed_path(noise, settings);
        model.weights[measured[n]] =
            fit_events(one.azimuths, one.values, signal_basis(one), noise, settings.robust).weights;
    });
    model.uncertainty = estimate.uncertainty;
    if (finds_path) {
        share_between_periods(data, period_correlation(series, scatters), model);
    }
    return model;
}

}  // namespace

void share_between_periods(std::span<const SeriesData> data, double correlation,
                           ErrorModel& model) {
    model.period_correlation = correlation;
    for (std::size_t i = 0; i < data.size(); ++i) {
        for (std::size_t j = 0; j < data.size() && data[i].events() > 0; ++j) {
            if (i != j && data[j].events() > 0 && are_one_curve(data[i].series, data[j].series)) {
                model.noise[i].redundancy +=
                    std::pow(correlation, static_cast<double>(i > j ? i - j : j - i));
            }
        }
    }
}

MatrixXd signal_basis(const SeriesData& data) {
    return range_of(harmonic_design(data.azimuths, signal_orders(data.series.observable)))
        .directions;
}

ErrorModel estimate_errors(std::span<const SeriesData> data, const ErrorSettings& settings) {
    if (data.empty() || !is_splitting(data.back().series.observable)) {
        return surface_wave_errors(data, settings);
    }
    ErrorModel model = surface_wave_errors(data.first(data.size() - 1), settings);
    SplittingErrors splitting = data.back().events() > 0
                                    ? estimate_splitting_errors(data.back(), settings)
                                    : SplittingErrors{};
    model.noise.push_back(std::move(splitting.noise));
    model.weights.push_back(std::move(splitting.weights));
    return model;
}

ErrorModel stated_errors(std::span<const SeriesData> data, const ErrorSettings& settings) {
    ErrorModel model;
    for (const SeriesData& one : data) {
        if (one.events() > 0 && one.sigmas.minCoeff() == 0) {
            throw InputError(
                fmt::format("{} has no values to estimate errors from, so it needs a sigma",
                            describe(one.series)));
        }
        set_fixed_path(model.noise.emplace_back(Noise{one.sigmas}), settings);
        model.weights.emplace_back(VectorXd::Ones(one.events()));
    }
    return model;
}

ErrorModel known_errors(std::span<const SeriesData> series, const PathNoise& path) {
    ErrorModel errors = stated_errors(series, {});
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (series[i].events() > 0) {
            errors.noise[i].path = path.sigmas.at(series[i].series);
            errors.noise[i].length = path.length;
        }
    }
    share_between_periods(series, path.period_correlation, errors);
    return errors;
}

}  // namespace anisopol::detail
