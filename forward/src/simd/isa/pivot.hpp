#pragma once

#include "simd/isa/blocks.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// The factors L D L* of one Hermitian block on the diagonal of F.
///
/// To eliminate a point x that is joined to others y_m by blocks K_m, keep Z_m = D⁻¹L⁻¹K_m. The
/// others then lose Z_l* D Z_m. A load g on x passes −Z_m* L⁻¹g on to them, and once they are
/// known, x = L⁻*(D⁻¹L⁻¹g − Σ Z_m y_m).
template <System S, bool HasFabric = S == System::coupled>
class Pivot {
    using Entry = typename Blocks<S, HasFabric>::Entry;
    using Matrix = typename Blocks<S, HasFabric>::Matrix;
    static constexpr int size = unknown_count(S);

public:
    /// Reads the lower triangle. With `MayVanish`, a pivot that cancels exactly, as one often does
    /// at a root, becomes `least`.
    template <bool MayVanish = false>
    ANISOPOL_INLINE void factor(Matrix a, Real least = Real{}) {
        ANISOPOL_EACH(j, size) {
            Real pivot = real_part(a.at[j][j]);
            if constexpr (MayVanish) {
                pivot = pivot == 0 ? least : pivot;
            }
            const Real inverse = 1.0 / pivot;
            diagonal_[j] = pivot;
            inverse_[j] = inverse;
            ANISOPOL_EACH(column, size) {
                if (column > j && Matrix::has(column, j)) {
                    const Entry multiplier = inverse * a.at[column][j];
                    lower_[column + j - 1] = multiplier;
                    ANISOPOL_EACH(row, size) {
                        if (row >= column && Matrix::has(row, j)) {
                            multiply_add(a.at[row][column], -conjugate(multiplier), a.at[row][j]);
                        }
                    }
                }
            }
        }
    }

    /// By Sylvester's law, the number of negative eigenvalues.
    [[nodiscard]] ANISOPOL_INLINE Real negatives() const {
        Real count{};
        ANISOPOL_EACH(j, size) {
            count += diagonal_[j] < 0 ? broadcast(1) : Real{};
        }
        return count;
    }

    /// L⁻¹g
    template <class Vector>
    [[nodiscard]] ANISOPOL_INLINE Vector forward(Vector g) const {
        ANISOPOL_EACH(j, size) {
            ANISOPOL_EACH(i, size) {
                if (i > j && Matrix::has(i, j)) {
                    multiply_add(g.at[i][0], -lower_[i + j - 1], g.at[j][0]);
                }
            }
        }
        return g;
    }

    /// D⁻¹y
    template <class Vector>
    [[nodiscard]] ANISOPOL_INLINE Vector divide(Vector y) const {
        ANISOPOL_EACH(i, size) {
            y.at[i][0] = inverse_[i] * y.at[i][0];
        }
        return y;
    }

    /// D z
    template <class Vector>
    [[nodiscard]] ANISOPOL_INLINE Vector multiply(Vector z) const {
        ANISOPOL_EACH(i, size) {
            z.at[i][0] = diagonal_[i] * z.at[i][0];
        }
        return z;
    }

    /// L⁻*z
    template <class Vector>
    [[nodiscard]] ANISOPOL_INLINE Vector backward(Vector z) const {
        ANISOPOL_EACH(from_last, size) {
            const int i = size - 1 - from_last;
            ANISOPOL_EACH(j, size) {
                if (j < i && Matrix::has(i, j)) {
                    multiply_add(z.at[j][0], -conjugate(lower_[i + j - 1]), z.at[i][0]);
                }
            }
        }
        return z;
    }

private:
    Entry lower_[size == 3 ? 3 : 1];  ///< L_ij is entry i + j − 1.
    Real diagonal_[size], inverse_[size];
};

}  // namespace anisopol::detail::ANISOPOL_ISA
