#include <fmt/format.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <csignal>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "support/command.hpp"
#include "support/console.hpp"
#include "support/memory.hpp"
#include "support/output_guard.hpp"

namespace anisopol::app {
namespace {

std::string overview(const std::vector<Command>& commands) {
    std::string text =
        "anisopol finds the elastic anisotropy beneath a station from surface waves.\n\n"
        "Usage: anisopol COMMAND [FLAGS]\n\n";
    for (const Command& command : commands) {
        text += fmt::format("  {:<12}{}\n", command.name, command.summary);
    }
    return text + "\nanisopol COMMAND --help describes each, with an example.\n";
}

bool is_help(const std::string& word) {
    return word == "--help" || word == "-h";
}

Exit run(const std::vector<std::string>& words) {
    const std::vector<Command> commands = all_commands();
    if (words.empty()) {
        fmt::print(stderr, "{}", overview(commands));
        return Exit::bad_input;
    }
    if (is_help(words[0]) || words[0] == "help" || words[0] == "--version") {
        print(words[0] == "--version" ? fmt::format("anisopol {}\n", version())
                                      : overview(commands));
        return Exit::done;
    }
    std::vector<std::string_view> names;
    names.reserve(commands.size());
    for (const Command& command : commands) {
        names.push_back(command.name);
    }
    const Command& command = commands[parse_choice(words[0], names, "command")];
    if (std::any_of(words.begin(), words.end(), is_help)) {
        print(help(command));
        return Exit::done;
    }
    const Arguments arguments = parse(command, {words.begin() + 1, words.end()});
    start_logging(arguments.has("quiet"));
    std::optional<tbb::global_control> limit;
    if (const std::optional<std::string> threads = arguments.get("threads")) {
        limit.emplace(tbb::global_control::max_allowed_parallelism,
                      parse_integer(*threads, "--threads", 1, 4096));
    }
    guard_outputs(command, arguments);
    return command.run(arguments);
}

Exit guarded(const std::vector<std::string>& words) {
    start_logging(false);
    try {
        return run(words);
    } catch (const InputError& error) {
        log_error(error.what());
        return Exit::bad_input;
    } catch (const std::bad_alloc&) {
        log_error(std::string(out_of_memory));
        return Exit::bad_input;
    } catch (const std::exception& error) {
        log_error(fmt::format("internal fault: {}", error.what()));
    }
    return Exit::internal_fault;
}

}  // namespace

std::vector<Command> all_commands() {
    return {forward_command(), kernels_command(),   simulate_command(),  synthesise_command(),
            inspect_command(), measure_command(),   splitting_command(), harmonics_command(),
            sample_command(),  invert_command(),    network_command(),   resolution_command(),
            recover_command(), medium_command(),    green_command(),     orbit_command(),
            figures_command(), completion_command()};
}

}  // namespace anisopol::app

int main(int count, char** words) {
    anisopol::app::tune_allocator();
    // A write past the limit of a file's size then fails, as on a full disk, and is cleared away.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(anisopol::app::guarded({words + 1, words + count}));
}
