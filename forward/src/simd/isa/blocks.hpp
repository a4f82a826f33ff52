#pragma once

#include <type_traits>
#include <xsimd/xsimd.hpp>

#include "numerics/complex.hpp"

// Matrices of up to three rows whose entries are SIMD registers. Every loop here is unrolled, and
// the entries that are known to be zero cost nothing.

// NOLINTBEGIN(bugprone-macro-parentheses)
#define ANISOPOL_EACH(index, count) \
    _Pragma("GCC unroll 3") for (int index = 0; index < (count); ++index)
// NOLINTEND(bugprone-macro-parentheses)
#define ANISOPOL_INLINE [[gnu::always_inline]] inline

namespace anisopol::detail::ANISOPOL_ISA {

using Real = xsimd::batch<double>;

/// With a vertical axis, entry (i, j) of a block is zero unless i + j has the block's parity.
enum Parity { even, odd, full };

template <class Entry, int Rows, int Columns, Parity P = full>
struct Block {
    static constexpr bool has(int i, int j) { return P == full || (i + j) % 2 == P; }

    // Copying entry by entry keeps a block in registers; the default would go through memory.
    Block() = default;
    ANISOPOL_INLINE Block(const Block& other) { *this = other; }
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment)
    ANISOPOL_INLINE Block& operator=(const Block& other) {
        ANISOPOL_EACH(i, Rows) {
            ANISOPOL_EACH(j, Columns) {
                if (has(i, j)) {
                    at[i][j] = other.at[i][j];
                }
            }
        }
        return *this;
    }
    ~Block() = default;

    Entry at[Rows][Columns];
};

constexpr Parity product_parity(Parity a, Parity b) {
    return a == full || b == full ? full : a == b ? even : odd;
}

template <class A, class B>
using ProductOf = std::conditional_t<std::is_same_v<A, Real>, B, A>;

// In these forms each term becomes one fused multiply-add.
ANISOPOL_INLINE void add_product(Real& sum, Real a, Real b) {
    sum += a * b;
}

ANISOPOL_INLINE void add_product(Complex<Real>& sum, Real a, Complex<Real> b) {
    sum.re += a * b.re;
    sum.im += a * b.im;
}

ANISOPOL_INLINE void add_product(Complex<Real>& sum, Complex<Real> a, Complex<Real> b) {
    sum.re = sum.re + a.re * b.re - a.im * b.im;
    sum.im = sum.im + a.re * b.im + a.im * b.re;
}

/// sum += Re(a* b)
ANISOPOL_INLINE void add_inner(Real& sum, Real a, Real b) {
    sum += a * b;
}

ANISOPOL_INLINE void add_inner(Real& sum, Complex<Real> a, Complex<Real> b) {
    sum = sum + a.re * b.re + a.im * b.im;
}

/// sum += factor × term
template <class Entry, int M, int N, Parity P, Parity Q>
ANISOPOL_INLINE void add_scaled(Block<Entry, M, N, P>& sum, Real factor,
                                const Block<Entry, M, N, Q>& term) {
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (term.has(i, j)) {
                add_product(sum.at[i][j], factor, term.at[i][j]);
            }
        }
    }
}

template <class Entry, int M, int N, Parity P>
ANISOPOL_INLINE Block<Entry, M, N, P> scaled(Real factor, const Block<Entry, M, N, P>& block) {
    Block<Entry, M, N, P> result;
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (block.has(i, j)) {
                result.at[i][j] = factor * block.at[i][j];
            }
        }
    }
    return result;
}

template <class Entry, int M, int N, Parity P>
ANISOPOL_INLINE Block<Entry, N, M, P> adjoint(const Block<Entry, M, N, P>& block) {
    Block<Entry, N, M, P> result;
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (block.has(i, j)) {
                result.at[j][i] = conjugate(block.at[i][j]);
            }
        }
    }
    return result;
}

