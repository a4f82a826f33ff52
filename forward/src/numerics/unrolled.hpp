#pragma once

// The code that the scalar and the SIMD solver share loops over small constant tables. Unrolled and
// inlined, such a loop leaves only the arithmetic of the entries that are not zero.
//
// Inlining also keeps the program portable. A function that is compiled once with AVX2 and once
// without would leave the linker two copies of one name, and it might keep the first.

// NOLINTBEGIN(bugprone-macro-parentheses)
#define ANISOPOL_EACH(index, count) \
    _Pragma("GCC unroll 64") for (int index = 0; index < (count); ++index)
// NOLINTEND(bugprone-macro-parentheses)
#define ANISOPOL_INLINE [[gnu::always_inline]] inline
