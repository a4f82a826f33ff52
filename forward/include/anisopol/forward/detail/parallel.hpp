#pragma once

#include <cstddef>
#include <functional>

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// Calls `work` for each index below `count`, in parallel. If some calls throw, the exception of
/// the lowest index is rethrown, whatever the number of threads. Calls may nest. The work
/// inherits the caller's `CancellationScope`, and no index starts once that is cancelled.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// Whether this thread's `CancellationScope` has been asked to stop.
[[nodiscard]] bool is_cancelled();
void throw_if_cancelled();

}  // namespace anisopol::detail
