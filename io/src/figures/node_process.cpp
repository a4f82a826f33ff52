#include "figures/node_process.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <vector>

#include "anisopol/forward/error.hpp"
#include "text/output_file.hpp"
#include "text/strings.hpp"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

namespace anisopol::detail {
namespace {

/// The oldest release that has all that the scripts and Vega use.
constexpr int oldest_node = 18;

constexpr std::string_view how_to_get_node =
    "install the package nodejs, of Debian or of conda-forge, or name the program as `node = "
    "PATH`. "
    "Without it, each figure can still be saved from its page in a browser";

/// A file without a name. Unlike a pipe, it takes any amount without a reader at the other end.
class ChildStream {
public:
    explicit ChildStream(std::string_view text = {}) : file_(std::tmpfile()) {
        if (!file_ ||
            (!text.empty() && std::fwrite(text.data(), text.size(), 1, file_.get()) != 1) ||
            std::fflush(file_.get()) != 0 || lseek(descriptor(), 0, SEEK_SET) != 0) {
            cannot_write("a temporary file", last_error());
        }
    }

    [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

    [[nodiscard]] std::string text() const {
        std::string all;
        std::array<char, 1 << 16> piece{};
        for (;;) {
            const ssize_t count =
                pread(descriptor(), piece.data(), piece.size(), static_cast<off_t>(all.size()));
            if (count <= 0) {
                return all;
            }
            all.append(piece.data(), static_cast<std::size_t>(count));
        }
    }

private:
    struct Closer {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };
    std::unique_ptr<std::FILE, Closer> file_;
};

struct ChildOutcome {
    int start_error = 0;  ///< An `errno`, if it could not be started.
    bool succeeded = false;
    std::string out = {}, err = {};
};

/// No shell takes part, so the words need no quoting.
ChildOutcome run_child(std::string program, std::string argument, std::string_view input) {
    const std::array streams{ChildStream(input), ChildStream(), ChildStream()};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int number = 0; const ChildStream& stream : streams) {
        posix_spawn_file_actions_adddup2(&actions, stream.descriptor(), number++);
    }
    const std::array<char*, 3> words{program.data(), argument.data(), nullptr};
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, program.c_str(), &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        return {error};
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return {0, WIFEXITED(status) && WEXITSTATUS(status) == 0, streams[1].text(), streams[2].text()};
}

/// Throws InputError unless `printed`, such as `v20.11.1`, is the version of a Node.js new enough.
void check_node_version(const std::string& program, std::string_view printed) {
    const std::optional<double> major = printed.starts_with('v')
                                            ? to_number(printed.substr(1, printed.find('.') - 1))
                                            : std::nullopt;
    if (major.value_or(0) < oldest_node) {
        throw InputError(fmt::format(
            "{}: gives its version as {}, but SVG files need Node.js {} or later; {}", program,
            in_quotes(printed.substr(0, printed.find('\n'))), oldest_node, how_to_get_node));
    }
}

std::string find_node(const std::filesystem::path& program) {
    const std::vector<std::string> names = program.empty()
                                               ? std::vector<std::string>{"node", "nodejs"}
                                               : std::vector{program.string()};
    int error = 0;
    for (const std::string& name : names) {
        const ChildOutcome outcome = run_child(name, "-v", "");
        error = outcome.start_error;
        if (error == 0) {
            check_node_version(name, outcome.out);
            return name;
        }
    }
    throw InputError(fmt::format("SVG files need Node.js {} or later, and {}; {}", oldest_node,
                                 program.empty()
                                     ? "it is not on the PATH"
                                     : fmt::format("{} cannot be run ({})", program.string(),
                                                   std::generic_category().message(error)),
                                 how_to_get_node));
}

}  // namespace

std::string run_in_node(const std::filesystem::path& program, std::string_view script) {
    const std::string name = find_node(program);
    ChildOutcome outcome = run_child(name, "-", script);
    if (!outcome.succeeded) {
        // Node.js quotes the line at fault first, which in Vega is many pages long.
        constexpr std::size_t shown = 600;
        const std::string_view said = trimmed(outcome.err);
        throw InputError(fmt::format("{}: stopped before the figures were drawn{}{}", name,
                                     said.empty() ? "" : ", and said: ",
                                     said.substr(said.size() - std::min(said.size(), shown))));
    }
    return std::move(outcome.out);
}

}  // namespace anisopol::detail
