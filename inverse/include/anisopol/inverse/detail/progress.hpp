#pragma once

#include <mutex>

#include "anisopol/inverse/settings.hpp"

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// Counts steps from any thread, and passes them on one at a time.
class ProgressCounter {
public:
    ProgressCounter(const ProgressCallback& callback, std::string_view stage, int total = 0)
        : callback_(callback), progress_{stage, 0, total} {}

    void step() {
        if (callback_) {
            const std::lock_guard lock(mutex_);
            ++progress_.done;
            callback_(progress_);
        }
    }

private:
    const ProgressCallback& callback_;
    Progress progress_;
    std::mutex mutex_;
};

}  // namespace anisopol::detail
