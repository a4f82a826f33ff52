#include "anisopol/forward/detail/parallel.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace anisopol::detail {

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
    if (count <= 1) {
        return count == 1 ? work(0) : void();
    }
    // No exception reaches TBB, and no outer loop can cancel this one: a cancelled loop would
    // return normally, with part of its work undone.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    std::atomic<std::size_t> first_failed = count;
    std::exception_ptr failure;
    std::mutex mutex;
    const auto guarded = [&](std::size_t index) {
        try {
            if (index < first_failed) {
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

}  // namespace anisopol::detail
