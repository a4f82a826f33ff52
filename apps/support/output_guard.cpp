#include "support/output_guard.hpp"

#include <fmt/format.h>

#include "anisopol/forward/error.hpp"

namespace anisopol::app {
namespace {

namespace fs = std::filesystem;

/// Devices and pipes may be shared, and folders have their own rules.
bool is_one_file(const fs::path& a, const fs::path& b) {
    std::error_code error;
    if (fs::exists(a, error)) {
        return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
    }
    const fs::path place = fs::weakly_canonical(fs::absolute(a, error), error);
    return !error && place == fs::weakly_canonical(fs::absolute(b, error), error);
}

}  // namespace

void guard_outputs(const Command& command, const Arguments& arguments) {
    std::vector<fs::path> inputs(arguments.positional.begin(), arguments.positional.end());
    std::vector<std::pair<std::string, fs::path>> outputs;
    for (const Flag& flag : command.flags) {
        for (const fs::path& file : arguments.paths(flag.name)) {
            if (flag.names_input()) {
                inputs.push_back(file);
            } else if (flag.names_file() && file != "-") {
                outputs.emplace_back(flag.name, file);
            }
        }
    }
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        const auto& [flag, file] = *output;
        for (const fs::path& input : inputs) {
            if (std::error_code ignored; fs::exists(input, ignored) && is_one_file(file, input)) {
                throw InputError(fmt::format(
                    "{}: is an input, and the result would replace it; choose another --{}",
                    file.string(), flag));
            }
        }
        for (auto other = outputs.begin(); other != output; ++other) {
            if (is_one_file(file, other->second)) {
                throw InputError(
                    fmt::format("--{} and --{} name the same file", flag, other->first));
            }
        }
    }
}

}  // namespace anisopol::app
