#pragma once

#include <string>
#include <string_view>

#include "anisopol/inverse/settings.hpp"
#include "anisopol/io/results.hpp"
#include "support/command.hpp"

namespace anisopol::app {

// Logs and progress go to standard error, with the settings that they name spelled as flags.

void start_logging(bool is_quiet);
void log_note(const std::string& text);
void log_warning(const std::string& text);
void log_error(const std::string& text);

/// Notes each of the flags that is given.
void note_unused(const Arguments& arguments, std::initializer_list<std::string_view> flags,
                 std::string_view reason);

/// The options, made to log what a reader notes or warns of.
[[nodiscard]] ReadOptions logged(ReadOptions options = {});

/// To standard output. Throws InputError if that cannot be written.
void print(std::string_view text);

[[nodiscard]] Overwrite overwrite(const Arguments& arguments);

/// A table's destination: the file that a flag names, or else standard output.
class TableOutput {
public:
    /// Checks the file at once, before the work that would fill it.
    explicit TableOutput(const Arguments& arguments, std::string_view flag = "out");
    void write(std::string_view text) const;

private:
    std::optional<std::string> file_;
    Overwrite overwrite_;
};

/// A line that counts steps, on a terminal only, and is wiped at the end.
class ProgressLine {
public:
    explicit ProgressLine(const Arguments& arguments);
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    [[nodiscard]] ProgressCallback callback() const;
    /// Makes way for a message.
    void wipe() const;

private:
    bool is_shown_;
};

/// Holds back Ctrl-C and termination until the end of its scope, so that a write is finished.
/// Several threads may each have one, and the signal then waits for the last.
class Uninterrupted {
public:
    Uninterrupted();
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;
    ~Uninterrupted();
};

}  // namespace anisopol::app
