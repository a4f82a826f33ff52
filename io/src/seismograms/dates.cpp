#include "seismograms/dates.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// The year, the day of the year, and as much of the time of day as is stated.
std::optional<double> ordinal_time(std::string_view text) {
    const std::vector<std::string_view> words = split(text, ",.:");
    if (words.size() < 2 || words.size() > 6 || (text[4] == '.' && words[1].size() != 3)) {
        return std::nullopt;
    }
    const auto field = [&](std::size_t i) {
        return i < words.size() ? to_number(words[i]).value_or(NAN) : 0;
    };
    const double fraction =
        words.size() == 6 ? to_number(fmt::format("0.{}", words[5])).value_or(NAN) : 0;
    Calendar date{field(0), 1, field(1), field(2), field(3), field(4) + fraction};
    if (date.hour == 24 && date.minute == 60) {  // a mark for the end of the day
        date.minute = date.second = 0;
    }
    // A year that stands for "no end" is often given 366 days.
    constexpr double far_future = 2100;
    return is_real_day(date) || date.year >= far_future ? to_time(date) : std::nullopt;
}

}  // namespace

bool is_real_day(const Calendar& date) {
    if (!to_time({date.year, date.month, date.day})) {
        return false;
    }
    const std::chrono::year year(static_cast<int>(date.year));
    return date.month == 1
               ? date.day <= (year.is_leap() ? 366 : 365)
               : (year / static_cast<int>(date.month) / static_cast<int>(date.day)).ok();
}

double parse_date(std::string_view text, std::string_view what) {
    text = trimmed(text);
    if (text.size() > 4 && (text[4] == ',' || text[4] == '.')) {
        if (const std::optional<double> time = ordinal_time(text)) {
            return *time;
        }
        throw InputError(
            fmt::format("{} is {}; it must be a time such as 2011-03-11T05:46:23, or "
                        "2011,070,05:46:23 with a day of that year",
                        what, in_quotes(text)));
    }
    const double time = parse_time(text, what);
    const std::vector<std::string_view> words = split(text, "-/TZ: ");
    const auto field = [&](std::size_t i) {
        return i < words.size() ? to_number(words[i]).value_or(0) : 0;
    };
    if (!is_real_day({field(0), field(1), field(2)})) {
        throw InputError(
            fmt::format("{} is {}; that month has no such day", what, in_quotes(text)));
    }
    if (field(3) == 24 && field(4) > 0) {
        throw InputError(fmt::format("{} is {}; a day ends at 24:00", what, in_quotes(text)));
    }
    return time;
}

}  // namespace anisopol::detail
