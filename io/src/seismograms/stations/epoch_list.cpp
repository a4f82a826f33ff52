#include "seismograms/stations/epoch_list.hpp"

#include <fmt/format.h>

#include <cmath>

#include "seismograms/dates.hpp"
#include "seismograms/metadata_text.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

// Each is some hundreds of MB in memory, and several times what the largest networks need.
constexpr std::size_t most_epochs = 500'000;
constexpr std::size_t most_response_numbers = 20'000'000;

void set_dates(ChannelEpoch& epoch, std::string_view start, std::string_view end) {
    const auto is_open = [](std::string_view text) {
        return text.find_first_of("0123456789") == std::string_view::npos;
    };
    epoch.start = is_open(start) ? epoch.start : parse_date(start, "the start");
    epoch.end = is_open(end) ? epoch.end : parse_date(end, "the end");
    if (epoch.end < epoch.start) {
        throw InputError(
            fmt::format("the end, {}, is before the start, {}", in_quotes(end), in_quotes(start)));
    }
}

std::optional<Orientation> stated_orientation(std::string_view azimuth, std::string_view dip) {
    const std::optional<double> down = parse_optional(dip, "dip");
    if (down && std::abs(*down) > 90) {
        throw InputError(fmt::format("dip is {:g}; it must be from -90 (up) to 90", *down));
    }
    if (down && std::abs(*down) == 90) {  // The azimuth then has no meaning.
        const double across = to_number(azimuth).value_or(0);
        return Orientation{Degrees(std::abs(across) > 360 ? 0 : across), Degrees(*down)};
    }
    const std::optional<double> across = parse_optional(azimuth, "azimuth");
    if (across && std::abs(*across) > 360) {
        throw InputError(fmt::format("azimuth is {:g}; it must be from 0 to 360", *across));
    }
    if (!down || !across) {
        return std::nullopt;
    }
    return Orientation{Degrees(*across), Degrees(*down)};
}

}  // namespace

void EpochList::add(std::size_t place, const StatedEpoch& stated) {
    if (epochs_.size() == most_epochs) {
        throw LimitError(log_.located(
            place, fmt::format("there are more than the limit of {} epochs", most_epochs)));
    }
    ChannelEpoch epoch{stated.code};
    const std::string name = epoch.code.channel.empty()
                                 ? fmt::format("{}.{}", epoch.code.network, epoch.code.station)
                                 : describe(epoch.code);
    const auto read_dates = [&] { set_dates(epoch, stated.start, stated.end); };
    if (!log_.attempt(place, "this epoch of " + name + " is passed over", read_dates).empty()) {
        return;
    }
    if (!trimmed(stated.latitude).empty() || !trimmed(stated.longitude).empty()) {
        log_.attempt(place, name + " is kept without its coordinates",
                     [&] { epoch.location = parse_location(stated.latitude, stated.longitude); });
    }
    epoch.orientation_fault = log_.attempt(place, name + " is kept without its orientation", [&] {
        epoch.orientation = stated_orientation(stated.azimuth, stated.dip);
    });
    if (stated.read_response) {
        StatedResponse response;
        epoch.response_fault = log_.attempt(place, name + " is kept without its response", [&] {
            stated.read_response(response);
            epoch.response =
                combined(response, [&](const std::string& text) { log_.note(place, text); });
        });
        epoch.units = response.units();
    }
    epochs_.push_back(std::move(epoch));
}

void EpochList::count(const ResponseStage& stage) {
    numbers_ += stage.size();
    if (numbers_ > most_response_numbers) {
        throw LimitError(fmt::format(
            "the responses hold more than the limit of {} million poles, zeros and rows",
            most_response_numbers / 1'000'000));
    }
}

std::vector<ChannelEpoch> EpochList::finish() && {
    log_.finish(epochs_.size(), "stations");
    return std::move(epochs_);
}

std::string plain_code(std::string_view text) {
    text = trimmed(text);
    return std::string(text == "--" || text == "??" ? "" : text);
}

}  // namespace anisopol::detail
