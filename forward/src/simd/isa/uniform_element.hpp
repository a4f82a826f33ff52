#pragma once

#include "blocks.hpp"
#include "lanes.hpp"

// On an element from x = −1 (top) to 1, the field is Σ s_n φ_n, with φ_0 = 1, φ_1 = x and
// φ_n = (P_n − P_{n−2}) / (2n − 1). Its Legendre coefficients and those of its slope are then
//
//     c_n = s_n / (2n − 1) − s_{n+2} / (2n + 3),    d_n = 2 s_{n+1} / size,
//
// so in a uniform layer each s_n couples only to its two neighbours on either side. A coupled
// system uses s_n / iⁿ in their place, which makes those couplings real for any anisotropy.

namespace anisopol::detail::ANISOPOL_ISA {

inline constexpr int top_degree = 6;

template <int N>
struct UniformElement {
    static constexpr bool is_coupled = N == 3;
    static constexpr double twist = is_coupled ? 1 : -1;  ///< The sign of s_{n+2} in c_n.

    using Scalar = std::conditional_t<is_coupled, Complex<Real>, Real>;
    using Even = Block<Real, N, N, is_coupled ? full : even>;
    using Odd = Block<Real, N, N, is_coupled ? full : odd>;
    using Matrix = Block<Scalar, N, N>;
    using Vector = Block<Scalar, N, 1>;
    using Field = Vector[top_degree + 1];

    /// Q, R and T of a `LaneLayer`, or derivatives with respect to them.
    struct Moduli {
        Even Q;
        Odd R;
        Even T;
    };

    /// Eliminates all but the top, and replaces the stiffness `below` the base with that below
    /// the top. Returns the number of negative pivots. The mesh makes elements so short that, held
    /// at both ends, they have none.
    ANISOPOL_INLINE Real condense(const Even& A, const Odd& B, const Even& T, double size,
                                  int degree, Matrix& below) {
        const auto diagonal = [&](int n) {
            Even block = scaled(Real(size * mass(n)), A);
            add_scaled(block, Real(n == 0 ? 0 : 4 * odd_inverse(n) / size), T);
            return block;
        };
        Odd mixed = adjoint(B);
        add_scaled(mixed, Real(twist), B);
        Even own = diagonal(degree);
        Even next = diagonal(degree - 1);
        Odd between = scaled(Real(2 * odd_inverse(degree) * odd_inverse(degree - 1)), mixed);
        for (int n = degree; n >= 2; --n) {
            const Even far = scaled(
                Real(size * twist * odd_inverse(n) * odd_inverse(n - 1) * odd_inverse(n - 2)), A);
            const Even inverse = Cofactors(own).negated_inverse();
            const Odd by_near = from_near[n - 2] = inverse * between;
            const Even by_far = from_far[n - 2] = inverse * far;
            own = next;
            add_product<true>(own, adjoint(between), by_near);
            next = diagonal(n - 2);
            add_product<true>(next, far, by_far);
            between = n > 2 ? scaled(Real(2 * odd_inverse(n - 1) * odd_inverse(n - 2)), mixed)
                            : scaled(Real(2), adjoint(B));
            add_product(between, adjoint(by_near), far);
        }
        return join(next, between, own, below);
    }

    /// The field of the element, given the motion of its top, which becomes that of its base.
    ANISOPOL_INLINE void expand(Vector& end, int degree, Field& s) const {
        const Vector base = from_top * end;
        ANISOPOL_EACH(i, N) {
            s[0].at[i][0] = Real(0.5) * (base.at[i][0] + end.at[i][0]);
            const Scalar slope = Real(0.5) * (base.at[i][0] - end.at[i][0]);
            s[1].at[i][0] = conjugate(quarter_turn(conjugate(slope)));
        }
        end = base;
        for (int n = 2; n <= degree; ++n) {
            s[n] = from_far[n - 2] * s[n - 2];
            add_product(s[n], from_near[n - 2], s[n - 1]);
        }
    }

