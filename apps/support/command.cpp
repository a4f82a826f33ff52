#include "support/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"

namespace anisopol::app {

bool Flag::names_input() const {
    constexpr std::array outputs{"out", "plot", "covariance", "coverage", "rejected"};
    return names_file() && std::ranges::count(outputs, name) == 0;
}

std::optional<std::string> Arguments::get(std::string_view flag) const {
    const auto found = flags.find(flag);
    return found == flags.end() || found->second.empty() ? std::nullopt
                                                         : std::optional(found->second.front());
}

std::string Arguments::require(std::string_view flag) const {
    const std::optional<std::string> value = get(flag);
    if (!value) {
        throw InputError(fmt::format("--{} is required; see --help", flag));
    }
    return *value;
}

double Arguments::number(std::string_view flag, double otherwise) const {
    const std::optional<std::string> value = get(flag);
    return value ? parse_number(*value, fmt::format("--{}", flag)) : otherwise;
}

std::optional<Interval> Arguments::range(std::string_view flag) const {
    std::optional<std::string> text = get(flag);
    if (!text) {
        return std::nullopt;
    }
    std::replace(text->begin(), text->end(), ':', ',');
    const std::vector<double> ends = parse_list(*text, fmt::format("--{}", flag));
    if (ends.size() != 2) {
        throw InputError(fmt::format("--{} needs two numbers, the least and the greatest", flag));
    }
    return Interval{ends[0], ends[1]};
}

std::vector<std::filesystem::path> Arguments::paths(std::string_view flag) const {
    const auto found = flags.find(flag);
    if (found == flags.end()) {
        return {};
    }
    return {found->second.begin(), found->second.end()};
}

std::uint64_t Arguments::seed() const {
    return parse_integer(get("seed").value_or("1"), "--seed", 0,
                         std::numeric_limits<std::int64_t>::max());
}

std::optional<int> Arguments::threads() const {
    const std::optional<std::string> count = get("threads");
    return count ? std::optional(static_cast<int>(parse_integer(*count, "--threads", 1, 4096)))
                 : std::nullopt;
}

Sensor Arguments::sensor() const {
    needs("tilt-direction", "tilt");
    const double tilt = number("tilt", 0);
    const Degrees toward(number("tilt-direction", 0));
    return {Degrees(number("misorientation", 0)), Degrees(tilt * toward.cos()),
            Degrees(tilt * toward.sin()), number("gain", 1)};
}

std::vector<Flag> with_sensor_flags(std::vector<Flag> flags) {
    flags.insert(flags.end(),
                 {{"misorientation", "DEGREES", "turn the sensor clockwise, unstated"},
                  {"tilt", "DEGREES", "lean the sensor"},
                  {"tilt-direction", "DEGREES", "toward this direction (default 0, north)"},
                  {"gain", "FACTOR", "of the sensor's vertical (default 1)"}});
    return flags;
}

void Arguments::exclude(std::string_view flag,
                        std::initializer_list<std::string_view> others) const {
    for (const std::string_view other : others) {
        if (has(flag) && has(other)) {
            throw InputError(fmt::format("--{} cannot be used with --{}", flag, other));
        }
    }
}

void Arguments::needs(std::string_view flag, std::string_view other) const {
    if (has(flag) && !has(other)) {
        throw InputError(fmt::format("--{} needs --{}", flag, other));
    }
}

void Arguments::note_unused(std::initializer_list<std::string_view> unused,
                            std::string_view reason) const {
    for (const std::string_view flag : unused) {
        if (has(flag)) {
            host.note(fmt::format("--{} is not used: {}", flag, reason));
        }
    }
}

Overwrite Arguments::overwrite() const {
    return has("force") ? Overwrite::yes : Overwrite::no;
}

void Arguments::write(const std::filesystem::path& file, std::string_view text) const {
    host.uninterrupted([&] { write_file(file, text, overwrite()); });
}

std::vector<Flag> all_flags(const Command& command) {
    std::vector<Flag> flags = command.flags;
    for (const Flag& common : std::initializer_list<Flag>{
             {"force", "", "replace an earlier result", Flag::Takes::nothing},
             {"threads", "N", "use at most this many (default: all cores)"},
             {"seed", "N", "of the random numbers (default 1)"},
             {"quiet", "", "print only tables, warnings and errors", Flag::Takes::nothing},
             {"help", "", "print this text", Flag::Takes::nothing}}) {
        if (std::none_of(flags.begin(), flags.end(),
                         [&](const Flag& flag) { return flag.name == common.name; })) {
            flags.push_back(common);
        }
    }
    return flags;
}

}  // namespace anisopol::app
