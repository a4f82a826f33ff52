#pragma once

#include <type_traits>

#include "simd/isa/registers.hpp"
#include "waveguide/strain.hpp"

// Matrices of up to three rows whose entries are SIMD registers. Every loop here is unrolled, and
// the entries that are known to be zero cost nothing.

namespace anisopol::detail::ANISOPOL_ISA {

/// Which entries of a block may differ from zero. Where the material has a vertical axis, W is
/// joined to neither V nor U, which are the first and the last unknown.
enum Pattern {
    even,   ///< The diagonal.
    odd,    ///< Those between V and U.
    split,  ///< Both of these.
    full,
};

template <class Entry, int Rows, int Columns, Pattern P = full>
struct Block {
    ANISOPOL_INLINE static constexpr bool has(int i, int j) {
        return P == full || (i == j ? P != odd : P != even && i + j == Rows - 1);
    }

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

constexpr Pattern product_pattern(Pattern a, Pattern b) {
    return a == full || b == full ? full : a == b ? even : odd;
}

template <class A, class B>
using ProductOf = std::conditional_t<std::is_same_v<A, Real>, B, A>;

/// sum += factor × term
template <class Entry, class Factor, int M, int N, Pattern P, Pattern Q>
ANISOPOL_INLINE void add_scaled(Block<Entry, M, N, P>& sum, Factor factor,
                                const Block<Entry, M, N, Q>& term) {
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (term.has(i, j)) {
                multiply_add(sum.at[i][j], factor, term.at[i][j]);
            }
        }
    }
}

template <class Entry, class Factor, int M, int N, Pattern P>
ANISOPOL_INLINE Block<Entry, M, N, P> scaled(Factor factor, const Block<Entry, M, N, P>& block) {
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

template <class Entry, int M, int N, Pattern P>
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
template <bool IsHermitian = false, class S, class A, class B, int M, int K, int N, Pattern PS,
          Pattern PA, Pattern PB>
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
                    multiply_add(sum.at[i][j], a.at[i][k], b.at[k][j]);
                }
            }
            if (IsHermitian && j == i) {
                sum.at[i][j] = from_parts<S>(real_part(sum.at[i][j]));
            }
        }
    }
}

template <class A, class B, int M, int K, int N, Pattern PA, Pattern PB>
ANISOPOL_INLINE auto operator*(const Block<A, M, K, PA>& a, const Block<B, K, N, PB>& b) {
    Block<ProductOf<A, B>, M, N, product_pattern(PA, PB)> product{};
    add_product(product, a, b);
    return product;
}

/// Re(a* b)
template <class Entry, int M, int N, Pattern P>
ANISOPOL_INLINE Real inner(const Block<Entry, M, N, P>& a, const Block<Entry, M, N, P>& b) {
    Real sum{};
    ANISOPOL_EACH(i, M) {
        ANISOPOL_EACH(j, N) {
            if (a.has(i, j)) {
                add_inner(sum, a.at[i][j], b.at[i][j]);
            }
        }
    }
    return sum;
}

/// −A⁻¹ for a real symmetric block, as its adjugate over its determinant.
template <int N, Pattern P>
ANISOPOL_INLINE Block<Real, N, N, P> negated_inverse(const Block<Real, N, N, P>& block) {
    const auto& a = block.at;
    Block<Real, N, N, P> adjugate;
    auto& c = adjugate.at;
    if constexpr (P == even) {
        ANISOPOL_EACH(i, N) {
            c[i][i] = broadcast(1);
            ANISOPOL_EACH(j, N) {
                c[i][i] *= j == i ? broadcast(1) : a[j][j];
            }
        }
    } else {
        ANISOPOL_EACH(i, 3) {
            const int j = (i + 1) % 3;
            const int k = (i + 2) % 3;
            c[i][i] = a[j][j] * a[k][k] - a[j][k] * a[j][k];
            c[i][j] = c[j][i] = a[i][k] * a[k][j] - a[k][k] * a[i][j];
        }
    }
    Real determinant{};
    ANISOPOL_EACH(j, N) {
        if (block.has(0, j)) {
            determinant += a[0][j] * c[0][j];
        }
    }
    return scaled(-1.0 / determinant, adjugate);
}

/// The motion of one point, or the load on it.
template <System S>
using VectorOf = Block<ScalarOf<S, Real>, unknown_count(S), 1>;

