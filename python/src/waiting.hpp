#pragma once

#include <functional>

#include "bindings.hpp"

// These run C++ work without the GIL. The work must not touch a Python object.

namespace anisopol::python {

/// On the calling thread: for work that is over before anyone would press Ctrl-C. It uses at most
/// `threads` threads, or every core if that is zero.
void run_briefly(const std::function<void()>& work, int threads);

struct LongWork {
    /// It may outlive the call, so it must own what it uses, or that must be in `borrowed`.
    std::function<void()> run;
    py::object borrowed = py::none();
    int threads = 0;
    /// Run by the caller, with the GIL, 20 times a second and once at the end.
    std::function<void()> tick = {};
    /// Run by the caller, without the GIL, once the work has been told to stop.
    std::function<void()> settle = {};
};

/// On a thread of its own, while the caller runs Python's signal handlers and `tick`. If either
/// raises an exception, the work is cancelled and that exception is passed on. Some steps, such as
/// one large factorisation, cannot be cut short. They are left to end unseen.
void run_interruptibly(LongWork work);

/// Has the interpreter wait at its exit for such steps, which must not outlive the libraries.
void wait_at_exit();

}  // namespace anisopol::python
