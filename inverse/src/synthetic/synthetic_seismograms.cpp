#include "anisopol/inverse/synthesise.hpp"

#include <fmt/format.h>

#include <GeographicLib/Geodesic.hpp>
#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/modes.hpp"
#include "numerics/fourier.hpp"
#include "numerics/statistics.hpp"

namespace anisopol {
namespace {

using detail::Index;
using detail::VectorXcd;
using detail::VectorXd;

constexpr double source_taper = 1.4;  // the factor in period over which it falls to zero

double uniform(detail::Random& random) {
    constexpr std::size_t steps = 1U << 30U;
    return static_cast<double>(random.below(steps)) / steps;
}

/// One wave against frequency: its slowness along the path, and its motion at the station.
class WaveTable {
public:
    WaveTable(const Model& model, Wave wave, Azimuth azimuth, const SynthesisSettings& settings)
        : first_(-std::log(settings.band.high * source_taper)) {
        const double span = -std::log(settings.band.low / source_taper) - first_;
        values_.resize(4, static_cast<Index>(span / step) + 2);
        const ModeSolver local(model);
        const ModeSolver average(azimuthal_average(model));
        for (Index i = 0; i < values_.cols(); ++i) {
            const double period = std::exp(-first_ - step * i);
            const Mode mode = local.find({wave, 0}, period, azimuth);
            const Mode along = average.find({wave, 0}, period);
            if (!mode.exists() || !along.exists()) {
                throw InputError(
                    fmt::format("the model has no fundamental {} mode at {:.3g} s; narrow the band",
                                wave == Wave::love ? "Love" : "Rayleigh", period));
            }
            const Motion ground = mode.motion();
            const Motion seen = recorded(ground, azimuth, settings.sensor);
            values_.col(i) << seen.radial, seen.transverse, seen.up, 0;
            values_.col(i) /= wave == Wave::love ? ground.transverse : ground.up;
            values_(3, i) = 1 / along.phase_velocity();
            slowest_ = std::max(slowest_, 1 / along.group_velocity());
        }
    }

    /// The largest group slowness, in s/km.
    [[nodiscard]] double slowest() const { return slowest_; }

