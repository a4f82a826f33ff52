#include "measure/station_changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "measure/misorientation.hpp"
#include "numerics/statistics.hpp"

namespace anisopol::detail {
namespace {

struct Step {
    std::size_t place = 0;  ///< Of the first value after it.
    double size = 0;
};

/// The likeliest step in the level of a sequence, if chance cannot explain it. The values' ranks
/// locate it (Pettitt 1979), so that no stray value matters.
std::optional<Step> step_in(const std::vector<double>& values) {
    constexpr std::size_t least_side = 4;
    if (values.size() < 2 * least_side) {
        return std::nullopt;
    }
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    const auto count = static_cast<double>(values.size());
    Step step;
    double sum = 0, most = 0;
    for (std::size_t i = 1; i + least_side <= values.size(); ++i) {
        const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), values[i - 1]);
        sum += static_cast<double>((first - sorted.begin()) + (last - sorted.begin())) - count;
        const auto side = static_cast<double>(i);
        if (const double score = sum * sum / (side * (count - side));
            i >= least_side && score >= most) {
            most = score;
            step.place = i;
        }
    }
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(step.place);
    const double before = median_of({values.begin(), middle});
    step.size = median_of({middle, values.end()}) - before;
    // Ranks cannot tell the edge of a side from the other side. Distances from the levels can.
    double gain = 0, best = -HUGE_VAL;
    for (std::size_t i = 1; i + 2 <= values.size(); ++i) {
        gain += std::abs(values[i - 1] - before - step.size) - std::abs(values[i - 1] - before);
        if (gain > best) {
            best = gain;
            step.place = i;
        }
    }
    std::vector<double> misses;
    for (std::size_t i = 0; i < values.size(); ++i) {
        misses.push_back(std::abs(values[i] - before - (i < step.place ? 0 : step.size)));
    }
    // A sequence of aftershocks shares its path, so the step must also exceed the scatter itself.
    const double scatter = deviations_per_mad * median_of(misses);
    const auto side = static_cast<double>(std::min(step.place, values.size() - step.place));
    const bool is_clear = std::abs(step.size) > scatter * std::max(1.5, 8 / std::sqrt(side));
    return is_clear ? std::optional(step) : std::nullopt;
}

std::string date_of(double time) {
    const std::chrono::year_month_day day(
        std::chrono::sys_days(std::chrono::days(static_cast<int>(std::floor(time / 86400)))));
    return fmt::format("{}-{:02}-{:02}", static_cast<int>(day.year()),
                       static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
}

/// A value for some of a station's events.
struct EventSequence {
    std::vector<double> values, times;

    void add(double value, const Event& event) {
        values.push_back(value);
        times.push_back(event.time);
    }
    [[nodiscard]] std::string when(const Step& step) const {
        return fmt::format("between {} and {}", date_of(times[step.place - 1]),
                           date_of(times[step.place]));
    }
};

}  // namespace

void warn_of_changes(std::span<const MeasuredEvent> events, std::span<const Event> times,
                     std::vector<std::string>& warnings) {
    const std::map<Series, double> medians = series_medians(events, false, 1);
    EventSequence gains, turns;
    std::vector<Misorientation> all;
    for (std::size_t i = 0; i < events.size(); ++i) {
        std::vector<double> own;
        for (const Measurement& one : events[i].measurements) {
            if (is_regular_hv(one.series) && one.value * medians.at(one.series) != 0) {
                own.push_back(std::log(std::abs(one.value / medians.at(one.series))));
            }
        }
        if (!own.empty()) {
            gains.add(median_of(own), times[i]);
        }
        if (const std::optional<Misorientation>& turn = events[i].misorientation) {
            all.push_back(*turn);
            turns.add(turn->angle.value(), times[i]);
        }
    }
    // The cut of the circle lies 135° from the consensus, away from the usual mistakes.
    const double centre = consensus(all).value_or(Misorientation{}).angle.value() + 45;
    for (double& angle : turns.values) {
        angle = std::remainder(angle - centre, 360);
    }
    constexpr double notable_turn = 5;
    constexpr double notable_gain = 0.1;
    const Step turn = step_in(turns.values).value_or(Step{});
    if (std::abs(turn.size) > notable_turn) {
        warnings.push_back(fmt::format(
            "the sensor's orientation seems to change by {:.0f}° {}; give the metadata an epoch "
            "for each side",
            std::remainder(turn.size, 360), turns.when(turn)));
    }
    // A large turn changes H/V by its cosine.
    const Step gain = step_in(gains.values).value_or(Step{});
    if (std::abs(gain.size) > notable_gain && std::abs(turn.size) < largest_turn / 2) {
        warnings.push_back(fmt::format(
            "H/V changes by a factor of {:.2g} {}, so the gain of a channel seems to change; give "
            "the metadata an epoch for each side",
            std::exp(gain.size), gains.when(gain)));
    }
}

}  // namespace anisopol::detail
