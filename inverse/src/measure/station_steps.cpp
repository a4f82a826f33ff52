#include "measure/station_steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

std::optional<Rejection> use_first_sound(const Event& event, std::size_t index,
                                         std::span<const RecordMaker> sensors,
                                         const RecordSource& source, const RecordUse& use) {
    std::optional<Rejection> first;
    for (const RecordMaker& make : sensors) {
        const std::variant<Record, Rejection> made = make();
        const Record* record = std::get_if<Record>(&made);
        const std::optional<Rejection> fault =
            record != nullptr ? use(*record) : std::get<Rejection>(made);
        if (!fault) {
            if (sensors.size() > 1 && source.on_choice) {
                source.on_choice(index, std::get<Record>(made));
            }
            return std::nullopt;
        }
        first = first.value_or(*fault);
    }
    return first.value_or(Rejection{event.name, "no_record", "no sensor recorded it"});
}

void warn_of_turns(const Misorientation& found, Degrees known, std::string_view aside,
                   std::span<const Rejection> rejections, std::vector<std::string>& warnings) {
    // Paths and fabrics can imitate a smaller misorientation than this, in degrees.
    constexpr double notable_turn = 3;
    const auto [angle, sigma, events] = found;
    if (std::abs(angle.value()) > std::max(notable_turn, 3 * sigma.value())) {
        warnings.push_back(
            fmt::format("the sensor seems turned from its metadata{}; to correct that, measure "
                        "again with `misorientation = {:.1f}`",
                        aside, angle.value() + known.value()));
    }
    const auto turned = std::ranges::count_if(
        rejections, [](const Rejection& one) { return one.reason == "direction" && !one.period; });
    if (turned > std::max(2, events / 10)) {
        warnings.push_back(fmt::format(
            "{} events point far from the rest: the sensor may have been turned or rewired",
            turned));
    }
}

void require_setting(bool holds, std::string_view name, double value, std::string_view rule) {
    if (!holds) {
        throw InputError(fmt::format("{} is {:g}; it must be {}", name, value, rule));
    }
}

std::optional<Rejection> screen_place(const Event& event, Degrees arc, Interval distance,
                                      double max_depth) {
    if (arc.value() < distance.low || arc.value() > distance.high) {
        return Rejection{event.name, "distance",
                         fmt::format("{:.1f}° is outside {:g}° to {:g}°", arc.value(), distance.low,
                                     distance.high)};
    }
    if (event.depth > max_depth) {
        return Rejection{
            event.name, "depth",
            fmt::format("{:.0f} km is deeper than {:g} km", event.depth.value_or(0), max_depth)};
    }
    return std::nullopt;
}

}  // namespace anisopol::detail
