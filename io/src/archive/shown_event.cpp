#include "archive/shown_event.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "anisopol/forward/error.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// The one with the most measurements, and of those the one with the smallest errors.
const Event& best_measured(std::span<const Event> events, std::span<const Measurement> measured) {
    std::map<std::string_view, std::pair<int, double>> merits;
    for (const Measurement& one : measured) {
        merits[one.event].first += 1;
        merits[one.event].second -= one.sigma.value_or(0);
    }
    return *std::ranges::max_element(events, {},
                                     [&](const Event& one) { return merits[one.name]; });
}

/// At most six, with the shortest and the longest among them.
std::vector<double> shown_periods(std::vector<double> periods) {
    constexpr std::size_t most = 6;
    std::ranges::sort(periods);
    if (periods.size() <= most) {
        return periods;
    }
    std::vector<double> picked;
    for (std::size_t i = 0; i < most; ++i) {
        picked.push_back(periods[i * (periods.size() - 1) / (most - 1)]);
    }
    return picked;
}

}  // namespace

void check_shown_event(const SeismogramFiles& files, std::span<const Event> events) {
    const std::string name = files.shown_event.value_or("");
    if (!name.empty() && !events.empty() && std::ranges::count(events, name, &Event::name) == 0) {
        throw InputError(fmt::format("there is no event {} to show; the first is named {}",
                                     in_quotes(name), in_quotes(events.front().name)));
    }
}

std::optional<ShownEvent> show_event(const SeismogramFiles& files, std::span<const Event> events,
                                     const RecordBuilder& builder,
                                     const StationMeasurements& result) {
    if (!files.shown_event || events.empty()) {
        return std::nullopt;
    }
    ShownEvent shown{files.shown_event->empty()
                         ? best_measured(events, result.measurements)
                         : *std::ranges::find(events, *files.shown_event, &Event::name)};
    const MeasureSettings& settings = result.settings;
    const Event& event = shown.event;
    NoteCounter already_made;
    for (const RecordBuilder::Candidate& candidate : builder.candidates(
             event, useful_times(event, builder.metadata().station_at(event.time), settings))) {
        const std::variant<Record, Rejection> built = candidate(already_made);
        if (const Record* record = std::get_if<Record>(&built)) {
            shown.trains = fit_trains(*record, settings, shown_periods(settings.periods));
        }
        if (shown.trains) {
            break;
        }
    }
    return shown;
}

}  // namespace anisopol::detail
