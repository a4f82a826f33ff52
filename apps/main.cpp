#include <fmt/format.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <csignal>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "support/command.hpp"
#include "support/output_guard.hpp"
#include "terminal/command_line.hpp"
#include "terminal/memory.hpp"
#include "terminal/terminal.hpp"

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

Exit run(const std::vector<std::string>& words, Terminal& terminal) {
    const std::vector<Command> commands = all_commands();
    if (words.empty()) {
        fmt::print(stderr, "{}", overview(commands));
        return Exit::bad_input;
    }
    if (is_help(words[0]) || words[0] == "help" || words[0] == "--version") {
        terminal.print(words[0] == "--version" ? fmt::format("anisopol {}\n", version())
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
        terminal.print(help(command));
        return Exit::done;
    }
    const Arguments arguments = parse(command, {words.begin() + 1, words.end()}, terminal);
    if (arguments.has("quiet")) {
        terminal.be_quiet();
    }
    std::optional<tbb::global_control> limit;
    if (const std::optional<int> threads = arguments.threads()) {
        limit.emplace(tbb::global_control::max_allowed_parallelism, *threads);
    }
    guard_outputs(command, arguments);
    return command.run(arguments);
}

Exit guarded(const std::vector<std::string>& words) {
    Terminal terminal;
    try {
        return run(words, terminal);
    } catch (const InputError& error) {
        terminal.log(Host::Level::error, error.what());
        return Exit::bad_input;
    } catch (const std::bad_alloc&) {
        terminal.log(Host::Level::error, std::string(out_of_memory));
        return Exit::bad_input;
    } catch (const std::exception& error) {
        terminal.log(Host::Level::error, fmt::format("internal fault: {}", error.what()));
    }
    return Exit::internal_fault;
}

}  // namespace

}  // namespace anisopol::app

int main(int count, char** words) {
    anisopol::app::tune_allocator();
    // A write past the limit of a file's size then fails, as on a full disk, and is cleared away.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(anisopol::app::guarded({words + 1, words + count}));
}
