#include "anisopol/io/parse.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "anisopol/forward/error.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

using namespace detail;

constexpr double longest_list = 100'000;

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
    std::vector<std::vector<std::size_t>> cost(a.size() + 1,
                                               std::vector<std::size_t>(b.size() + 1));
    std::iota(cost[0].begin(), cost[0].end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        cost[i][0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                   cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a.size()][b.size()];
}

/// To the twelve digits that were meant, so that 0.1 + 0.2 is 0.3.
double tidied(double value) {
    return to_number(fmt::format("{:.12g}", value)).value_or(value);
}

void append_range(std::vector<double>& values, std::string_view text, std::string_view what) {
    const std::vector<std::string_view> parts = split(text, ":", true);
    const auto refuse = [&](std::string_view rule) {
        throw InputError(fmt::format("{} has {}; {}", what, in_quotes(text), rule));
    };
    const bool is_log = parts.size() == 4 && simplified(parts[0]) == "log";
    if (!is_log && parts.size() != 3) {
        refuse("a range is start:stop:step or log:first:last:count");
    }
    const double first = parse_number(parts[parts.size() - 3], what);
    const double last = parse_number(parts[parts.size() - 2], what);
    const double third = parse_number(parts.back(), what);
    if (is_log && !(first > 0 && last > 0 && third >= 2 && third == std::floor(third))) {
        refuse("its ends must be positive, and its count a whole number of at least 2");
    }
    if (!is_log && (third == 0 || (last - first) / third < 0)) {
        refuse("its step must lead from the start to the stop");
    }
    const double count = is_log ? third : std::floor((last - first) / third + 1e-9) + 1;
    if (count + static_cast<double>(values.size()) > longest_list) {
        refuse("a list may hold at most 100000 values");
    }
    for (int i = 0; i < static_cast<int>(count); ++i) {
        values.push_back(
            tidied(is_log ? first * std::pow(last / first, i / (count - 1)) : first + i * third));
    }
}

template <class Values>
std::vector<std::string_view> names_of(const Values& values) {
    std::vector<std::string_view> names;
    names.reserve(values.size());
    for (const auto value : values) {
        names.push_back(name(value));
    }
    return names;
}

template <class Value>
void add_once(std::vector<Value>& values, Value value) {
    if (std::find(values.begin(), values.end(), value) == values.end()) {
        values.push_back(value);
    }
}

std::vector<std::string> some_names(std::string_view text, std::string_view what) {
    std::vector<std::string> names = parse_names(text);
    if (names.empty()) {
        throw InputError(fmt::format("the list of {} is empty", what));
    }
    return names;
}

}  // namespace

double parse_number(std::string_view text, std::string_view what) {
    const std::optional<double> number = to_number(text);
    if (!number) {
        throw InputError(fmt::format("{} is {}; it must be a number", what, in_quotes(text)));
    }
    return *number;
}

std::int64_t parse_integer(std::string_view text, std::string_view what, std::int64_t least,
                           std::int64_t most) {
    text = trimmed(text);
    std::int64_t value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    bool is_whole = error == std::errc() && stop == text.data() + text.size();
    if (const std::optional<double> number = to_number(text);
        !is_whole && number && std::abs(*number) < 1e15 && *number == std::floor(*number)) {
        value = static_cast<std::int64_t>(*number);
        is_whole = true;
    }
    if (!is_whole || value < least || value > most) {
        throw InputError(fmt::format("{} is {}; it must be a whole number from {} to {}", what,
                                     in_quotes(text), least, most));
    }
    return value;
}

std::vector<double> parse_list(std::string_view text, std::string_view what) {
    std::vector<double> values;
    for (const std::string_view item : split(text, ",", true)) {
        if (static_cast<double>(values.size()) == longest_list) {
            throw InputError(fmt::format("{} has more than the limit of 100000 values", what));
        }
        if (item.find(':') != std::string_view::npos) {
            append_range(values, item, what);
        } else if (const std::optional<double> number = to_number(item)) {
            values.push_back(*number);
        } else {
            throw InputError(
                fmt::format("{} has {}; a list is like 10,20,40 or 0:350:10 or log:5:150:40", what,
                            in_quotes(item)));
        }
    }
    return values;
}

std::vector<double> parse_periods(std::string_view text) {
    std::vector<double> periods = parse_list(text, "periods");
    for (const double period : periods) {
        if (period <= 0) {
            throw InputError(
                fmt::format("periods has {}; each must be a positive number of seconds", period));
        }
    }
    return periods;
}

std::vector<Azimuth> parse_azimuths(std::string_view text) {
    std::vector<Azimuth> azimuths;
    for (const double angle : parse_list(text, "azimuths")) {
        azimuths.emplace_back(Degrees(angle));
    }
    return azimuths;
}

