#include "console.hpp"

#include <fmt/core.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>

#include "anisopol/forward/error.hpp"

namespace anisopol::app {
namespace {

constexpr const char* wipe_line = "\r\033[K";
constexpr std::array interruptions{SIGINT, SIGTERM};

volatile std::sig_atomic_t held_signal = 0;

}  // namespace

void start_logging(bool is_quiet) {
    const auto logger = std::make_shared<spdlog::logger>(
        "anisopol", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    logger->set_pattern("%^%l:%$ %v");
    logger->set_level(is_quiet ? spdlog::level::warn : spdlog::level::info);
    spdlog::set_default_logger(logger);
}

void log_note(const std::string& text) {
    spdlog::info(text);
}

void log_warning(const std::string& text) {
    spdlog::warn(text);
}

void log_error(const std::string& text) {
    spdlog::error(text);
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
    for (const int signal : interruptions) {
        std::signal(signal, [](int received) { held_signal = received; });
    }
}

Uninterrupted::~Uninterrupted() {
    for (const int signal : interruptions) {
        std::signal(signal, SIG_DFL);
    }
    if (held_signal != 0) {
        std::raise(held_signal);
    }
}

}  // namespace anisopol::app
