#include "results/measure_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "anisopol/inverse/detail/median.hpp"
#include "anisopol/io/results.hpp"
#include "anisopol/io/tables.hpp"
#include "text/text_grid.hpp"

namespace anisopol {
namespace {

/// The number of events, their median and their robust standard deviation.
std::string spread_of(const std::vector<double>& values) {
    if (values.empty()) {
        return "0";
    }
    const Eigen::Map<const Eigen::VectorXd> all(values.data(), std::ssize(values));
    const double centre = detail::median(all);
    if (values.size() < 3) {
        return fmt::format("{}: {:6.3f}{:8}", values.size(), centre, "");
    }
    return fmt::format("{}: {:6.3f} ± {:.3f}", values.size(), centre,
                       detail::deviations_per_mad * detail::median((all.array() - centre).abs()));
}

/// "depth 50, distance 30", of the rejections that `is_counted` picks.
template <class Test>
std::string reason_counts(std::span<const Rejection> rejections, const Test& is_counted) {
    std::map<std::string, int> counts;
    for (const Rejection& rejection : rejections) {
        if (!rejection.event.empty() && is_counted(rejection)) {
            ++counts[rejection.reason];
        }
    }
    std::vector<std::string> parts;
    for (const auto& [reason, count] : counts) {
        parts.push_back(fmt::format("{} {}", reason, count));
    }
    return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ", "));
}

/// Every event that gave nothing counts once: under the fault of its whole record, or else among
/// those that lost their periods one by one.
std::string rejected_events(std::span<const Rejection> rejections,
                            const std::set<std::string_view>& kept) {
    std::set<std::string_view> lost, whole;
    const std::string reasons = reason_counts(rejections, [&](const Rejection& one) {
        if (kept.contains(one.event)) {
            return false;
        }
        lost.insert(one.event);
        return !one.period && whole.insert(one.event).second;
    });
    if (lost.empty()) {
        return "none";
    }
    if (whole.empty()) {
        return fmt::format("{}, which failed at every period", lost.size());
    }
    const std::size_t emptied = lost.size() - whole.size();
    return fmt::format(
        "{} ({}{})", lost.size(), reasons,
        emptied == 0 ? "" : fmt::format(", and {} that failed at every period", emptied));
}

std::string rejected_observables(const Rejection& rejection) {
    std::vector<std::string_view> names;
    for (const Observable observable : rejection.observables) {
        names.push_back(name(observable));
    }
    return names.empty() ? "all" : fmt::format("{}", fmt::join(names, " "));
}

/// SAC's single precision would show as false digits.
double rounded(Degrees angle) {
    return std::round(1e5 * angle.value()) / 1e5;
}

std::string misorientation_line(const std::optional<Misorientation>& turn, std::string_view wave,
                                std::string_view source) {
    if (!turn) {
        return fmt::format("Misorientation: unknown, for want of a clear {}.\n", wave);
    }
    return fmt::format("Misorientation: {:.1f}° ± {:.1f}° clockwise, from {} {}{}.\n",
                       turn->angle.value(), turn->sigma.value(), turn->events, source,
                       turn->events > 1 ? "s" : "");
}

}  // namespace

std::string format_measurements(const StationMeasurements& result) {
    Csv table("observable,mode,period,backazimuth,value,sigma,event,station,latitude,longitude");
    for (const Measurement& one : result.measurements) {
        table.row(one.series, one.azimuth.backazimuth().value(), one.value, one.sigma, one.event,
                  result.station, rounded(result.location.latitude),
                  rounded(result.location.longitude));
    }
    return table.text();
}

std::string format_measurements(const StationSplitting& result) {
    Csv table(
        "observable,mode,period,backazimuth,value,sigma,slowness,phase,snr,event,station,latitude,"
        "longitude");
    for (const auto& [one, phase, snr, turn] : result.waves) {
        table.row(one.series, one.azimuth.backazimuth().value(), one.value, one.sigma, one.slowness,
                  name(phase), std::round(10 * snr) / 10, one.event, result.station,
                  rounded(result.location.latitude), rounded(result.location.longitude));
    }
    return table.text();
}

std::string format_rejections(std::span<const Rejection> rejections) {
    Csv table("event,period,observables,reason,detail");
    for (const Rejection& one : rejections) {
        table.row(one.event, one.period, rejected_observables(one), one.reason, one.detail);
    }
    return table.text();
}

std::string detail::format_station_rejections(std::string_view station,
                                              std::span<const Rejection> rejections) {
    Csv table("station,event,period,observables,reason,detail");
    for (const Rejection& one : rejections) {
        table.row(station, one.event, one.period, rejected_observables(one), one.reason,
                  one.detail);
    }
    return table.text();
}

std::string summarise(const StationMeasurements& result) {
    std::map<Series, std::vector<double>> values;
    std::set<std::string_view> events;
    for (const Measurement& one : result.measurements) {
        values[one.series].push_back(one.value);
        events.insert(one.event);
    }
    std::string text = fmt::format("{}: {} measurements from {} of {} events.\n", result.station,
                                   result.measurements.size(), events.size(), result.events);
    std::vector<std::vector<std::string>> rows{{"period"}};
    constexpr std::array shown{Observable::love_vertical, Observable::love_radial,
                               Observable::rayleigh_hv, Observable::rayleigh_transverse};
    for (const Observable observable : shown) {
        rows[0].emplace_back(name(observable));
    }
    for (const double period : result.settings.periods) {
        rows.push_back({fmt::format("{:.4g} s", period)});
        for (const Observable observable : shown) {
            rows.back().push_back(spread_of(values[{observable, 0, period}]));
        }
    }
    if (!events.empty()) {
        text += "\nEvents kept: median ± robust scatter, over all azimuths\n" +
                detail::aligned(rows) + "\n";
    }
    text += fmt::format("Rejected events: {}.\nRejected periods or parts of them: {}.\n",
                        rejected_events(result.rejections, events),
                        reason_counts(result.rejections, [&](const Rejection& one) {
                            return one.period || events.contains(one.event);
                        }));
    return text + misorientation_line(result.misorientation, "Rayleigh wave", "event");
}

std::string summarise(const StationSplitting& result) {
    std::set<std::string_view> events;
    for (const SplitWave& wave : result.waves) {
        events.insert(wave.intensity.event);
    }
    const auto count = [&](ShearPhase phase) {
        return std::ranges::count(result.waves, phase, &SplitWave::phase);
    };
    return fmt::format(
        "{}: {} intensities of SKS and {} of SKKS, from {} of {} events.\n"
        "Rejected events or phases: {}.\n{}{}",
        result.station, count(ShearPhase::SKS), count(ShearPhase::SKKS), events.size(),
        result.events, reason_counts(result.rejections, [](const Rejection&) { return true; }),
        misorientation_line(result.misorientation, "core phase", "wave"),
        result.average ? summarise(*result.average) : "");
}

}  // namespace anisopol
