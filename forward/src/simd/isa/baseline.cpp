// Compiled for the instructions that every processor of its kind has: SSE2 or NEON.

#define ANISOPOL_ISA baseline
#define ANISOPOL_REGISTER_BYTES 16
#include "simd/isa/stack.hpp"

namespace anisopol::detail {

LaneStack::~LaneStack() = default;

LaneStack* new_baseline_stack(System system, const LaneProblem& problem) {
    return baseline::new_stack(system, problem);
}

}  // namespace anisopol::detail