    /// The derivatives of Re(a* F u) with respect to Q, R and T, less their powers of k.
    template <bool IsSelf>
    ANISOPOL_INLINE static Moduli moments(const Field& a, const Field& u, double size, int degree) {
        Moduli sums{};
        for (int n = 0; n <= degree; ++n) {
            const double weight = odd_inverse(n + 1);
            const Vector u_value = legendre(u, n, degree);
            const Vector a_value = scaled(Real(weight), IsSelf ? u_value : legendre(a, n, degree));
            add_outer<IsSelf>(sums.Q, a_value, u_value);
            if (n < degree) {
                const Vector a_slope = scaled(Real(weight), a[n + 1]);
                add_outer<false>(sums.R, a_value, u[n + 1]);
                add_outer<IsSelf>(sums.T, a_slope, u[n + 1]);
                if constexpr (!IsSelf) {
                    add_outer<false>(sums.R, u_value, a_slope);
                }
            }
        }
        return {scaled(Real(size), sums.Q), scaled(Real(IsSelf ? 4 : 2), sums.R),
                scaled(Real(4 / size), sums.T)};
    }

    Odd from_near[top_degree - 1];  ///< s_n = from_near s_{n−1} + from_far s_{n−2}
    Even from_far[top_degree - 1];
    Matrix from_top;  ///< Gives the motion of the base.
    Field mode;

private:
    /// 1 / (2n − 1), and 1 for n = 0.
    ANISOPOL_INLINE static double odd_inverse(int n) {
        static constexpr double values[]{1, 1, 1. / 3, 1. / 5, 1. / 7, 1. / 9, 1. / 11, 1. / 13};
        return values[n];
    }

    /// The mean of φ_n².
    ANISOPOL_INLINE static double mass(int n) {
        static constexpr double values[]{1,        1. / 3,   2. / 15,  2. / 105,
                                         2. / 315, 2. / 693, 2. / 1287};
        return values[n];
    }

    /// Times i, in a coupled system.
    ANISOPOL_INLINE static Scalar quarter_turn(Scalar z) {
        if constexpr (is_coupled) {
            return {-z.im, z.re};
        } else {
            return z;
        }
    }

    ANISOPOL_INLINE static Vector legendre(const Field& s, int n, int degree) {
        Vector value = scaled(Real(odd_inverse(n)), s[n]);
        if (n + 2 <= degree) {
            add_scaled(value, Real(twist * odd_inverse(n + 2)), s[n + 2]);
        }
        return value;
    }

    /// sum += Re(a* uᵀ)
    template <bool IsSymmetric, Parity P>
    ANISOPOL_INLINE static void add_outer(Block<Real, N, N, P>& sum, const Vector& a,
                                          const Vector& u) {
        ANISOPOL_EACH(i, N) {
            ANISOPOL_EACH(j, N) {
                if (IsSymmetric && j < i && sum.has(i, j)) {
                    sum.at[i][j] = sum.at[j][i];
                } else if (sum.has(i, j)) {
                    add_inner(sum.at[i][j], a.at[i][0], u.at[j][0]);
                }
            }
        }
    }

    /// Restates the stiffness of s_0 and s_1 as that of the two ends, and eliminates the base.
    ANISOPOL_INLINE Real join(const Even& of_mean, const Odd& between, const Even& of_slope,
                              Matrix& below) {
        Matrix base = below;
        Matrix across;
        const Real quarter(0.25);
        ANISOPOL_EACH(i, N) {
            ANISOPOL_EACH(j, N) {
                const bool is_even = of_mean.has(i, j);
                const bool is_odd = between.has(i, j);
                const Scalar sum{is_even ? quarter * (of_mean.at[i][j] + of_slope.at[i][j])
                                         : Real(0)};
                const Scalar difference{is_even ? quarter * (of_mean.at[i][j] - of_slope.at[i][j])
                                                : Real(0)};
                const Scalar forward =
                    quarter_turn(Scalar{is_odd ? quarter * between.at[i][j] : Real(0)});
                const Scalar back =
                    conjugate(quarter_turn(Scalar{is_odd ? quarter * between.at[j][i] : Real(0)}));
                base.at[i][j] += sum + (forward + back);
                below.at[i][j] = sum - (forward + back);
                across.at[i][j] = difference + (forward - back);
            }
        }
        const Cofactors pivot(base);
        from_top = pivot.negated_inverse() * across;
        add_product<true>(below, adjoint(across), from_top);
        return pivot.negatives();
    }
};

}  // namespace anisopol::detail::ANISOPOL_ISA
