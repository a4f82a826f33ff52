#include "anisopol/forward/detail/parallel.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <utility>

#include "anisopol/forward/cancellation.hpp"

namespace anisopol {
namespace {

/// That of the innermost `CancellationScope` on this thread.
thread_local std::stop_token current_token;

}  // namespace

CancellationScope::CancellationScope(std::stop_token token)
    : outer_(std::exchange(current_token, std::move(token))) {}

CancellationScope::~CancellationScope() {
    current_token = std::move(outer_);
}

namespace detail {

bool is_cancelled() {
    return current_token.stop_requested();
}

void throw_if_cancelled() {
    if (is_cancelled()) {
        throw Cancelled();
    }
}

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
    throw_if_cancelled();
    if (count <= 1) {
        return count == 1 ? work(0) : void();
    }
    // No exception reaches TBB, and no outer loop can cancel this one: a cancelled loop would
    // return normally, with part of its work undone.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    std::atomic<std::size_t> first_failed = count;
    std::exception_ptr failure;
    std::mutex mutex;
    const std::stop_token token = current_token;
    const auto guarded = [&](std::size_t index) {
        try {
            if (index < first_failed) {
                const CancellationScope scope(token);
                throw_if_cancelled();
                work(index);
            }
        } catch (...) {
            const std::lock_guard lock(mutex);
            if (index < first_failed) {
                first_failed = index;
                failure = std::current_exception();
            }
        }
    };
    tbb::parallel_for(std::size_t{0}, count, guarded, context);
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace detail
}  // namespace anisopol
