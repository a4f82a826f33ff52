// Compiled for the instructions that every processor of its kind has: SSE2 or NEON.

#define ANISOPOL_ISA baseline
#include "stack.hpp"

anisopol::detail::LaneKernels anisopol::detail::baseline_kernels(int components) {
    return baseline::kernels_for(components);
}
