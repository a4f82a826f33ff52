#pragma once

#include <Eigen/Core>
#include <array>
#include <complex>

#include "waveguide/depth_profile.hpp"

// The unknowns are (V, W, U): the motion is V radial, W transverse and iU up, which makes the
// problem real when the axis is vertical. With κ = ka/r and primes for d/d(depth), the strain in
// Voigt order is
//
//     i(κV + U/r),  iU/r,  −iU′,  W′ + W/r,  V′ + V/r + κU,  iκW.
//
// On a sphere the energy density also holds −2N(|V|² + |W|²)/r². With it, a vertical axis gives
// exactly the energy of a toroidal or spheroidal mode without gravity.

namespace anisopol::detail {

using Displacement = Eigen::Vector3cd;
using Strain = Eigen::Matrix<std::complex<double>, 6, 1>;

/// The part of the strain that one unknown makes: `sign`, times i if `is_imaginary`, in `rows`
/// rows from `first_row`.
struct StrainTerm {
    int first_row, rows;
    double sign;
    bool is_imaginary;
};

using StrainOperator = std::array<StrainTerm, 3>;

inline constexpr StrainOperator by_wavenumber{{{0, 1, 1, true}, {5, 1, 1, true}, {4, 1, 1, false}}};
inline constexpr StrainOperator by_slope{{{4, 1, 1, false}, {3, 1, 1, false}, {2, 1, -1, true}}};
inline constexpr StrainOperator by_curvature{{{4, 1, 1, false}, {3, 1, 1, false}, {0, 2, 1, true}}};

inline void add_strain(Strain& sum, const StrainOperator& terms, double factor,
                       const Displacement& u) {
    for (int i = 0; i < 3; ++i) {
        const StrainTerm& term = terms[i];
        const std::complex<double> part =
            term.is_imaginary ? std::complex<double>(-u[i].imag(), u[i].real()) : u[i];
        for (int row = term.first_row; row < term.first_row + term.rows; ++row) {
            sum[row] += factor * term.sign * part;
        }
    }
}

/// conj(left) · stiffness · right
inline std::complex<double> energy(const StrainTerm& left, const Stiffness& stiffness,
                                   const StrainTerm& right) {
    double sum = 0;
    for (int row = left.first_row; row < left.first_row + left.rows; ++row) {
        for (int column = right.first_row; column < right.first_row + right.rows; ++column) {
            sum += left.sign * right.sign * stiffness(row, column);
        }
    }
    if (left.is_imaginary == right.is_imaginary) {
        return sum;
    }
    return {0, right.is_imaginary ? sum : -sum};
}

}  // namespace anisopol::detail
