#pragma once

#include "simd/isa/blocks.hpp"
#include "simd/isa/lane_material.hpp"

// On an element from x = −1 (top) to 1, the field is Σ s_n φ_n, with φ_0 = 1, φ_1 = x and
// φ_n = (P_n − P_{n−2}) / (2n − 1). Its Legendre coefficients and those of its slope are then
//
//     c_n = s_n / (2n − 1) − s_{n+2} / (2n + 3),    d_n = 2 s_{n+1} / size,
//
// so in a uniform layer each s_n couples only to its two neighbours on either side. A coupled
// system takes the downward motion −iU in place of U, and s_n / iⁿ in place of s_n. That makes the
// couplings real for any anisotropy, and the element about three times as fast as a varying one.

namespace anisopol::detail::ANISOPOL_ISA {

/// An element in which nothing changes with depth. `VaryingElement` documents what the two share.
/// Legendre polynomials are orthogonal, so each order serves as one sample of any integral.
template <System S, bool HasFabric>
class UniformElement : Blocks<S, HasFabric> {
    using B = Blocks<S, HasFabric>;
    static constexpr bool is_coupled = S == System::coupled;
    using B::size;
    using typename B::Even;
    using typename B::Odd;
    using typename B::Scalar;

public:
    using typename B::Ends;
    using typename B::Vector;
    static constexpr bool is_uniform = true;

    /// One step of the elimination: s_n = from_near s_{n−1} + from_far s_{n−2} − inverse × load.
    struct Step {
        Odd from_near;
        Even from_far, inverse;
    };

    ANISOPOL_INLINE UniformElement(const LaneElement& place, const Moduli<Real, S>& moduli,
                                   Step* steps)
        : place_(place), degree_(place.degree), moduli_(moduli), steps_(steps) {
        if (degree_ < lowest_degree || degree_ > highest_degree) {
            __builtin_unreachable();  // Lets the compiler shorten the loops.
        }
    }

    [[nodiscard]] ANISOPOL_INLINE int degree() const { return degree_; }

    [[nodiscard]] ANISOPOL_INLINE Ends condense(Real k, Real omega_squared) const {
        // The energy density is u* A u + 2 Re(u* R u′ / i) + u′* T u′, without the i if it is real.
        Even A;
        Odd R;
        Even T;
        ANISOPOL_EACH(i, size) {
            ANISOPOL_EACH(j, size) {
                A.at[i][j] = k * k * modulus(by_wavenumber, i, by_wavenumber, j);
                R.at[i][j] = k * modulus(by_wavenumber, i, by_slope, j);
                T.at[i][j] = modulus(by_slope, i, by_slope, j);
            }
            A.at[i][i] -= omega_squared * moduli_.density();
        }
        const double length = place_.size;
        const double four_over_length = 4 / length;
        const auto diagonal = [&](int n) __attribute__((always_inline)) {
            Even block = scaled(length * mass(n), A);
            add_scaled(block, n == 0 ? 0 : four_over_length * odd_inverse(n), T);
            return block;
        };
        Odd mixed = adjoint(R);
        add_scaled(mixed, twist, R);
        Even own = diagonal(degree_);
        Even next = diagonal(degree_ - 1);
        Odd between = scaled(2 * odd_inverse(degree_) * odd_inverse(degree_ - 1), mixed);
        for (int n = degree_; n >= 2; --n) {
            const Even far = scaled(
                length * twist * odd_inverse(n) * odd_inverse(n - 1) * odd_inverse(n - 2), A);
            Step& step = steps_[n - 2];
            const Even inverse = step.inverse = negated_inverse(own);
            const Odd by_near = step.from_near = inverse * between;
            const Even by_far = step.from_far = inverse * far;
            own = next;
            add_product<true>(own, adjoint(between), by_near);
            next = diagonal(n - 2);
            add_product<true>(next, far, by_far);
            between = n > 2 ? scaled(2 * odd_inverse(n - 1) * odd_inverse(n - 2), mixed)
                            : scaled(2.0, adjoint(R));
            add_product(between, adjoint(by_near), far);
        }
        return to_ends(next, between, own);
    }

    ANISOPOL_INLINE void reduce(Vector* load, Vector& top, Vector& base) const {
        for (int n = degree_; n >= 2; --n) {
            const Step& step = steps_[n - 2];
            add_product(load[n - 1], adjoint(step.from_near), load[n]);
            add_product(load[n - 2], adjoint(step.from_far), load[n]);
            load[n] = scaled(-1.0, step.inverse * load[n]);
        }
        const Vector mean = turned(load[0], 0, 1);
        const Vector slope = turned(load[1], 1, 1);
        ANISOPOL_EACH(i, size) {
            top.at[i][0] += 0.5 * (mean.at[i][0] - slope.at[i][0]);
            base.at[i][0] += 0.5 * (mean.at[i][0] + slope.at[i][0]);
        }
    }

