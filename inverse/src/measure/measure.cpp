#include "anisopol/inverse/measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "measure/measured_event.hpp"
#include "measure/misorientation.hpp"
#include "trains/arrivals.hpp"
#include "trains/glitches.hpp"
#include "trains/train_fit.hpp"

namespace anisopol {
namespace {

using detail::TrainFit;
using detail::Unusable;

/// The real and imaginary parts of one ratio, which are kept or rejected together.
struct RatioParts {
    std::array<Observable, 2> observables;
    double leeway;  ///< H/V is of order one, so it is allowed a larger error.
};

constexpr std::array<RatioParts, 4> all_ratios{
    {{{Observable::rayleigh_hv, Observable::rayleigh_tilt}, 2},
     {{Observable::rayleigh_transverse, Observable::rayleigh_transverse_quadrature}, 1},
     {{Observable::love_vertical, Observable::love_tilt}, 1},
     {{Observable::love_radial, Observable::love_radial_quadrature}, 1}}};

/// Near an event, the trains and their overtones have not yet drawn apart. The fit then absorbs
/// most of what disturbs a train, and its residuals show only this fraction of the error.
double shown_share(Degrees arc) {
    constexpr double parted_arc = 45;
    return std::min(1.0, std::pow(arc.value() / parted_arc, 2.5));
}

/// From here on, the overtones of the major arc arrive with the trains of the minor arc. They run
/// the other way, so their errors do not average out, and only small ones are kept.
constexpr double major_arc_distance = 130;
constexpr double major_arc_leeway = 0.5;

/// If the sensor is turned by about 90°, the fit takes each wave for the other. The turn is then in
/// what it calls the Love train, which has a Rayleigh wave's orbit.
std::optional<Degrees> sideways_turn(const TrainFit& fit, double max_misfit) {
    const Eigen::Vector3cd motion = fit.polarization(Wave::love);
    const Eigen::Vector2cd over_up = motion.head<2>() / motion[2];
    constexpr Interval usual_hv{0.45, 1.6};
    const double hv = over_up.imag().norm();
    if (hv > usual_hv.low && hv < usual_hv.high && over_up.real().norm() < 0.5 * hv &&
        fit.misfit(Wave::love) <= max_misfit) {
        return Degrees::from_radians(std::atan2(over_up[1].imag(), -over_up[0].imag()));
    }
    return std::nullopt;
}

class EventMeasurer {
public:
    EventMeasurer(const Record& record, const MeasureSettings& settings)
        : name_(record.event.name),
          settings_(settings),
          motion_(record, settings),
          glitches_(detail::find_glitches(motion_, settings)) {
        result_.azimuth = motion_.path().azimuth;
    }

    detail::MeasuredEvent run() && {
        for (const double period : settings_.periods) {
            measure_period(period);
        }
        detail::merge_if_everywhere(result_.rejections, settings_);
        std::vector<Misorientation> turns;
        for (const auto& [period, turn] : turns_) {
            turns.push_back(turn);
        }
        result_.misorientation = detail::consensus(turns);
        for (const Measurement& one : result_.measurements) {
            const double period = one.series.period;
            if (const auto turn = turns_.contains(period) ? turns_.at(period) : probed_turn()) {
                result_.turns[period] = turn->angle;
            }
        }
        return std::move(result_);
    }

private:
    using Noise = std::optional<detail::Spectra>;

    [[nodiscard]] Noise noise_at(double period) const {
        return motion_.noise(detail::noise_times(motion_.path(), period), {period, period});
    }

    /// Throws Unusable for what spoils both trains.
    void check_both(const TrainFit& fit) {
        if (const std::optional<Degrees> turn = sideways_turn(fit, settings_.max_misfit)) {
            turns_[fit.band().period] = {*turn, Degrees(5)};
            throw Unusable("direction", fmt::format("the wave on T is a Rayleigh wave, as if the "
                                                    "sensor were turned by {:.0f}°",
                                                    turn->value()));
        }
        detail::check_for_glitch(fit, motion_, glitches_);
    }

    void measure_period(double period) {
        try {
            const TrainFit fit(motion_, period, settings_);
            check_both(fit);
            const Noise noise = noise_at(period);
            for (const Wave wave : detail::both_waves) {
                measure_wave(fit, wave, noise);
            }
        } catch (const Unusable& fault) {
            result_.rejections.push_back({name_, fault.reason(), fault.what(), period});
        }
    }

    /// The same whether or not the probe's period is among those measured.
    std::optional<Misorientation> probed_turn() {
        if (turns_.contains(detail::probe_period)) {
            return turns_.at(detail::probe_period);
        }
        if (!std::exchange(has_probed_, true) &&
            std::ranges::count(settings_.periods, detail::probe_period) == 0) {
            try {
                const TrainFit fit(motion_, detail::probe_period, settings_);
                check_both(fit);
                check_train(fit, Wave::rayleigh, noise_at(detail::probe_period));
                note_direction(fit);
                return probed_turn();
            } catch (const Unusable&) {
                return probed_turn();  // No value was asked for, so none is rejected.
            }
        }
        return std::nullopt;
    }

