#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/io/held.hpp"
#include "anisopol/io/network.hpp"

namespace anisopol::app {

/// Whoever runs a command: the program's terminal, or Python. Everything that a command says goes
/// through it, from any thread. A text may name a setting in backticks, for the host to spell.
class Host {
public:
    enum class Level { note, warning, error };

    Host() = default;
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    virtual ~Host() = default;

    virtual void log(Level level, const std::string& text) = 0;
    virtual void show(const Progress& progress) = 0;
    /// Whole lines of a table that has no file. Throws InputError if they cannot be taken.
    virtual void print(std::string_view rows) = 0;
    /// The same for the table of rejections.
    virtual void print_rejections(std::string_view rows) = 0;
    /// What a table shows, for a person to read.
    virtual void describe(const std::string& summary) = 0;
    /// The same for a result folder. Its summary includes the warnings.
    virtual void conclude(const std::string& summary, std::span<const std::string> warnings,
                          const std::filesystem::path& folder) = 0;

    /// Runs a step that writes files. Several threads may be in it at once.
    virtual void uninterrupted(const std::function<void()>& step) { step(); }
    /// Told that hours of work may follow, which must not end if the reader of the log goes away.
    virtual void outlast_reader() {}
    /// The processes that share the work. Throws InputError if they cannot be joined.
    [[nodiscard]] virtual Team join_team() { return {}; }
    /// Seismograms to measure beside those of the files.
    [[nodiscard]] virtual std::vector<HeldSeismogram> held_seismograms() { return {}; }

    void note(const std::string& text) { log(Level::note, text); }
    void warn(const std::string& text) { log(Level::warning, text); }
    void log_each(Level level, std::span<const std::string> texts);

    // These refer to the host, which must outlive them.
    [[nodiscard]] ProgressCallback progress();
    [[nodiscard]] std::function<void(const std::function<void()>&)> around_writing();
    /// The options, made to log what a reader notes or warns of.
    [[nodiscard]] ReadOptions logged(ReadOptions options = {});
};

}  // namespace anisopol::app
