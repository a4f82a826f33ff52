#include "text/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/seismograms.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace detail {
namespace {

constexpr double seconds_per_day = 86400;

/// Takes `Z`, `+01:00` or the like from the end of a time, and returns it in seconds.
double take_zone(std::string_view& text) {
    if (text.ends_with('Z')) {
        text.remove_suffix(1);
    }
    const std::size_t sign = text.find_last_of("+-");
    if (sign == std::string_view::npos || sign < text.find(':')) {
        return 0;
    }
    const std::string digits = simplified(text.substr(sign + 1));
    const double value = to_number(digits.size() == 2 ? digits + "00" : digits).value_or(NAN);
    const double seconds = 3600 * std::floor(value / 100) + 60 * std::fmod(value, 100);
    const double zone = text[sign] == '-' ? -seconds : seconds;
    text = text.substr(0, sign);
    return zone;
}

}  // namespace

std::optional<double> to_time(const Calendar& calendar) {
    const auto is_within = [](double value, double low, double high) {
        return value >= low && value <= high && value == std::floor(value);
    };
    const auto [year, month, day, hour, minute, second] = calendar;
    if (!is_within(year, 0, 9999) || !is_within(month, 1, 12) ||
        !is_within(day, 1, month == 1 ? 366 : 31) || !is_within(hour, 0, 24) ||
        !is_within(minute, 0, 59) || !(second >= 0 && second < 61)) {
        return std::nullopt;
    }
    const std::chrono::sys_days first =
        std::chrono::year(static_cast<int>(year)) / static_cast<int>(month) / 1;
    const auto days = static_cast<double>(first.time_since_epoch().count()) + day - 1;
    return days * seconds_per_day + hour * 3600 + minute * 60 + second;
}

Calendar to_calendar(double time, bool has_month) {
    const double days = std::floor(std::clamp(time, -6e10, 2.5e11) / seconds_per_day);
    const std::chrono::sys_days point{std::chrono::days(static_cast<int>(days))};
    const std::chrono::year_month_day date(point);
    const std::chrono::sys_days first =
        date.year() / (has_month ? date.month() : std::chrono::January) / 1;
    const double rest = std::clamp(time - days * seconds_per_day, 0.0, seconds_per_day);
    return {static_cast<double>(static_cast<int>(date.year())),
            has_month ? static_cast<double>(static_cast<unsigned>(date.month())) : 1,
            static_cast<double>((point - first).count() + 1),
            std::floor(rest / 3600),
            std::floor(std::fmod(rest, 3600) / 60),
            std::fmod(rest, 60)};
}

double parse_time(std::string_view text, std::string_view what) {
    std::string_view rest = trimmed(text);
    const double zone = take_zone(rest);
    std::vector<double> fields;
    for (const std::string_view word : split(rest, "-/T: ")) {
        fields.push_back(to_number(word).value_or(NAN));
    }
    const bool is_whole = fields.size() == 3 || fields.size() == 5 || fields.size() == 6;
    fields.resize(6);
    const std::optional<double> time =
        to_time({fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]});
    if (!time || !is_whole || fields[0] < 100 || fields[2] > 31 ||
        !(std::abs(zone) < seconds_per_day)) {
        throw InputError(fmt::format("{} is {}; it must be a time such as 2011-03-11T05:46:23",
                                     what, in_quotes(text)));
    }
    return *time - zone;
}

}  // namespace detail

std::string format_time(double time) {
    if (!std::isfinite(time)) {
        return {};
    }
    const double whole = std::floor(time + 5e-7);
    const detail::Calendar date = detail::to_calendar(whole, true);
    return fmt::format("{:04.0f}-{:02.0f}-{:02.0f}T{:02.0f}:{:02.0f}:{:09.6f}", date.year,
                       date.month, date.day, date.hour, date.minute,
                       date.second + std::max(0.0, time - whole));
}

}  // namespace anisopol
