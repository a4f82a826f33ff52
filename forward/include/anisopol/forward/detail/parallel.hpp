#pragma once

#include <cstddef>
#include <functional>

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// Calls `work` for each index below `count`, in parallel. If some calls throw, the exception of
/// the lowest index is rethrown, whatever the number of threads. Calls may nest.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace anisopol::detail
