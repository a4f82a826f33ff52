#pragma once

#include <spdlog/logger.h>

#include <mutex>
#include <optional>

#include "support/host.hpp"
#include "terminal/ranks.hpp"

namespace anisopol::app {

/// The program's host. Tables and a result's summary go to standard output, and all else to
/// standard error, with settings spelled as flags. On a terminal, one line counts the steps.
class Terminal final : public Host {
public:
    Terminal();
    ~Terminal() override;

    /// Keeps to tables, warnings and errors.
    void be_quiet();

    void log(Level level, const std::string& text) override;
    void show(const Progress& progress) override;
    void print(std::string_view rows) override;
    void print_rejections(std::string_view rows) override;
    void describe(const std::string& summary) override;
    void conclude(const std::string& summary, std::span<const std::string> warnings,
                  const std::filesystem::path& folder) override;
    void uninterrupted(const std::function<void()>& step) override;
    void outlast_reader() override;
    [[nodiscard]] Team join_team() override;

private:
    /// Wipes the line of progress, which stays away while the lock is held.
    [[nodiscard]] std::unique_lock<std::mutex> make_way();

    spdlog::logger logger_;
    bool is_quiet_ = false, shows_progress_, has_line_ = false, has_rejections_ = false;
    std::mutex mutex_;
    std::optional<Ranks> ranks_;
};

}  // namespace anisopol::app