    /// R, T and Z after `length` km, by Lagrange's polynomial through six rows.
    [[nodiscard]] Eigen::Vector3cd at(double frequency, double length) const {
        constexpr Index nodes = 6;
        const double place = (std::log(frequency) - first_) / step;
        const Index left =
            std::clamp(static_cast<Index>(place) + 1 - nodes / 2, Index{0}, values_.cols() - nodes);
        Eigen::Vector4cd sum = Eigen::Vector4cd::Zero();
        for (Index i = left; i < left + nodes; ++i) {
            double weight = 1;
            for (Index j = left; j < left + nodes; ++j) {
                weight *= i == j ? 1 : (place - j) / (i - j);
            }
            sum += weight * values_.col(i);
        }
        return sum.head<3>() *
               std::polar(1.0, 2 * std::numbers::pi * frequency * length * sum[3].real());
    }

private:
    static constexpr double step = 0.07;  // in ln(frequency)
    double first_;
    Eigen::Matrix4Xcd values_;
    double slowest_ = 0;
};

/// Largest in the middle of the band, and zero a little way outside it.
double source_spectrum(double frequency, Interval band) {
    const double above = std::log(frequency * band.high);
    const double below = -std::log(frequency * band.low);
    const double taper = std::log(source_taper);
    return detail::cosine_ramp(1 + std::min(above, below) / taper) *
           std::exp(-std::pow((above - below) / (above + below), 2));
}

void validate(const SynthesisSettings& settings) {
    const auto [shortest, longest] = settings.band;
    if (!(shortest >= 1 && longest > shortest && longest <= 1000)) {
        throw InputError(fmt::format("the band is {:g} to {:g} s; it must rise, within 1 to 1000 s",
                                     shortest, longest));
    }
    if (!(settings.interval >= 0.005 && settings.interval <= shortest / 4)) {
        throw InputError(fmt::format(
            "the interval is {:g} s; it must be from 0.005 s to a quarter of the shortest period",
            settings.interval));
    }
    if (!(settings.noise >= 0 && settings.noise <= 1e6)) {
        throw InputError(fmt::format("noise is {:g}; it must be from 0 to 1e6", settings.noise));
    }
}

}  // namespace

std::vector<Event> synthetic_events(int count, Interval distance,
                                    const SynthesisSettings& settings) {
    if (count < 1 || count > 100'000) {
        throw InputError(fmt::format("{} events are asked for; the limit is 1 to 100000", count));
    }
    if (!(distance.low > 0 && distance.high >= distance.low && distance.high < 180)) {
        throw InputError(
            fmt::format("the distances are {:g}° to {:g}°; they must rise, between 0° "
                        "and 180°",
                        distance.low, distance.high));
    }
    constexpr double new_year_2020 = 1577836800;
    detail::Random random(settings.seed, 0);
    std::vector<Event> events;
    for (int i = 0; i < count; ++i) {
        double latitude = 0;
        double longitude = 0;
        const double backazimuth = 360 * (i + uniform(random)) / count;
        GeographicLib::Geodesic::WGS84().ArcDirect(
            settings.station.latitude.value(), settings.station.longitude.value(), backazimuth,
            std::lerp(distance.low, distance.high, uniform(random)), latitude, longitude);
        events.push_back({fmt::format("event{:03}", i + 1),
                          new_year_2020 + 86400.0 * i + 43200,
                          {Degrees(latitude), Degrees(longitude)},
                          15,
                          6.5});
    }
    return events;
}

Record synthesise(const Model& model, const Event& event, const SynthesisSettings& settings) {
    validate(settings);
    const Path path = path_between(event.location, settings.station);
    const WaveTable love(model, Wave::love, path.azimuth, settings);
    const WaveTable rayleigh(model, Wave::rayleigh, path.azimuth, settings);
    constexpr double lead = 600;
    const double slowness = std::clamp(std::max(love.slowest(), rayleigh.slowest()), 1 / 2.3, 2.0);
    const double duration = lead + path.length * slowness + 8 * settings.band.high;
    const Index length = detail::fast_length(static_cast<Index>(duration / settings.interval));

    detail::Random random(settings.seed, static_cast<std::uint64_t>(std::llround(event.time)));
    const double size = std::pow(2, uniform(random) - 0.5);
    const std::complex<double> love_source =
        std::polar(size, 2 * std::numbers::pi * uniform(random));
    Eigen::MatrixX3cd spectra = Eigen::MatrixX3cd::Zero(length / 2 + 1, 3);
    VectorXcd rayleigh_up = VectorXcd::Zero(spectra.rows());
    VectorXd source = VectorXd::Zero(spectra.rows());
    const double step = 1 / (settings.interval * length);
    for (Index k = 1; k < spectra.rows(); ++k) {
        source[k] = source_spectrum(step * k, settings.band);
        if (source[k] > 0) {
            const Eigen::Vector3cd own = source[k] * rayleigh.at(step * k, path.length);
            rayleigh_up[k] = own[2];
            spectra.row(k) = own + source[k] * love_source * love.at(step * k, path.length);
        }
    }
    const double peak = detail::samples_of(rayleigh_up).cwiseAbs().maxCoeff();

    const bool is_turned = settings.turn.value() != 0;
    Record record{event,
                  settings.station,
                  {Channel{"Z", Degrees(0), Degrees(-90)},
                   Channel{is_turned ? "1" : "N", settings.turn.wrapped(), Degrees(0)},
                   Channel{is_turned ? "2" : "E", Degrees(settings.turn.value() + 90).wrapped(),
                           Degrees(0)}}};
    for (Channel& channel : record.channels) {
        const Degrees off(channel.azimuth.value() - path.azimuth.angle().value());
        VectorXcd own =
            channel.dip.cos() * (off.cos() * spectra.col(0) + off.sin() * spectra.col(1)) -
            channel.dip.sin() * spectra.col(2);
        const double start = 5 * uniform(random) * settings.interval - lead;
        for (Index k = 0; k < own.size(); ++k) {
            own[k] *= std::polar(1 / peak, -2 * std::numbers::pi * step * k * start);
        }
        const VectorXd noise = detail::samples_of(
            detail::spectrum_of(random.normal(length), length).cwiseProduct(source));
        const VectorXd samples =
            detail::samples_of(own) + settings.noise * std::sqrt(1.0 * length) * noise.normalized();
        channel.traces = {
            {event.time + start, settings.interval, {samples.begin(), samples.end()}}};
    }
    return record;
}

}  // namespace anisopol
