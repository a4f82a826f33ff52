#pragma once

#include "waveguide/curvature.hpp"
#include "waveguide/moduli.hpp"

// With κ = ka/r and primes for d/d(depth), the strain of the motion (V, W, U) is, in Voigt order,
//
//     i(κV + U/r),  iU/r,  −iU′,  W′ + W/r,  V′ + V/r + κU,  iκW.
//
// Strains and stresses are held without those factors of i, which `stress_of` puts back.
//
// On a sphere the energy density also holds −2N(|V|² + |W|²)/r². With it, a vertical axis gives
// exactly the energy of a toroidal or spheroidal mode without gravity.

namespace anisopol::detail {

/// (V, W, U) at one depth and their slopes; or the loads that do work on these.
template <class Scalar>
struct LocalMotion {
    Scalar value[3], slope[3];
};

/// A strain or a stress.
template <class Scalar>
struct VoigtRows {
    Scalar row[6];
};

/// The part of the strain that one unknown makes: `sign` in `rows` rows from `first_row`.
struct StrainTerm {
    int first_row, rows;
    double sign;
};

/// A term for each of V, W and U.
struct StrainOperator {
    StrainTerm of[3];
};

// The three parts of the strain: those that go with κu, with u′ and with u/r.
inline constexpr StrainOperator by_wavenumber{{{0, 1, 1}, {5, 1, 1}, {4, 1, 1}}};
inline constexpr StrainOperator by_slope{{{4, 1, 1}, {3, 1, 1}, {2, 1, -1}}};
inline constexpr StrainOperator by_curvature{{{4, 1, 1}, {3, 1, 1}, {0, 2, 1}}};

/// strain += factor × terms × u
template <class Scalar, class Factor>
ANISOPOL_INLINE void add_strain(VoigtRows<Scalar>& strain, const StrainOperator& terms,
                                Factor factor, const Scalar (&u)[3]) {
    ANISOPOL_EACH(i, 3) {
        ANISOPOL_EACH(n, 2) {
            if (n < terms.of[i].rows) {
                strain.row[terms.of[i].first_row + n] += (terms.of[i].sign * factor) * u[i];
            }
        }
    }
}

/// The transpose of `add_strain`: load += factor × termsᵀ × stress.
template <class Scalar, class Factor>
ANISOPOL_INLINE void add_traction(Scalar (&load)[3], const StrainOperator& terms, Factor factor,
                                  const VoigtRows<Scalar>& stress) {
    ANISOPOL_EACH(i, 3) {
        ANISOPOL_EACH(n, 2) {
            if (n < terms.of[i].rows) {
                load[i] += (terms.of[i].sign * factor) * stress.row[terms.of[i].first_row + n];
            }
        }
    }
}

template <class Scalar>
ANISOPOL_INLINE VoigtRows<Scalar> strain_of(const LocalMotion<Scalar>& u, RealOf<Scalar> wavenumber,
                                            const Curvature& curvature) {
    VoigtRows<Scalar> strain{};
    add_strain(strain, by_slope, 1.0, u.slope);
    add_strain(strain, by_wavenumber, wavenumber * curvature.stretch, u.value);
    add_strain(strain, by_curvature, curvature.inverse_radius, u.value);
    return strain;
}

/// The transpose of `strain_of`: adds the load whose work on any motion is that of the stress.
template <class Scalar>
ANISOPOL_INLINE void add_load(LocalMotion<Scalar>& load, const VoigtRows<Scalar>& stress,
                              RealOf<Scalar> wavenumber, const Curvature& curvature) {
    add_traction(load.slope, by_slope, 1.0, stress);
    add_traction(load.value, by_wavenumber, wavenumber * curvature.stretch, stress);
    add_traction(load.value, by_curvature, curvature.inverse_radius, stress);
}

/// The power of i with which a constant joins two rows of the strain.
ANISOPOL_INLINE constexpr int phase_between(int row, int column) {
    return static_cast<int>(is_imaginary_row(column)) - static_cast<int>(is_imaginary_row(row));
}

template <class Scalar, System S>
ANISOPOL_INLINE VoigtRows<Scalar> stress_of(const Moduli<RealOf<Scalar>, S>& moduli,
                                            const VoigtRows<Scalar>& strain) {
    VoigtRows<Scalar> stress{};
    ANISOPOL_EACH(row, 6) {
        ANISOPOL_EACH(column, 6) {
            if (has_constant(S, row, column)) {
                stress.row[row] +=
                    moduli(row, column) * times_i(strain.row[column], phase_between(row, column));
            }
        }
    }
    return stress;
}

/// leftᵀ · stiffness · right, without the power of i that `with_phase` gives it.
template <class Real, System S>
ANISOPOL_INLINE Real modulus_between(const StrainTerm& left, const Moduli<Real, S>& moduli,
                                     const StrainTerm& right) {
    Real sum{};
    ANISOPOL_EACH(n, 2) {
        ANISOPOL_EACH(m, 2) {
            if (n < left.rows && m < right.rows) {
                sum += left.sign * right.sign * moduli(left.first_row + n, right.first_row + m);
            }
        }
    }
    return sum;
}

template <class Scalar>
ANISOPOL_INLINE Scalar with_phase(const StrainTerm& left, RealOf<Scalar> modulus,
                                  const StrainTerm& right) {
    return times_i(from_parts<Scalar>(modulus), phase_between(left.first_row, right.first_row));
}

}  // namespace anisopol::detail
