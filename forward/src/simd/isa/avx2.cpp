// Compiled with AVX2 and FMA, and called only where the processor has them.

#define ANISOPOL_ISA avx2
#define ANISOPOL_REGISTER_BYTES 32
#include "simd/isa/stack.hpp"

namespace anisopol::detail {

LaneStack* new_avx2_stack(System system, const LaneProblem& problem) {
    return avx2::new_stack(system, problem);
}

}  // namespace anisopol::detail