/// An element with its inside eliminated. `across` has the base's rows and the top's columns. Only
/// the lower triangles of the other two are set.
template <System S>
struct ElementEnds {
    Block<ScalarOf<S, Real>, unknown_count(S), unknown_count(S),
          S == System::coupled ? full : split>
        top, across, base;
};

/// The blocks of one system. Without a fabric they are real and mostly zero, even where a fabric at
/// another depth makes the motion complex. Such an element costs a fraction of one with a fabric.
template <System S, bool HasFabric = S == System::coupled>
struct Blocks {
    static constexpr int size = unknown_count(S);

    using Scalar = ScalarOf<S, Real>;
    using Vector = VectorOf<S>;
    using Ends = ElementEnds<S>;
    using Entry = std::conditional_t<HasFabric, Scalar, Real>;
    using Matrix = Block<Entry, size, size, HasFabric ? full : split>;
    using Column = Block<Entry, size, 1>;
    using Even = Block<Real, size, size, HasFabric ? full : even>;
    using Odd = Block<Real, size, size, HasFabric ? full : odd>;

    /// All of (V, W, U), with zeros for those that the system lacks.
    ANISOPOL_INLINE static LocalMotion<Scalar> to_local(const Vector& value, const Vector& slope) {
        LocalMotion<Scalar> local{};
        ANISOPOL_EACH(n, size) {
            local.value[component_of(S, n)] = value.at[n][0];
            local.slope[component_of(S, n)] = slope.at[n][0];
        }
        return local;
    }

    ANISOPOL_INLINE static Vector to_vector(const Scalar (&components)[3]) {
        Vector vector;
        ANISOPOL_EACH(n, size) {
            vector.at[n][0] = components[component_of(S, n)];
        }
        return vector;
    }

    ANISOPOL_INLINE static Entry entry(const Matrix& matrix, int i, int j) {
        return Matrix::has(i, j) ? matrix.at[i][j] : Entry{};
    }

    ANISOPOL_INLINE static Column column(const Matrix& matrix, int j) {
        Column vector;
        ANISOPOL_EACH(i, size) {
            vector.at[i][0] = entry(matrix, i, j);
        }
        return vector;
    }

    ANISOPOL_INLINE static void set_column(Matrix& matrix, int j, const Column& vector) {
        ANISOPOL_EACH(i, size) {
            if (Matrix::has(i, j)) {
                matrix.at[i][j] = vector.at[i][0];
            }
        }
    }

    /// sum −= A x
    ANISOPOL_INLINE static void subtract(Vector& sum, const Matrix& a, const Vector& x) {
        ANISOPOL_EACH(k, size) {
            ANISOPOL_EACH(i, size) {
                multiply_add(sum.at[i][0], -entry(a, i, k), x.at[k][0]);
            }
        }
    }

    /// sum −= A* x, for a `Vector` or a `Column`.
    template <class Rows>
    ANISOPOL_INLINE static void subtract_adjoint(Rows& sum, const Matrix& a, const Rows& x) {
        ANISOPOL_EACH(k, size) {
            ANISOPOL_EACH(i, size) {
                multiply_add(sum.at[i][0], -conjugate(entry(a, k, i)), x.at[k][0]);
            }
        }
    }

    /// sum −= A* B, in the lower triangle alone. The product must be Hermitian.
    ANISOPOL_INLINE static void subtract_hermitian(Matrix& sum, const Matrix& a, const Matrix& b) {
        ANISOPOL_EACH(k, size) {
            ANISOPOL_EACH(j, size) {
                Real diagonal = real_part(sum.at[j][j]);
                add_inner(diagonal, -entry(a, k, j), entry(b, k, j));
                sum.at[j][j] = from_parts<Entry>(diagonal);
                ANISOPOL_EACH(i, size) {
                    if (i > j && Matrix::has(i, j)) {
                        multiply_add(sum.at[i][j], -conjugate(entry(a, k, i)), entry(b, k, j));
                    }
                }
            }
        }
    }

    /// Copies a block into one of `Ends`.
    template <class Wide>
    ANISOPOL_INLINE static void widen(Wide& wide, const Matrix& matrix) {
        ANISOPOL_EACH(i, size) {
            ANISOPOL_EACH(j, size) {
                const Entry one = entry(matrix, i, j);
                wide.at[i][j] = from_parts<Scalar>(real_part(one), imaginary_part(one));
            }
        }
    }
};

}  // namespace anisopol::detail::ANISOPOL_ISA
