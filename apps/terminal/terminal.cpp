#include "terminal/terminal.hpp"

#include <fmt/format.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <utility>

#include "anisopol/forward/error.hpp"
#include "terminal/flag_spelling.hpp"
#include "terminal/uninterrupted.hpp"

namespace anisopol::app {
namespace {

constexpr const char* wipe_line = "\r\033[K";

}  // namespace

Terminal::Terminal()
    : logger_("anisopol", std::make_shared<spdlog::sinks::stderr_color_sink_mt>()),
      shows_progress_(isatty(STDERR_FILENO) != 0) {
    logger_.set_pattern("%^%l:%$ %v");
}

Terminal::~Terminal() {
    if (has_line_) {
        std::fputs(wipe_line, stderr);
    }
}

void Terminal::be_quiet() {
    is_quiet_ = true;
    shows_progress_ = false;
    logger_.set_level(spdlog::level::warn);
}

std::unique_lock<std::mutex> Terminal::make_way() {
    std::unique_lock lock(mutex_);
    if (std::exchange(has_line_, false)) {
        std::fputs(wipe_line, stderr);
    }
    return lock;
}

void Terminal::log(Level level, const std::string& text) {
    constexpr std::array levels{spdlog::level::info, spdlog::level::warn, spdlog::level::err};
    const auto lock = make_way();
    logger_.log(levels.at(static_cast<std::size_t>(level)), with_flags(text));
}

void Terminal::show(const Progress& progress) {
    if (shows_progress_) {
        const std::lock_guard lock(mutex_);
        has_line_ = true;
        fmt::print(stderr, "{}{} {}{}", wipe_line, progress.stage, progress.done,
                   progress.total > 0 ? fmt::format(" of {}", progress.total) : "");
    }
}

void Terminal::print(std::string_view rows) {
    const auto lock = make_way();
    if (std::fwrite(rows.data(), 1, rows.size(), stdout) != rows.size() ||
        std::fflush(stdout) != 0) {
        throw InputError("standard output cannot be written: " +
                         std::generic_category().message(errno));
    }
}

void Terminal::print_rejections(std::string_view rows) {
    const auto lock = make_way();
    fmt::print(stderr, "{}{}", std::exchange(has_rejections_, true) ? "" : "Rejected:\n",
               with_flags(rows));
}

void Terminal::describe(const std::string& summary) {
    if (!is_quiet_) {
        const auto lock = make_way();
        std::fputs(summary.c_str(), stderr);
    }
}

void Terminal::conclude(const std::string& summary, std::span<const std::string> warnings,
                        const std::filesystem::path& folder) {
    if (is_quiet_) {
        log_each(Level::warning, warnings);
    } else {
        print(with_flags(summary));
        note("wrote " + folder.string());
    }
}

void Terminal::uninterrupted(const std::function<void()>& step) {
    const Uninterrupted writing;
    step();
}

void Terminal::outlast_reader() {
    std::signal(SIGPIPE, SIG_IGN);
}

Team Terminal::join_team() {
    return (ranks_ ? *ranks_ : ranks_.emplace()).team();
}

}  // namespace anisopol::app
