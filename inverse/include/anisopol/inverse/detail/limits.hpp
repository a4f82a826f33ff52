#pragma once

#include <cstddef>

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

inline constexpr std::size_t most_layers = 500;

/// Throws InputError for more series than an inversion takes.
void check_series_count(std::size_t count);

}  // namespace anisopol::detail
