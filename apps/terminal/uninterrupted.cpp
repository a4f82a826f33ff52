#include "terminal/uninterrupted.hpp"

#include <array>
#include <atomic>
#include <condition_variable>
#include <csignal>
#include <mutex>

namespace anisopol::app {
namespace {

constexpr std::array interruptions{SIGINT, SIGTERM, SIGHUP};

std::atomic<int> held_signal = 0;
std::mutex holders_mutex;
std::condition_variable signal_released;
int holders = 0;
std::array<void (*)(int), interruptions.size()> usual_handlers{};

}  // namespace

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
