#pragma once

#include <stdexcept>
#include <stop_token>

namespace anisopol {

/// Thrown by a call that was asked to stop. It has then written nothing, except that
/// `invert_network` keeps the stations that it has finished.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("the work was cancelled") {}
};

/// While this lives, any long call of the libraries that its thread makes can be stopped through
/// the token, from any thread. The call then throws `Cancelled` after the few modes, the iteration
/// or the event that it is working on.
///
///     std::stop_source source;  // Another thread calls source.request_stop().
///     const anisopol::CancellationScope scope(source.get_token());
///     const anisopol::Inversion result = anisopol::invert(model, data);
///
/// Scopes may nest, and the innermost counts. Other threads' calls are not affected.
class CancellationScope {
public:
    explicit CancellationScope(std::stop_token token);
    CancellationScope(const CancellationScope&) = delete;
    CancellationScope& operator=(const CancellationScope&) = delete;
    ~CancellationScope();

private:
    std::stop_token outer_;
};

}  // namespace anisopol