/// sum += a b. If the sum is known to stay Hermitian, only half of it is worked out.
template <bool IsHermitian = false, class S, class A, class B, int M, int K, int N, Parity PS,
          Parity PA, Parity PB>
ANISOPOL_INLINE void add_product(Block<S, M, N, PS>& sum, const Block<A, M, K, PA>& a,
                                 const Block<B, K, N, PB>& b) {
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (!sum.has(i, j)) {
                continue;
            }
            if (IsHermitian && j < i) {
                sum.at[i][j] = conjugate(sum.at[j % M][i % N]);
                continue;
            }
            ANISOPOL_EACH(k, K) {
                if (a.has(i, k) && b.has(k, j)) {
                    add_product(sum.at[i][j], a.at[i][k], b.at[k][j]);
                }
            }
            if (IsHermitian && j == i) {
                sum.at[i][j] = S{real_part(sum.at[i][j])};
            }
        }
    }
}

template <class A, class B, int M, int K, int N, Parity PA, Parity PB>
ANISOPOL_INLINE auto operator*(const Block<A, M, K, PA>& a, const Block<B, K, N, PB>& b) {
    Block<ProductOf<A, B>, M, N, product_parity(PA, PB)> product{};
    add_product(product, a, b);
    return product;
}

/// Re(a* b)
template <class Entry, int M, int N, Parity P>
ANISOPOL_INLINE Real inner(const Block<Entry, M, N, P>& a, const Block<Entry, M, N, P>& b) {
    Real sum(0);
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (a.has(i, j)) {
                add_inner(sum, a.at[i][j], b.at[i][j]);
            }
        }
    }
    return sum;
}

template <class Entry, int N, Parity P>
ANISOPOL_INLINE Real trace(const Block<Entry, N, N, P>& block) {
    Real sum(0);
    ANISOPOL_EACH(i, N) {
        sum += real_part(block.at[i][i]);
    }
    return sum;
}

/// The inverse of a Hermitian block is its adjugate over its determinant.
template <class Entry, int N, Parity P>
struct Cofactors {
    ANISOPOL_INLINE explicit Cofactors(const Block<Entry, N, N, P>& block)
        : corner(real_part(block.at[0][0])) {
        const auto& a = block.at;
        auto& c = adjugate.at;
        if constexpr (N == 1) {
            c[0][0] = Real(1);
        } else if constexpr (N == 2) {
            c[0][0] = a[1][1];
            c[1][1] = a[0][0];
            if constexpr (P == full) {
                c[0][1] = c[1][0] = -a[0][1];
            }
        } else {
            ANISOPOL_EACH(i, 3) {
                const int j = (i + 1) % 3;
                const int k = (i + 2) % 3;
                Real off(0);
                add_inner(off, a[j][k], a[j][k]);
                c[i][i] = Entry{real_part(a[j][j]) * real_part(a[k][k]) - off};
                c[i][j] = a[i][k] * a[k][j] - real_part(a[k][k]) * a[i][j];
                c[j][i] = conjugate(c[i][j]);
            }
        }
        ANISOPOL_EACH(j, N) {
            if (block.has(0, j)) {
                add_inner(determinant, a[0][j], c[0][j]);
            }
        }
    }

    /// The number of negative eigenvalues: the changes of sign along the leading minors.
    [[nodiscard]] ANISOPOL_INLINE Real negatives() const {
        const Real middle = N == 3 ? real_part(adjugate.at[N - 1][N - 1]) : corner;
        return is_negative(corner) + is_negative(corner * middle) +
               is_negative(middle * determinant);
    }

    [[nodiscard]] ANISOPOL_INLINE Block<Entry, N, N, P> negated_inverse() const {
        return scaled(Real(-1) / determinant, adjugate);
    }

    ANISOPOL_INLINE static Real is_negative(Real x) {
        return xsimd::select(x < Real(0), Real(1), Real(0));
    }

    Block<Entry, N, N, P> adjugate;
    Real corner;
    Real determinant = Real(0);
};

}  // namespace anisopol::detail::ANISOPOL_ISA
