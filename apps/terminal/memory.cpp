#include "terminal/memory.hpp"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace anisopol::app {

void tune_allocator() {
#ifdef __GLIBC__
    // Each mode needs a few large blocks; returning them to the system costs a fifth of the run.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    mallopt(M_TOP_PAD, 16 << 20);
#endif
}

}  // namespace anisopol::app