    /// Throws Unusable for a train that is not to be trusted.
    void check_train(const TrainFit& fit, Wave wave, const Noise& noise) const {
        const double period = fit.band().period;
        const double misfit = fit.misfit(wave);
        // If the record starts too late to show the noise, what the fit leaves stands for it.
        if (const double ratio = noise ? fit.signal_to_noise(wave, *noise) : 1 / misfit;
            !(ratio >= settings_.min_snr)) {
            throw Unusable("snr", fmt::format("{:.2g} is under {:g}", ratio, settings_.min_snr));
        }
        const double arrival = fit.arrival(wave);
        const Interval sought = detail::train_times(motion_.path(), wave, period, settings_);
        if (!(arrival > sought.low - period && arrival < sought.high + period)) {
            throw Unusable("velocity",
                           fmt::format("the strongest train has a group velocity of {:.2f} km/s",
                                       motion_.path().length / arrival));
        }
        if (!(misfit <= settings_.max_misfit)) {
            throw Unusable("misfit",
                           fmt::format("{:.3g} is over {:g}", misfit, settings_.max_misfit));
        }
        const double margin = fit.band().cell() + period;
        motion_.require({arrival - margin, arrival + margin}, period, "the train needs it");
    }

    void measure_wave(const TrainFit& fit, Wave wave, const Noise& noise) {
        const double period = fit.band().period;
        try {
            check_train(fit, wave, noise);
        } catch (const Unusable& fault) {
            result_.rejections.push_back(
                {name_, fault.reason(), fault.what(), period, detail::ratios_of(wave)});
            return;
        }
        for (const RatioParts& parts : all_ratios) {
            if (wave_of(parts.observables[0]) == wave) {
                measure_ratio(fit, parts);
            }
        }
        if (wave == Wave::rayleigh) {
            note_direction(fit);
        }
    }

    void measure_ratio(const TrainFit& fit, const RatioParts& parts) {
        const double period = fit.band().period;
        const auto definition = [](Observable one) { return ratio_of(one).value_or(Ratio{}); };
        const Observable first = parts.observables[0];
        const auto [value, shown_sigma] =
            fit.ratio(wave_of(first), definition(first).numerator, definition(first).denominator);
        const double sigma = shown_sigma / shown_share(motion_.path().arc);
        const double usual = parts.leeway * settings_.max_sigma;
        const double limit =
            motion_.path().arc.value() > major_arc_distance ? major_arc_leeway * usual : usual;
        if (!(sigma <= limit)) {
            result_.rejections.push_back({name_,
                                          sigma <= usual ? "major_arc" : "sigma",
                                          fmt::format("{:.3g} is over {:g}", sigma, limit),
                                          period,
                                          {parts.observables.begin(), parts.observables.end()}});
            return;
        }
        for (const Observable one : parts.observables) {
            result_.measurements.push_back({{one, 0, period},
                                            result_.azimuth,
                                            (definition(one).factor * value).real(),
                                            sigma,
                                            name_});
        }
    }

    /// The horizontal motion that leads the vertical by a quarter period points along the ray.
    void note_direction(const TrainFit& fit) {
        const auto along = fit.ratio(Wave::rayleigh, Component::radial, Component::up);
        const auto across = fit.ratio(Wave::rayleigh, Component::transverse, Component::up);
        const double angle = std::atan2(across.value.imag(), -along.value.imag());
        const double sigma =
            std::hypot(across.sigma * std::cos(angle), along.sigma * std::sin(angle)) /
            std::hypot(along.value.imag(), across.value.imag());
        // Near a node, what passes for the Rayleigh wave may be the Love wave's vertical motion.
        const bool is_elliptical = std::hypot(along.value.real(), across.value.real()) <
                                   0.5 * std::hypot(along.value.imag(), across.value.imag());
        // With a larger error in either ratio, the angle is not linear in them and its sigma means
        // little.
        constexpr double widest_ratio_sigma = 0.25;
        if (is_elliptical && sigma < Degrees(10).radians() &&
            std::max(along.sigma, across.sigma) < widest_ratio_sigma) {
            turns_[fit.band().period] = {Degrees::from_radians(angle),
                                         Degrees::from_radians(sigma)};
        }
    }

    const std::string& name_;
    const MeasureSettings& settings_;
    detail::GroundMotion motion_;
    std::vector<detail::Glitch> glitches_;
    detail::MeasuredEvent result_;
    std::map<double, Misorientation> turns_;  ///< At each period with a clear Rayleigh wave.
    bool has_probed_ = false;
};

}  // namespace

EventMeasurements measure_event(const Record& record, const MeasureSettings& settings) {
    validate(settings);
    detail::MeasuredEvent measured = detail::measure_record(record, settings);
    return std::move(static_cast<EventMeasurements&>(measured));
}

detail::MeasuredEvent detail::measure_record(const Record& record,
                                             const MeasureSettings& settings) {
    try {
        return EventMeasurer(record, settings).run();
    } catch (const Unusable& fault) {
        return {{.rejections = {{record.event.name, fault.reason(), fault.what()}},
                 .azimuth = path_between(record.event.location, record.station).azimuth}};
    }
}

}  // namespace anisopol
