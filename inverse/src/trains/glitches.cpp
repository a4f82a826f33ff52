#include "trains/glitches.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "numerics/statistics.hpp"
#include "trains/arrivals.hpp"

namespace anisopol::detail {
namespace {

/// A train's group time changes by about a tenth of itself for each unit of ln(frequency). A
/// pulse's changes by less than these shares. So does a real train's near a peak of its group
/// velocity, so its motion must be unlike a surface wave's too.
constexpr double little_dispersion = 0.03;
constexpr double no_dispersion = 0.01;

/// The motion on the other two channels, over that on the strongest.
double off_channel(const Eigen::Vector3cd& polarization, const GroundMotion& motion) {
    const Eigen::Matrix3d to_channels = motion.rotation().inverse();
    const Eigen::Vector3d powers = (to_channels * polarization).cwiseAbs2();
    return std::sqrt(std::max(0.0, powers.sum() / powers.maxCoeff() - 1));
}

bool is_false_love(const Eigen::Vector3cd& polarization, double dispersion,
                   const GroundMotion& motion) {
    const double off = off_channel(polarization, motion);
    const bool is_oblique = std::abs(polarization[0]) > 0.15;
    if (dispersion >= little_dispersion) {
        return is_oblique && off < 0.02;
    }
    // One of three slanted components, as many sensors have, moves Z by 0.7 of the horizontal.
    const bool is_slanted = std::abs(polarization[2].real()) > 0.6;
    return is_slanted || (is_oblique && off < 0.15) || (dispersion < no_dispersion && off < 0.02);
}

/// A Rayleigh wave's horizontal motion is a quarter period from its vertical motion.
bool is_false_rayleigh(const Eigen::Vector3cd& polarization, double dispersion) {
    return dispersion < little_dispersion && polarization.imag().norm() < 0.1;
}

/// Periods at which a glitch is sought, and how large it must be there to harm the trains: a tilt
/// grows with the period, and a spike puts only a little of itself into each band.
struct GlitchBand {
    Interval periods;
    double least_share;  ///< Of the trains' peak.
    double width;        ///< Of a pulse in this band, in s.
};
constexpr std::array<GlitchBand, 2> glitch_bands{{{{170, 900}, 0.2, 120}, {{4, 9}, 0.5, 10}}};
constexpr Interval train_periods{15, 130};
/// It must be this many times its channel's median, and the other channels under this share of it.
constexpr double glitch_level = 10;
constexpr double glitch_leak = 0.25;

/// A record's three channels through one filter.
class FilteredChannels {
public:
    FilteredChannels(const Spectra& channels, Interval periods)
        : start_(channels.times.low),
          interval_(1 / (2 * channels.step * static_cast<double>(channels.values.rows() - 1))) {
        const Index count =
            std::min(static_cast<Index>((channels.times.high - start_) / interval_) + 1,
                     2 * (channels.values.rows() - 1));
        const std::complex<double> advance =
            std::polar(1.0, -2 * std::numbers::pi * channels.step * start_);
        VectorXcd filter(channels.values.rows());
        std::complex<double> phase = 1;
        for (Index k = 0; k < filter.size(); ++k, phase *= advance) {
            const double low = std::pow(channels.step * static_cast<double>(k) * periods.high, 2);
            const double high = std::pow(channels.step * static_cast<double>(k) * periods.low, 2);
            filter[k] = phase * (low * low / (1 + low * low) / (1 + high * high * high));
        }
        sizes_.resize(count, 3);
        for (int c = 0; c < 3; ++c) {
            sizes_.col(c) =
                samples_of(channels.values.col(c).cwiseProduct(filter)).head(count).cwiseAbs();
        }
    }

    /// The largest size of a channel within some times, and when it comes.
    [[nodiscard]] std::pair<double, double> peak(int channel, Interval times) const {
        const auto place = [&](double time) {
            return std::clamp(static_cast<Index>((time - start_) / interval_), Index{0},
                              sizes_.rows() - 1);
        };
        const Index first = place(times.low);
        Index at = 0;
        const double size =
            sizes_.col(channel).segment(first, place(times.high) - first + 1).maxCoeff(&at);
        return {size, start_ + interval_ * static_cast<double>(first + at)};
    }
    [[nodiscard]] double usual(int channel) const { return median(sizes_.col(channel)); }

private:
    double start_, interval_;
    Eigen::MatrixX3d sizes_;
};

}  // namespace

std::vector<Glitch> find_glitches(const GroundMotion& motion, const MeasureSettings& settings) {
    const Interval sought = surface_wave_times(motion.path(), settings);
    // As much as any list of periods makes sure is read.
    const Interval times = signal_times(motion.path(), {1, probe_period}, settings);
    const std::optional<Spectra> channels =
        motion.channel_spectra(times, {glitch_bands[1].periods.low, probe_period});
    std::vector<Glitch> found;
    if (!channels) {
        return found;
    }
    const FilteredChannels trains(*channels, train_periods);
    const Eigen::Vector3d love = motion.rotation().inverse().col(1).cwiseAbs();
    for (const auto& [periods, least_share, width] : glitch_bands) {
        const FilteredChannels band(*channels, periods);
        for (int c = 0; c < 3; ++c) {
            const auto [size, time] = band.peak(c, {sought.low - width, sought.high + width});
            const auto other = [&, at = time, reach = width](int step) {
                return band.peak((c + step) % 3, {at - reach, at + reach}).first;
            };
            const double leak = std::max(other(1), other(2)) / size;
            const double own_train = trains.peak(c, sought).first;
            // A Love wave also lies on one channel, if that happens to be transverse.
            const bool may_be_love =
                std::max(love[(c + 1) % 3], love[(c + 2) % 3]) < 2.5 * leak * love[c] ||
                love[c] > 0.98 * love.norm();
            if (leak < glitch_leak && size > (may_be_love ? 0.6 : least_share) * own_train &&
                size > glitch_level * band.usual(c)) {
                found.push_back({time, motion.channel_name(c)});
            }
        }
    }
    return found;
}

void check_for_glitch(const TrainFit& fit, const GroundMotion& motion,
                      std::span<const Glitch> glitches) {
    for (const Wave wave : both_waves) {
        for (const auto& [time, channel] : glitches) {
            if (std::abs(time - fit.arrival(wave)) < 1.5 * fit.band().cell() + fit.band().period) {
                throw Unusable("glitch",
                               fmt::format("{} has a pulse {:.0f} s after the event, which "
                                           "the other channels lack",
                                           channel, time));
            }
        }
        const double dispersion = std::abs(fit.dispersion(wave) / fit.arrival(wave));
        const Eigen::Vector3cd polarization = fit.polarization(wave);
        // What does not stand out from the rest of the record has spoiled nothing.
        constexpr double clear_misfit = 0.3;
        if ((wave == Wave::love ? is_false_love(polarization, dispersion, motion)
                                : is_false_rayleigh(polarization, dispersion)) &&
            fit.misfit(wave) < clear_misfit) {
            throw Unusable(
                "glitch", fmt::format("what arrives {:.0f} s after the event moves along one line, "
                                      "as a pulse in the sensor does, and is no surface wave",
                                      fit.arrival(wave)));
        }
    }
}

}  // namespace anisopol::detail
