// Compiled with AVX2 and FMA, and called only where the processor has them.

#define ANISOPOL_ISA avx2
#include "stack.hpp"

anisopol::detail::LaneKernels anisopol::detail::avx2_kernels(int components) {
    return avx2::kernels_for(components);
}
