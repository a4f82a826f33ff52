// Runs the program's own commands, with Python as their host.

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <shared_mutex>
#include <utility>

#include "anisopol/forward/cancellation.hpp"
#include "anisopol/forward/error.hpp"
#include "bindings.hpp"
#include "seismograms.hpp"
#include "support/command.hpp"
#include "support/output_guard.hpp"
#include "waiting.hpp"

namespace anisopol::python {
namespace {

/// Keeps what a command says until Python's thread collects it, so that no other needs the GIL.
class PythonHost final : public app::Host {
public:
    explicit PythonHost(std::vector<HeldSeismogram> held) : held_(std::move(held)) {}

    void log(Level level, const std::string& text) override {
        const std::lock_guard lock(mutex_);
        messages_.emplace_back(level, text);
    }
    void show(const Progress& progress) override {
        const std::lock_guard lock(mutex_);
        step_ = Step{progress.stage, progress.done, progress.total};
    }
    void print(std::string_view rows) override { append(table_, rows); }
    void print_rejections(std::string_view rows) override { append(rejections_, rows); }
    void describe(const std::string& summary) override { append(summary_, summary); }
    void conclude(const std::string& summary, std::span<const std::string> warnings,
                  const std::filesystem::path& /*folder*/) override {
        describe(summary);
        log_each(Level::warning, warnings);
    }
    void uninterrupted(const std::function<void()>& step) override {
        const std::shared_lock lock(writers_);
        if (is_stopped_) {
            throw Cancelled();
        }
        step();
    }
    [[nodiscard]] std::vector<HeldSeismogram> held_seismograms() override { return held_; }

    /// Waits for the writes that have begun, and lets no other begin.
    void stop_writing() {
        is_stopped_ = true;
        const std::lock_guard lock(writers_);
    }

    /// Hands the messages and the latest step since the last call to the listener.
    void tell(const py::object& listener) {
        std::unique_lock lock(mutex_);
        const auto messages = std::exchange(messages_, {});
        const std::optional<Step> step = std::exchange(step_, std::nullopt);
        lock.unlock();
        for (const auto& [level, text] : messages) {
            listener.attr(level == Level::note ? "note" : "warn")(to_text(text));
        }
        if (step) {
            const auto& [stage, done, total] = *step;
            listener.attr("show")(to_text(stage), done, total);
        }
    }

    /// Once the command has ended.
    [[nodiscard]] py::tuple outcome(app::Exit exit) const {
        return py::make_tuple(exit == app::Exit::done, py::bytes(table_), py::bytes(rejections_),
                              to_text(summary_));
    }

private:
    using Step = std::tuple<std::string, int, int>;

    void append(std::string& text, std::string_view more) {
        const std::lock_guard lock(mutex_);
        text += more;
    }

    std::vector<HeldSeismogram> held_;
    std::atomic<bool> is_stopped_ = false;
    std::shared_mutex writers_;
    std::mutex mutex_;
    std::vector<std::pair<Level, std::string>> messages_;
    std::optional<Step> step_;
    std::string table_, rejections_, summary_;
};

app::Command command_named(const std::string& name) {
    for (app::Command& command : app::all_commands()) {
        if (command.name == name) {
            return std::move(command);
        }
    }
    throw InputError(fmt::format("there is no command \"{}\"", name));
}

/// For each flag: its name, how many values it takes, its placeholder, its help, and whether the
/// command lists it.
py::list flags_of(const std::string& name) {
    constexpr std::array takes{"nothing", "one", "optional", "many"};
    const app::Command command = command_named(name);
    py::list flags;
    for (const auto& [some, is_listed] :
         {std::pair(app::all_flags(command), true), std::pair(command.unlisted, false)}) {
        for (const app::Flag& flag : some) {
            flags.append(py::make_tuple(flag.name, takes.at(static_cast<std::size_t>(flag.takes)),
                                        flag.placeholder, flag.help, is_listed));
        }
    }
    return flags;
}

py::tuple run_command(const std::string& name, std::vector<std::string> positional,
                      const std::map<std::string, std::vector<std::string>>& flags,
                      const py::tuple& traces, const py::object& listener) {
    const app::Command command = command_named(name);
    if (positional.size() < command.least_positional && traces.empty()) {
        throw InputError(fmt::format("{} is given nothing to work on", name));
    }
    std::vector<HeldSeismogram> held;
    for (const py::handle trace : traces) {
        held.push_back(held_seismogram(trace));
    }
    const auto host = std::make_shared<PythonHost>(std::move(held));
    const app::Arguments arguments{*host, std::move(positional), {flags.begin(), flags.end()}};
    const auto exit = std::make_shared<app::Exit>();
    run_interruptibly({[host, command, arguments, exit] {
                           app::guard_outputs(command, arguments);
                           *exit = command.run(arguments);
                       },
                       traces, arguments.threads().value_or(0), [&] { host->tell(listener); },
                       [&] { host->stop_writing(); }});
    return host->outcome(*exit);
}

}  // namespace

void bind_commands(py::module_& module) {
    py::enum_<StatedMotion>(module, "Motion", py::module_local())
        .value("none", StatedMotion::none)
        .value("displacement", StatedMotion::displacement)
        .value("velocity", StatedMotion::velocity)
        .value("acceleration", StatedMotion::acceleration);
    module.def("commands", [] {
        std::vector<std::string_view> names;
        for (const app::Command& command : app::all_commands()) {
            names.push_back(command.name);
        }
        return names;
    });
    module.def("flags", &flags_of);
    module.def("run", &run_command);
}

}  // namespace anisopol::python
