#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/inverse/measure.hpp"
#include "anisopol/inverse/sensor.hpp"
#include "support/host.hpp"

namespace anisopol::app {

enum class Exit { done = 0, internal_fault = 1, bad_input = 2, not_converged = 3 };

struct Flag {
    enum class Takes { nothing, one, optional, many };

    std::string name;
    std::string placeholder;  ///< Empty for a switch.
    std::string help;
    Takes takes = Takes::one;

    [[nodiscard]] bool names_file() const {
        return placeholder.starts_with("FILE") || placeholder == "MODEL";
    }
    /// A file that is read, and not written.
    [[nodiscard]] bool names_input() const;
};

/// One call of a command. Values are text: the library's parsers say what is wrong with them.
struct Arguments {
    Host& host;
    std::vector<std::string> positional = {};
    std::map<std::string, std::vector<std::string>, std::less<>> flags = {};

    [[nodiscard]] bool has(std::string_view flag) const { return flags.contains(flag); }
    [[nodiscard]] std::optional<std::string> get(std::string_view flag) const;
    /// Throws InputError if the flag is missing.
    [[nodiscard]] std::string require(std::string_view flag) const;
    [[nodiscard]] double number(std::string_view flag, double otherwise) const;
    /// Two numbers, joined by a comma or a colon.
    [[nodiscard]] std::optional<Interval> range(std::string_view flag) const;
    [[nodiscard]] std::vector<std::filesystem::path> paths(std::string_view flag) const;
    [[nodiscard]] std::uint64_t seed() const;
    [[nodiscard]] std::optional<int> threads() const;
    /// From the flags that `with_sensor_flags` adds.
    [[nodiscard]] Sensor sensor() const;
    /// Throws InputError if `flag` is given together with any of the others.
    void exclude(std::string_view flag, std::initializer_list<std::string_view> others) const;
    /// Throws InputError if `flag` is given without `other`.
    void needs(std::string_view flag, std::string_view other) const;
    /// Notes each of these flags that is given.
    void note_unused(std::initializer_list<std::string_view> unused, std::string_view reason) const;

    /// From `--force`.
    [[nodiscard]] Overwrite overwrite() const;
    /// Writes a whole file, as `--force` allows, without being interrupted.
    void write(const std::filesystem::path& file, std::string_view text) const;
};

[[nodiscard]] std::vector<Flag> with_sensor_flags(std::vector<Flag> flags);

struct Command {
    std::string_view name;
    std::string_view usage;
    std::string_view summary;
    std::string_view example;
    std::size_t least_positional, most_positional;
    std::vector<Flag> flags;  ///< Those that every command has are added.
    Exit (*run)(const Arguments&);
    /// Flags of a kindred command, which this one accepts but neither uses nor lists.
    std::vector<Flag> unlisted = {};
};

/// Its own, and those that every command has.
[[nodiscard]] std::vector<Flag> all_flags(const Command& command);

/// In the order of the overview.
[[nodiscard]] std::vector<Command> all_commands();

[[nodiscard]] Command forward_command();
[[nodiscard]] Command kernels_command();
[[nodiscard]] Command simulate_command();
[[nodiscard]] Command synthesise_command();
[[nodiscard]] Command inspect_command();
[[nodiscard]] Command measure_command();
[[nodiscard]] Command splitting_command();
[[nodiscard]] Command harmonics_command();
[[nodiscard]] Command sample_command();
[[nodiscard]] Command invert_command();
[[nodiscard]] Command network_command();
[[nodiscard]] Command resolution_command();
[[nodiscard]] Command recover_command();
[[nodiscard]] Command figures_command();
[[nodiscard]] Command medium_command();
[[nodiscard]] Command green_command();
[[nodiscard]] Command orbit_command();
[[nodiscard]] Command completion_command();

}  // namespace anisopol::app
