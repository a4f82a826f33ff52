#pragma once

#include <functional>

// Each of these runs C++ work without the GIL, on at most `threads` threads, or on every core if
// that is zero. The work must not touch a Python object.

namespace anisopol::python {

/// On the calling thread: for work that is over before anyone would press Ctrl-C.
void run_briefly(const std::function<void()>& work, int threads = 0);

/// On a thread of its own. Meanwhile the caller wakes 20 times a second to run Python's signal
/// handlers and `tick`, which it also runs once at the end. If either raises an exception, the work
/// is cancelled and waited for, and that exception is passed on.
void run_interruptibly(const std::function<void()>& work, int threads = 0,
                       const std::function<void()>& tick = {});

}  // namespace anisopol::python
