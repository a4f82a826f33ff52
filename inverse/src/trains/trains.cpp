#include "anisopol/inverse/trains.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "trains/arrivals.hpp"
#include "trains/train_fit.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Sums the rows of filtered spectra at their angular frequencies, 16 times in each `period`.
Waveforms in_time(const Eigen::ArrayXd& frequencies, const Eigen::ArrayXd& filter,
                  const Eigen::MatrixX3cd& spectra, Interval times, double period) {
    const double interval = period / 16;
    const auto count = static_cast<Index>(std::max(0.0, times.high - times.low) / interval) + 1;
    Waveforms result{times.low, interval, Eigen::MatrixX3d::Zero(count, 3)};
    for (Index k = 0; k < frequencies.size(); ++k) {
        const std::complex<double> advance = std::polar(1.0, -frequencies[k] * interval);
        std::complex<double> phase = filter[k] * std::polar(1.0, -frequencies[k] * times.low);
        for (Index n = 0; n < count; ++n, phase *= advance) {
            for (int component = 0; component < 3; ++component) {
                result.samples(n, component) += (spectra(k, component) * phase).real();
            }
        }
    }
    return result;
}

/// Flat between the shortest and the longest period, and falling to zero 35 % beyond them.
Waveforms broadband(const Spectra& spectra, Interval times, const MeasureSettings& settings) {
    const auto [shortest, longest] = std::ranges::minmax(settings.periods);
    const double margin = half_widths.high;
    const Index rows = std::min(spectra.values.rows(),
                                static_cast<Index>((1 + margin) / (shortest * spectra.step)) + 1);
    Eigen::ArrayXd frequencies(rows);
    Eigen::ArrayXd filter(rows);
    const auto ramp = [&](double beyond) {
        return cosine_ramp(std::clamp(1 - beyond / margin, 0.0, 1.0));
    };
    for (Index k = 0; k < rows; ++k) {
        const double hertz = spectra.step * static_cast<double>(k);
        frequencies[k] = 2 * std::numbers::pi * hertz;
        filter[k] = 2 * spectra.step * ramp(1 - hertz * longest) * ramp(hertz * shortest - 1);
    }
    return in_time(frequencies, filter, spectra.values, times, shortest);
}

FittedTrains trains_of(const TrainFit& fit, Interval times) {
    const Band& band = fit.band();
    const Eigen::ArrayXd frequencies = band.offsets + 2 * std::numbers::pi / band.period;
    const auto waveforms = [&](const Eigen::MatrixX3cd& spectra) {
        return in_time(frequencies, band.weights, spectra, times, band.period);
    };
    return {band.period,
            waveforms(band.values),
            waveforms(fit.train(Wave::love)),
            waveforms(fit.train(Wave::rayleigh)),
            fit.arrival(Wave::love),
            fit.arrival(Wave::rayleigh)};
}

/// The times at which trains are sought, and three long periods more on either side.
Interval shown_times(const Path& path, const Spectra& signal, const MeasureSettings& settings) {
    const Interval sought =
        train_times(path, Wave::love, std::ranges::min(settings.periods), settings);
    const double margin = 3 * std::ranges::max(settings.periods);
    return {std::max(sought.low - margin, signal.times.low),
            std::min(sought.high + margin, signal.times.high)};
}

}  // namespace

std::optional<EventTrains> fit_trains(const Record& record, const MeasureSettings& settings,
                                      std::span<const double> periods) {
    validate(settings);
    for (const double period : periods) {
        if (std::ranges::count(settings.periods, period) == 0) {
            throw InputError(
                fmt::format("a period is {:g}; it must be one of those of the settings", period));
        }
    }
    std::optional<GroundMotion> motion;
    Spectra signal;
    try {
        const Path& path = motion.emplace(record, settings).path();
        const auto [shortest, longest] = std::ranges::minmax(settings.periods);
        motion->require(train_times(path, Wave::love, longest, settings), longest,
                        "the trains are sought");
        signal =
            motion->signal(signal_times(path, {shortest, longest}, settings), {shortest, longest});
    } catch (const Unusable&) {
        return std::nullopt;
    }
    const Interval times = shown_times(motion->path(), signal, settings);
    EventTrains result{motion->path(), broadband(signal, times, settings)};
    for (const double period : periods) {
        try {
            result.bands.push_back(trains_of(TrainFit(*motion, period, settings), times));
        } catch (const Unusable&) {
            continue;  // `measure_event` gives the reason.
        }
    }
    return result;
}

}  // namespace anisopol
