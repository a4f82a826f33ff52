#pragma once

#include <optional>
#include <string_view>

namespace anisopol::detail {

/// A date and time, UTC. With month 1, the day may be any day of the year.
struct Calendar {
    double year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0;
};

/// Seconds since 1970; nothing if a field is out of its range.
[[nodiscard]] std::optional<double> to_time(const Calendar& calendar);

/// With month 1 and the day of the year, unless `has_month`.
[[nodiscard]] Calendar to_calendar(double time, bool has_month);

/// Reads `2011-03-11T05:46:23.2Z` and its usual variants. Throws InputError, naming `what`.
[[nodiscard]] double parse_time(std::string_view text, std::string_view what);

}  // namespace anisopol::detail
