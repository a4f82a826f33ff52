// Built only where the linker has --wrap.

#include <cstdio>
#include <cstdlib>

#include "support/command.hpp"
#include "terminal/memory.hpp"

namespace anisopol::app {
namespace {

/// If Eigen 3.4 cannot grow a matrix, it throws with the old block freed but still held, and the
/// unwinding corrupts the heap. So the program ends before Eigen hears of the failure.
void* granted(void* block, std::size_t size) {
    if (block == nullptr && size > 0) {
        std::fprintf(stderr, "error: %s\n", out_of_memory.data());
        std::_Exit(static_cast<int>(Exit::bad_input));
    }
    return block;
}

}  // namespace

}  // namespace anisopol::app

// The linker's --wrap sends Eigen's calls here.
extern "C" {

void* __real_malloc(std::size_t size);
void* __real_calloc(std::size_t count, std::size_t size);

void* __wrap_malloc(std::size_t size) {
    return anisopol::app::granted(__real_malloc(size), size);
}

void* __wrap_calloc(std::size_t count, std::size_t size) {
    return anisopol::app::granted(__real_calloc(count, size), count * size);
}
}
