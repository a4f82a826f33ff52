#include "support/console.hpp"

#include <fmt/format.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <mutex>

#include "anisopol/forward/error.hpp"
#include "support/flag_spelling.hpp"

namespace anisopol::app {
namespace {

constexpr const char* wipe_line = "\r\033[K";
constexpr std::array interruptions{SIGINT, SIGTERM, SIGHUP};

std::atomic<int> held_signal = 0;
std::mutex holders_mutex;
std::condition_variable signal_released;
int holders = 0;
std::array<void (*)(int), interruptions.size()> usual_handlers{};

}  // namespace

void start_logging(bool is_quiet) {
    const auto logger = std::make_shared<spdlog::logger>(
        "anisopol", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    logger->set_pattern("%^%l:%$ %v");
    logger->set_level(is_quiet ? spdlog::level::warn : spdlog::level::info);
    spdlog::set_default_logger(logger);
}

void log_note(const std::string& text) {
    spdlog::info(with_flags(text));
}

void log_warning(const std::string& text) {
    spdlog::warn(with_flags(text));
}

void log_error(const std::string& text) {
    spdlog::error(with_flags(text));
}

void note_unused(const Arguments& arguments, std::initializer_list<std::string_view> flags,
                 std::string_view reason) {
    for (const std::string_view flag : flags) {
        if (arguments.has(flag)) {
            log_note(fmt::format("--{} is not used: {}", flag, reason));
        }
    }
}

ReadOptions logged(ReadOptions options) {
    options.on_note = log_note;
    options.on_warning = log_warning;
    return options;
}

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
        std::fflush(stdout) != 0) {
        throw InputError("standard output cannot be written: " +
                         std::generic_category().message(errno));
    }
}

Overwrite overwrite(const Arguments& arguments) {
    return arguments.has("force") ? Overwrite::yes : Overwrite::no;
}

TableOutput::TableOutput(const Arguments& arguments, std::string_view flag)
    : file_(arguments.get(flag)), overwrite_(overwrite(arguments)) {
    if (file_ == "-") {
        file_.reset();
    }
    if (file_) {
        check_file(*file_, overwrite_);
    }
}

void TableOutput::write(std::string_view text) const {
    if (file_) {
        const Uninterrupted writing;
        write_file(*file_, text, overwrite_);
    } else {
        print(text);
    }
}

ProgressLine::ProgressLine(const Arguments& arguments)
    : is_shown_(!arguments.has("quiet") && isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
    wipe();
}

void ProgressLine::wipe() const {
    if (is_shown_) {
        std::fputs(wipe_line, stderr);
    }
}

ProgressCallback ProgressLine::callback() const {
    if (!is_shown_) {
        return {};
    }
    return [](const Progress& progress) {
        fmt::print(stderr, "{}{} {}{}", wipe_line, progress.stage, progress.done,
                   progress.total > 0 ? fmt::format(" of {}", progress.total) : "");
    };
}

Uninterrupted::Uninterrupted() {
    std::unique_lock lock(holders_mutex);
    // Once a signal is held no new write begins, or overlapping ones could put it off for ever.
    signal_released.wait(lock, [] { return held_signal == 0 || holders == 0; });
    if (holders++ > 0) {
        return;
    }
    for (std::size_t i = 0; i < interruptions.size(); ++i) {
        usual_handlers.at(i) =
            std::signal(interruptions.at(i), [](int received) { held_signal = received; });
    }
}

Uninterrupted::~Uninterrupted() {
    const std::lock_guard lock(holders_mutex);
    if (--holders > 0) {
        return;
    }
    for (std::size_t i = 0; i < interruptions.size(); ++i) {
        std::signal(interruptions[i], usual_handlers[i]);
    }
    if (const int signal = held_signal.exchange(0); signal != 0) {
        std::raise(signal);
    }
    signal_released.notify_all();
}

}  // namespace anisopol::app