std::vector<int> parse_modes(std::string_view text) {
    std::vector<int> modes;
    for (const double mode : parse_list(text, "mode")) {
        modes.push_back(static_cast<int>(parse_integer(fmt::to_string(mode), "mode", 0, 10'000)));
    }
    return modes;
}

std::vector<std::string> parse_names(std::string_view text) {
    const std::vector<std::string_view> pieces = split(text, ", \t");
    return {pieces.begin(), pieces.end()};
}

std::string suggestion(std::string_view text, std::span<const std::string_view> names) {
    const std::string given = simplified(text.substr(0, 64));
    std::string_view nearest;
    std::size_t least = given.size() < 3 ? 0 : 2 + given.size() / 6;
    for (const std::string_view candidate : names) {
        const std::string plain = simplified(candidate);
        const bool is_start = given.size() >= 4 && plain.starts_with(given);
        if (const std::size_t distance = is_start ? 1 : edit_distance(given, plain);
            distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest.empty() ? "" : fmt::format("; did you mean \"{}\"?", nearest);
}

std::size_t parse_choice(std::string_view text, std::span<const std::string_view> names,
                         std::string_view what) {
    auto found = std::find(names.begin(), names.end(), text);
    if (found == names.end()) {
        found = std::find_if(names.begin(), names.end(), [&](std::string_view candidate) {
            return simplified(candidate) == simplified(text);
        });
    }
    if (found == names.end()) {
        const std::string hint = suggestion(text, names);
        throw InputError(fmt::format(
            "unknown {} {}{}", what, in_quotes(text),
            hint.empty() ? fmt::format("; it must be one of {}", fmt::join(names, ", ")) : hint));
    }
    return found - names.begin();
}

Observable parse_observable(std::string_view text) {
    static const std::vector<Observable> known = [] {
        std::vector<Observable> all(all_observables.begin(), all_observables.end());
        all.push_back(Observable::sks_splitting_intensity);
        return all;
    }();
    static const std::vector<std::string_view> names = names_of(known);
    return known.at(parse_choice(text, names, "observable"));
}

std::vector<Observable> parse_observables(std::string_view text) {
    std::vector<Observable> observables;
    for (const std::string& word : some_names(text, "observables")) {
        const std::string plain = simplified(word);
        if (plain != "all" && plain != "velocity" && plain != "polarization") {
            add_once(observables, parse_observable(word));
            continue;
        }
        for (const Observable observable : all_observables) {
            if (plain == "all" || (plain == "polarization") == ratio_of(observable).has_value()) {
                add_once(observables, observable);
            }
        }
    }
    return observables;
}

std::vector<Parameter> parse_parameters(std::string_view text) {
    std::vector<std::string_view> names = names_of(all_parameters);
    names.emplace_back("hexagonal");
    std::vector<Parameter> parameters;
    for (const std::string& word : some_names(text, "parameters")) {
        const std::size_t choice = parse_choice(word, names, "parameter");
        for (std::size_t i = 0; i < all_parameters.size(); ++i) {
            if (i == choice ||
                (choice == all_parameters.size() && is_hexagonal(all_parameters[i]))) {
                add_once(parameters, all_parameters[i]);
            }
        }
    }
    return parameters;
}

Tie parse_tie(std::string_view text) {
    const std::vector<std::string_view> sides = split(text, "=", true);
    std::vector<std::string_view> terms = split(sides.back(), "*", true);
    if (sides.size() != 2 || terms.size() > 2) {
        throw InputError(fmt::format("the tie is {}; it must be like B=1.25*G", in_quotes(text)));
    }
    if (terms.size() == 1) {
        terms.insert(terms.begin(), "1");
    } else if (to_number(terms[1])) {
        std::swap(terms[0], terms[1]);
    }
    // A sign on the name would be lost with the rest of its punctuation.
    const double sign = terms[1].starts_with('-') ? -1 : 1;
    if (std::any_of(terms[1].begin(), terms[1].end(),
                    [](char c) { return c >= '0' && c <= '9'; })) {
        throw InputError(fmt::format("the tie is {}; it must be like B=1.25*G", in_quotes(text)));
    }
    const std::vector<std::string_view> names = names_of(all_parameters);
    return {all_parameters.at(parse_choice(sides[0], names, "parameter")),
            sign * parse_number(terms[0], "the factor of a tie"),
            all_parameters.at(parse_choice(terms[1], names, "parameter"))};
}

Theory parse_theory(std::string_view text) {
    return all_theories.at(parse_choice(text, names_of(all_theories), "theory"));
}

Earth parse_earth(std::string_view text) {
    constexpr std::array<std::string_view, 2> names{"flat", "spherical"};
    return parse_choice(text, names, "earth") == 0 ? Earth::flat : Earth::spherical;
}

std::vector<Series> all_series(std::span<const Observable> observables, std::span<const int> modes,
                               std::span<const double> periods) {
    if (observables.size() * modes.size() * periods.size() > 2'000'000) {
        throw InputError("the observables, modes and periods make over 2 million combinations");
    }
    std::vector<Series> series;
    for (const Observable observable : observables) {
        for (const int mode : modes) {
            for (const double period : periods) {
                series.push_back({observable, mode, period});
            }
        }
    }
    return series;
}

}  // namespace anisopol
