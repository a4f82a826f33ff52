#pragma once

namespace anisopol::app {

/// Holds back Ctrl-C and termination until the end of its scope, so that a write is finished.
/// Several threads may each have one, and the signal then waits for the last.
class Uninterrupted {
public:
    Uninterrupted();
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;
    ~Uninterrupted();
};

}  // namespace anisopol::app
