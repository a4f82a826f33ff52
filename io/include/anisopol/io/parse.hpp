#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/settings.hpp"

// The values of flags and of run-file keys. Each function throws InputError for text that it cannot
// use, suggesting a name where one is near; `what` names the value in that message.

namespace anisopol {

/// A finite number. Fortran's `D` may mark the exponent.
[[nodiscard]] double parse_number(std::string_view text, std::string_view what);

[[nodiscard]] std::int64_t parse_integer(std::string_view text, std::string_view what,
                                         std::int64_t least, std::int64_t most);

/// Numbers, `start:stop:step` ranges and `log:first:last:count` ranges, joined by commas.
/// At most 100,000 values.
[[nodiscard]] std::vector<double> parse_list(std::string_view text, std::string_view what);

/// A list of positive periods in s.
[[nodiscard]] std::vector<double> parse_periods(std::string_view text);
[[nodiscard]] std::vector<Azimuth> parse_azimuths(std::string_view text);
[[nodiscard]] std::vector<int> parse_modes(std::string_view text);

/// Split at commas and spaces.
[[nodiscard]] std::vector<std::string> parse_names(std::string_view text);

/// Which of the names the text is, whatever its case and punctuation.
[[nodiscard]] std::size_t parse_choice(std::string_view text,
                                       std::span<const std::string_view> names,
                                       std::string_view what);

/// `; did you mean "x"?`, or nothing if no name is near.
[[nodiscard]] std::string suggestion(std::string_view text,
                                     std::span<const std::string_view> names);

[[nodiscard]] Observable parse_observable(std::string_view text);
/// Also takes `all`, `velocity` (phase and group) and `polarization`.
[[nodiscard]] std::vector<Observable> parse_observables(std::string_view text);
/// Also takes `hexagonal`.
[[nodiscard]] std::vector<Parameter> parse_parameters(std::string_view text);
/// `B=1.25*G`, or `vp=vs`.
[[nodiscard]] Tie parse_tie(std::string_view text);
[[nodiscard]] Theory parse_theory(std::string_view text);
[[nodiscard]] Earth parse_earth(std::string_view text);

/// Every observable of every mode at every period, with the period varying fastest.
[[nodiscard]] std::vector<Series> all_series(std::span<const Observable> observables,
                                             std::span<const int> modes,
                                             std::span<const double> periods);

}  // namespace anisopol
