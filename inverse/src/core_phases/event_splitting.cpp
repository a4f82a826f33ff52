#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "core_phases/intensity_fit.hpp"
#include "measure/station_steps.hpp"

namespace anisopol {
namespace {

using namespace detail;

// All these are in seconds from a phase's arrival.

/// A window may reach this far.
constexpr Interval window_room{-12, 38};
/// S has a large transverse motion of its own, which gives false intensities of many seconds.
constexpr double least_lead_on_s = 30;
/// The noise runs from here to the first window. A record needs the shorter stretch of it.
constexpr double noise_lead = 150;
constexpr double least_noise_lead = 75;
/// The tapers at the ends of a record take this much more.
constexpr double taper_room = 70;

/// At its steep angle, an S wave moves the ground up by a fifth as much as along. P does the
/// reverse.
constexpr double most_vertical = 0.8;

struct SoughtPhase {
    ShearPhase phase;
    Arrival arrival;
    double latest;  ///< The end of its window's room.
};

/// Which phases of an event stand clear of the others.
struct PhasePlan {
    Path path;
    std::vector<SoughtPhase> phases = {};
    std::vector<Rejection> rejections = {};
    double first = 0;  ///< The arrival of the first core phase, measured or not.

    [[nodiscard]] Interval times() const {
        return {first - noise_lead - taper_room, phases.back().latest + taper_room};
    }
};

Rejection phase_rejection(const Event& event, ShearPhase phase, const char* reason,
                          std::string_view detail) {
    return {event.name, reason, fmt::format("{}: {}", name(phase), detail)};
}

PhasePlan plan_phases(const Event& event, const Location& station,
                      const SplittingSettings& settings) {
    PhasePlan plan{path_between(event.location, station)};
    const Degrees arc = plan.path.arc;
    if (std::optional<Rejection> rejection =
            screen_place(event, arc, settings.distance, std::min(settings.max_depth, 800.0))) {
        plan.rejections = {*rejection};
        return plan;
    }
    if (!event.depth || std::isnan(*event.depth)) {
        plan.rejections = {{event.name, "depth", "none is given, and the travel times need one"}};
        return plan;
    }
    const auto arrival = [&](ShearPhase phase) {
        return arrival_of(phase, arc, std::max(0.0, event.depth.value_or(0)));
    };
    const std::optional<Arrival> sks = arrival(ShearPhase::SKS);
    const double s_time = arrival(ShearPhase::S).value_or(Arrival{}).time;
    for (const ShearPhase phase : {ShearPhase::SKS, ShearPhase::SKKS}) {
        if (std::ranges::count(settings.phases, phase) == 0) {
            continue;
        }
        const std::optional<Arrival> own = arrival(phase);
        const auto reject = [&](const char* reason, const std::string& detail) {
            plan.rejections.push_back(phase_rejection(event, phase, reason, detail));
        };
        if (!own) {
            reject("no_phase", fmt::format("it does not reach {:.1f}°", arc.value()));
        } else if (const double lead = s_time - own->time; lead < least_lead_on_s) {
            reject("interference", fmt::format("S comes {:.0f} s {} it", std::abs(lead),
                                               lead < 0 ? "before" : "after"));
        } else if (phase == ShearPhase::SKKS && sks &&
                   own->time - sks->time < window_room.high - window_room.low) {
            reject("interference",
                   fmt::format("SKS comes {:.0f} s before it", own->time - sks->time));
        } else {
            plan.phases.push_back(
                {phase, *own, std::min(own->time + window_room.high, s_time - 2)});
            plan.first = sks.value_or(*own).time;
        }
    }
    return plan;
}

/// Throws Unusable for a wave that is not to be trusted.
void check_fit(const IntensityFit& fit, const SplittingSettings& settings) {
    if (!(fit.snr >= settings.min_snr)) {
        throw Unusable("snr", fmt::format("{:.2g} is under {:g}", fit.snr, settings.min_snr));
    }
    if (!(fit.vertical <= most_vertical)) {
        throw Unusable("vertical",
                       fmt::format("the vertical motion is {:.2g} times the radial, so a P wave or "
                                   "another event is in the window",
                                   fit.vertical));
    }
    if (!(fit.misfit <= settings.max_misfit)) {
        throw Unusable("misfit",
                       fmt::format("{:.3g} is over {:g}", fit.misfit, settings.max_misfit));
    }
    if (!(fit.sigma <= settings.max_sigma)) {
        throw Unusable("sigma",
                       fmt::format("{:.3g} s is over {:g}", fit.sigma, settings.max_sigma));
    }
}

/// Throws Unusable for a record that no phase can use.
void measure_phases(const Record& record, const PhasePlan& plan, const SplittingSettings& settings,
                    EventSplitting& result) {
    const SoughtPhase& earliest = plan.phases.front();
    const Interval needed{plan.first - least_noise_lead, earliest.latest};
    const GroundMotion motion(record, plan.path, settings.misorientation,
                              {needed.low, plan.phases.back().latest}, "the core phases");
    motion.require(needed, settings.band.low, "the wave and its noise are needed");
    const FilteredMotion filtered(motion.signal(plan.times(), settings.band), settings.band);
    for (const auto& [phase, arrival, latest] : plan.phases) {
        try {
            const Interval room{arrival.time + window_room.low, latest};
            // The taper at a record's end may touch the window's room, but not its middle.
            motion.require({room.low, room.high + 15}, settings.band.low, "its window needs it");
            IntensityFit fit = fit_intensity(
                filtered,
                {arrival.time, room, {plan.first - noise_lead, plan.first + window_room.low}});
            fit.shown.phase = phase;
            result.waveforms.push_back(std::move(fit.shown));
            check_fit(fit, settings);
            const Series series{Observable::sks_splitting_intensity, 0,
                                std::round(10 * fit.period) / 10};
            result.waves.push_back({{series, plan.path.azimuth, fit.intensity, fit.sigma,
                                     record.event.name, arrival.slowness},
                                    phase,
                                    fit.snr,
                                    fit.turn});
        } catch (const Unusable& fault) {
            result.rejections.push_back(
                phase_rejection(record.event, phase, fault.reason(), fault.what()));
        }
    }
}

}  // namespace

void validate(const SplittingSettings& settings) {
    if (settings.phases.empty() || std::ranges::count(settings.phases, ShearPhase::S) > 0) {
        throw InputError("`phases` must be SKS, SKKS or both");
    }
    const auto [shortest, longest] = settings.band;
    require_setting(shortest >= 1 && shortest <= 20, "the band's shortest period", shortest,
                    "from 1 to 20 s");
    require_setting(longest >= 1.5 * shortest && longest <= 50, "the band's longest period",
                    longest, "at least 1.5 times the shortest, and at most 50 s");
    validate_limits(settings);
}

std::variant<Interval, std::vector<Rejection>> splitting_times(const Event& event,
                                                               const Location& station,
                                                               const SplittingSettings& settings) {
    validate(settings);
    PhasePlan plan = plan_phases(event, station, settings);
    if (plan.phases.empty()) {
        return std::move(plan.rejections);
    }
    const double filter = 3 * settings.band.low;
    return Interval{event.time + plan.times().low - filter,
                    event.time + plan.times().high + filter};
}

EventSplitting measure_splitting(const Record& record, const SplittingSettings& settings) {
    validate(settings);
    const PhasePlan plan = plan_phases(record.event, record.station, settings);
    EventSplitting result{.rejections = plan.rejections};
    try {
        if (!plan.phases.empty()) {
            measure_phases(record, plan, settings, result);
        }
    } catch (const Unusable& fault) {
        return {.rejections = {{record.event.name, fault.reason(), fault.what()}},
                .has_fault = true};
    }
    return result;
}

}  // namespace anisopol
