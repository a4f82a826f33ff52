#include "waiting.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <future>

#include "anisopol/forward/cancellation.hpp"
#include "bindings.hpp"

namespace anisopol::python {
namespace {

/// An arena limits this call alone, while other Python threads have their own limits.
void on_threads(const std::function<void()>& work, int threads) {
    if (threads > 0 && threads < tbb::this_task_arena::max_concurrency()) {
        tbb::task_arena(threads).execute(work);
    } else {
        work();
    }
}

bool ends_soon(const std::future<void>& work) {
    const py::gil_scoped_release released;
    return work.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
}

}  // namespace

void run_briefly(const std::function<void()>& work, int threads) {
    const py::gil_scoped_release released;
    on_threads(work, threads);
}

void run_interruptibly(const std::function<void()>& work, int threads,
                       const std::function<void()>& tick) {
    std::stop_source stop;
    std::future<void> running = std::async(std::launch::async, [&] {
        const CancellationScope scope(stop.get_token());
        on_threads(work, threads);
    });
    try {
        for (bool has_ended = false; !has_ended;) {
            has_ended = ends_soon(running);
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
            if (tick) {
                tick();
            }
        }
    } catch (const std::exception&) {
        stop.request_stop();
        const py::gil_scoped_release released;
        running.wait();
        throw;
    }
    running.get();
}

}  // namespace anisopol::python
