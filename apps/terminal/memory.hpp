#pragma once

#include <string_view>

namespace anisopol::app {

inline constexpr std::string_view out_of_memory =
    "out of memory; ask for fewer layers, periods or data";

/// Sets the allocator up for the solver. To be called before any thread starts.
void tune_allocator();

}  // namespace anisopol::app
