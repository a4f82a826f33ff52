#include "trains/ground_motion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "trains/arrivals.hpp"
#include "trains/resampling.hpp"

namespace anisopol::detail {
namespace {

/// Samples to the shortest period. The widest band then ends where the resampling is still flat.
constexpr double samples_per_period = 4;

VectorXd detrended(VectorXd samples) {
    const VectorXd ramp = VectorXd::LinSpaced(samples.size(), -1, 1).normalized();
    samples.array() -= samples.mean();
    return samples - ramp * ramp.dot(samples);
}

/// Gives every channel the response of the steepest one.
void equalise(Eigen::MatrixX3cd& spectra, double step, const std::array<Channel, 3>& channels) {
    std::vector<InstrumentResponse> responses;
    for (const Channel& channel : channels) {
        if (channel.response) {
            responses.push_back(*channel.response);
        }
    }
    const auto* steepest = std::ranges::min_element(
        channels, {}, [](const Channel& channel) { return std::abs(channel.dip.cos()); });
    spectra.row(0).setZero();
    for (Index k = 1; k < spectra.rows() && responses.size() == 3; ++k) {
        const std::array own{responses[0].at(step * k), responses[1].at(step * k),
                             responses[2].at(step * k)};
        for (int i = 0; i < 3; ++i) {
            spectra(k, i) *= std::conj(own.at(steepest - channels.data()) / own.at(i));
        }
    }
    if (!spectra.allFinite()) {
        throw Unusable("response", "a channel's response is zero, or its samples overflow");
    }
}

Eigen::Matrix3d to_radial_transverse_up(const Record& record, Degrees azimuth) {
    const std::optional<Eigen::Matrix3d> geographic = to_north_east_up(record.channels);
    if (!geographic) {
        std::string detail = "the channels lie near one plane; their azimuths and dips are";
        for (const Channel& one : record.channels) {
            detail += fmt::format(" {} {:g}/{:g}", one.name, one.azimuth.value(), one.dip.value());
        }
        throw Unusable("orientation", detail);
    }
    Eigen::Matrix3d turn;
    turn << azimuth.cos(), azimuth.sin(), 0, -azimuth.sin(), azimuth.cos(), 0, 0, 0, 1;
    return turn * *geographic;
}

}  // namespace

GroundMotion::GroundMotion(const Record& record, const Path& path, Degrees misorientation,
                           Interval waves, std::string_view what)
    : record_(record),
      path_(path),
      rotation_(to_radial_transverse_up(
          record, Degrees(path.azimuth.angle().value() - misorientation.value()))) {
    for (int i = 0; i < 3; ++i) {
        stretches_.at(i) = best_stretch(record.channels.at(i), record.event.time, waves, what);
    }
}

GroundMotion::GroundMotion(const Record& record, const MeasureSettings& settings)
    : GroundMotion(
          record, path_between(record.event.location, record.station), settings.misorientation,
          surface_wave_times(path_between(record.event.location, record.station), settings),
          "the surface waves") {}

void GroundMotion::require(Interval times, double period, std::string_view what) const {
    for (const UnbrokenTrace& stretch : stretches_) {
        if (period < samples_per_period * stretch.trace.interval * (1 - 1e-6)) {
            throw Unusable(
                "rate", fmt::format("{} is sampled every {:g} s; a period needs {:g} "
                                    "samples",
                                    stretch.channel, stretch.trace.interval, samples_per_period));
        }
        stretch.require(times, what);
    }
}

Spectra GroundMotion::signal(Interval times, Interval periods) const {
    std::optional<Spectra> spectra = channel_spectra(times, periods);
    if (!spectra) {
        throw Unusable("short_record", "the channels share under four periods");
    }
    check_levels(*spectra, periods.high);
    spectra->values = spectra->values.lazyProduct(rotation_.transpose()).eval();
    return std::move(*spectra);
}

std::optional<Spectra> GroundMotion::noise(Interval times, Interval periods) const {
    std::optional<Spectra> spectra = channel_spectra(times, periods);
    if (spectra) {
        spectra->values = spectra->values.lazyProduct(rotation_.transpose()).eval();
    }
    return spectra;
}

std::optional<Spectra> GroundMotion::channel_spectra(Interval times, Interval periods) const {
    double coarsest = 0;
    for (const UnbrokenTrace& stretch : stretches_) {
        times = {std::max(times.low, stretch.trace.start),
                 std::min(times.high, stretch.trace.end())};
        coarsest = std::max(coarsest, stretch.trace.interval);
    }
    const double span = times.high - times.low;
    if (span < 4 * periods.high) {
        return std::nullopt;
    }
    // The slack keeps the choice the same for a rate that was stored in single precision.
    const double interval =
        coarsest *
        std::max(1.0, std::floor(periods.low / samples_per_period / coarsest * (1 + 1e-6)));
    const auto count = static_cast<Index>(span / interval) + 1;
    const double ramp = std::min(2 * periods.high, span / 8);
    VectorXd taper = VectorXd::Ones(count);
    for (Index n = 0; interval * n < ramp; ++n) {
        taper[n] = taper[count - 1 - n] = cosine_ramp(interval * n / ramp);
    }
    // Enough rows for the narrowest band to outnumber what is fitted to it.
    const Index length = fast_length(std::max(count, Index(40 * periods.high / interval)));
    Spectra result{1 / (interval * length),
                   Eigen::MatrixX3cd(length / 2 + 1, 3),
                   {times.low + ramp / 2, times.high - ramp / 2},
                   interval * taper.squaredNorm()};
    for (int i = 0; i < 3; ++i) {
        const VectorXd samples = resampled(stretches_.at(i).trace, times.low, interval, count);
        result.values.col(i) = spectrum_of(detrended(samples).cwiseProduct(taper), length);
    }
    equalise(result.values, result.step, record_.channels);
    const std::complex<double> advance =
        std::polar(1.0, 2 * std::numbers::pi * result.step * times.low);
    std::complex<double> phase = interval;
    for (Index k = 0; k < result.values.rows(); ++k, phase *= advance) {
        result.values.row(k) *= phase;
    }
    return result;
}

void GroundMotion::check_levels(const Spectra& channels, double longest_period) const {
    const auto first = static_cast<Index>(0.7 / longest_period / channels.step);
    const Eigen::Vector3d levels =
        channels.values.bottomRows(channels.values.rows() - first).colwise().norm();
    Index weakest = 0;
    const double least = levels.minCoeff(&weakest);
    const double middle = levels.sum() - least - levels.maxCoeff();
    // Real ground motion, noise included, does not differ fifty-fold between components.
    constexpr double dead_level = 0.02;
    if (!(least > dead_level * middle)) {
        throw Unusable("dead", fmt::format("{} has {:.2g} % of the next channel's amplitude",
                                           stretches_.at(weakest).channel, 100 * least / middle));
    }
    if (middle < dead_level * levels.maxCoeff()) {
        throw Unusable("dead", "two channels have under 2 % of the third one's amplitude");
    }
}

}  // namespace anisopol::detail