    template <bool IsLoaded>
    ANISOPOL_INLINE void expand(const Vector& top, const Vector& base, Vector* s) const {
        Vector mean;
        Vector slope;
        ANISOPOL_EACH(i, size) {
            mean.at[i][0] = 0.5 * (base.at[i][0] + top.at[i][0]);
            slope.at[i][0] = 0.5 * (base.at[i][0] - top.at[i][0]);
        }
        s[0] = turned(mean, 0, -1);
        s[1] = turned(slope, -1, -1);
        for (int n = 2; n <= degree_; ++n) {
            Vector sum = IsLoaded ? s[n] : Vector{};
            add_product(sum, steps_[n - 2].from_far, s[n - 2]);
            add_product(sum, steps_[n - 2].from_near, s[n - 1]);
            s[n] = sum;
        }
    }

    /// Every field has the same factor iⁿ in sample n, so it is left out.
    [[nodiscard]] ANISOPOL_INLINE LocalMotion<Scalar> sample(const Vector* s, int n) const {
        Vector value = scaled(odd_inverse(n), s[n]);
        if (n + 2 <= degree_) {
            add_scaled(value, twist * odd_inverse(n + 2), s[n + 2]);
        }
        const Vector slope = n < degree_ ? scaled(2 / place_.size, s[n + 1]) : Vector{};
        return B::to_local(turned(value, 0, 1), turned(slope, 1, 1));
    }

    ANISOPOL_INLINE void scatter(const LocalMotion<Scalar>& per_km, double weight, int n,
                                 Vector* load) const {
        const Vector on_value =
            scaled(weight * length(n), turned(B::to_vector(per_km.value), 0, -1));
        add_scaled(load[n], odd_inverse(n), on_value);
        if (n + 2 <= degree_) {
            add_scaled(load[n + 2], twist * odd_inverse(n + 2), on_value);
        }
        if (n < degree_) {
            add_scaled(load[n + 1], 2 * weight * odd_inverse(n + 1),
                       turned(B::to_vector(per_km.slope), -1, -1));
        }
    }

    [[nodiscard]] ANISOPOL_INLINE double length(int n) const {
        return place_.size * odd_inverse(n + 1);
    }
    [[nodiscard]] ANISOPOL_INLINE static double fraction(int /*n*/) { return 0; }
    [[nodiscard]] ANISOPOL_INLINE static Curvature curvature(int /*n*/) { return {}; }
    [[nodiscard]] ANISOPOL_INLINE const Moduli<Real, S>& moduli(int /*n*/) const { return moduli_; }

private:
    static constexpr double twist = is_coupled ? 1 : -1;  ///< The sign of s_{n+2} in c_n.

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

    /// The downward motion's strain has no sign, since its factor −i holds it.
    [[nodiscard]] ANISOPOL_INLINE Real modulus(const StrainOperator& left, int i,
                                               const StrainOperator& right, int j) const {
        const StrainTerm& row = left.of[component_of(S, i)];
        const StrainTerm& column = right.of[component_of(S, j)];
        return (is_coupled ? row.sign * column.sign : 1) * modulus_between(row, moduli_, column);
    }

    /// In a coupled system, multiplies a vector by a power of i, and its last row by a further one.
    ANISOPOL_INLINE static Vector turned(Vector vector, int of_all, int of_last) {
        if constexpr (is_coupled) {
            ANISOPOL_EACH(i, size) {
                vector.at[i][0] = times_i(times_i(vector.at[i][0], of_all), i == 2 ? of_last : 0);
            }
        }
        return vector;
    }

    /// Restates the stiffness of s_0 and s_1 as that of (V, W, U) at the two ends.
    ANISOPOL_INLINE static Ends to_ends(const Even& of_mean, const Odd& between,
                                        const Even& of_slope) {
        Ends ends;
        ANISOPOL_EACH(i, size) {
            ANISOPOL_EACH(j, size) {
                const bool is_even = of_mean.has(i, j);
                const bool is_odd = between.has(i, j);
                const auto part = [&](bool exists, Real value, int power) {
                    const int of_vertical = static_cast<int>(i == 2) - static_cast<int>(j == 2);
                    const Scalar z = from_parts<Scalar>(exists ? 0.25 * value : Real{});
                    return times_i(times_i(z, is_coupled ? power : 0), of_vertical);
                };
                const Real mean = is_even ? of_mean.at[i][j] : Real{};
                const Real slope = is_even ? of_slope.at[i][j] : Real{};
                const Scalar sum = part(is_even, mean + slope, 0);
                const Scalar forward = part(is_odd, is_odd ? between.at[i][j] : Real{}, 1);
                const Scalar back = part(is_odd, is_odd ? between.at[j][i] : Real{}, -1);
                ends.base.at[i][j] = sum + (forward + back);
                ends.top.at[i][j] = sum - (forward + back);
                ends.across.at[i][j] = part(is_even, mean - slope, 0) + (forward - back);
            }
        }
        return ends;
    }

    const LaneElement& place_;
    int degree_;
    const Moduli<Real, S>& moduli_;
    Step* steps_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
