#include "waiting.hpp"

#include <tbb/task_arena.h>
#include <unistd.h>

#include <chrono>
#include <future>
#include <list>
#include <thread>

#include "anisopol/forward/cancellation.hpp"

namespace anisopol::python {
namespace {

using namespace std::chrono_literals;

/// An arena limits this call alone, while other Python threads have their own limits.
void on_threads(const std::function<void()>& work, int threads) {
    if (threads > 0 && threads < tbb::this_task_arena::max_concurrency()) {
        tbb::task_arena(threads).execute(work);
    } else {
        work();
    }
}

struct Worker {
    std::thread thread;
    std::future<void> end;
    py::object borrowed;
    pid_t process = getpid();

    [[nodiscard]] bool ends_within(std::chrono::milliseconds time) const {
        const py::gil_scoped_release released;
        return end.wait_for(time) == std::future_status::ready;
    }
    void join() {
        const py::gil_scoped_release released;
        thread.join();
    }
};

/// Cancelled workers that had not ended when their calls returned. The GIL guards the list, which
/// is never destroyed, since it holds Python objects.
std::list<Worker>& stragglers() {
    static auto* const workers = new std::list<Worker>();
    return *workers;
}

/// A forked process has its parent's list, but not the threads.
void clear_stragglers(bool waits) {
    std::list<Worker> ended;
    for (auto next = stragglers().begin(); next != stragglers().end();) {
        const auto one = next++;
        if (one->process == getpid() &&
            (waits || one->end.wait_for(0ms) == std::future_status::ready)) {
            ended.splice(ended.end(), stragglers(), one);
        }
    }
    for (Worker& worker : ended) {
        worker.join();
    }
}

}  // namespace

void run_briefly(const std::function<void()>& work, int threads) {
    const py::gil_scoped_release released;
    on_threads(work, threads);
}

void run_interruptibly(LongWork work) {
    clear_stragglers(false);
    std::stop_source stop;
    std::packaged_task<void()> task(
        [run = std::move(work.run), threads = work.threads, token = stop.get_token()] {
            const CancellationScope scope(token);
            on_threads(run, threads);
        });
    Worker worker{{}, task.get_future(), std::move(work.borrowed)};
    worker.thread = std::thread(std::move(task));
    try {
        for (bool has_ended = false; !has_ended;) {
            has_ended = worker.ends_within(50ms);
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
            if (work.tick) {
                work.tick();
            }
        }
    } catch (const std::exception&) {
        stop.request_stop();
        if (work.settle) {
            const py::gil_scoped_release released;
            work.settle();
        }
        if (worker.ends_within(300ms)) {
            worker.join();
        } else {
            stragglers().push_back(std::move(worker));
        }
        throw;
    }
    worker.join();
    worker.end.get();
}

void wait_at_exit() {
    py::module_::import("atexit").attr("register")(
        py::cpp_function([] { clear_stragglers(true); }));
}

}  // namespace anisopol::python
