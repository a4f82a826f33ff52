#pragma once

#include "waveguide/attenuation.hpp"
#include "waveguide/strain.hpp"

// The form F = ∫ [ ε* : C : ε − ω²ρ|u|² ] (r/a)² dz at one depth: as coefficients, for the
// matrices of an element, and as a derivative with respect to the material, for the kernels.
// Both solvers use this one copy, the scalar one with doubles and the other with SIMD registers.

namespace anisopol::detail {

/// The coefficients that join two of the unknowns, as polynomials in the wavenumber. In each name
/// the first word applies to the conjugated unknown and the second to the other.
template <class Scalar>
struct Coupling {
    Scalar value_value, linear_value_value, quadratic_value_value;
    Scalar value_slope, linear_value_slope;
    Scalar slope_slope;
};

template <class Scalar, System S, class Factor>
ANISOPOL_INLINE Scalar energy_term(Factor factor, const StrainTerm& left,
                                   const Moduli<RealOf<Scalar>, S>& moduli,
                                   const StrainTerm& right) {
    return with_phase<Scalar>(left, factor * modulus_between(left, moduli, right), right);
}

/// Between components i and j of (V, W, U), over a stretch `length` km long. `by_density` is ω² for
/// the form itself.
template <class Scalar, System S>
ANISOPOL_INLINE Coupling<Scalar> coupling_of(int i, int j, const Moduli<RealOf<Scalar>, S>& moduli,
                                             RealOf<Scalar> by_density, const Curvature& curvature,
                                             double length) {
    const double weight = length * curvature.weight;
    const double bend = curvature.inverse_radius;
    const double stretch = curvature.stretch;
    const StrainTerm &along_i = by_wavenumber.of[i], &along_j = by_wavenumber.of[j];
    const StrainTerm &bent_i = by_curvature.of[i], &bent_j = by_curvature.of[j];
    Coupling<Scalar> result{
        energy_term<Scalar>(weight * bend * bend, bent_i, moduli, bent_j),
        energy_term<Scalar>(weight * stretch * bend, along_i, moduli, bent_j) +
            energy_term<Scalar>(weight * stretch * bend, bent_i, moduli, along_j),
        energy_term<Scalar>(length, along_i, moduli, along_j),  // The weight cancels (a/r)².
        energy_term<Scalar>(weight * bend, bent_i, moduli, by_slope.of[j]),
        energy_term<Scalar>(weight * stretch, along_i, moduli, by_slope.of[j]),
        energy_term<Scalar>(weight, by_slope.of[i], moduli, by_slope.of[j])};
    if (i == j) {
        result.value_value -=
            from_parts<Scalar>(weight * by_density * moduli.density() +
                               (i < 2 ? 2 * weight * bend * bend : 0.0) * moduli.hoop());
    }
    return result;
}

/// The load F u at one depth, per km. `stress` is that of u in these moduli.
template <class Scalar, System S>
ANISOPOL_INLINE LocalMotion<Scalar> load_of(const LocalMotion<Scalar>& u,
                                            const VoigtRows<Scalar>& stress,
                                            const Moduli<RealOf<Scalar>, S>& moduli,
                                            RealOf<Scalar> by_density, RealOf<Scalar> wavenumber,
                                            const Curvature& curvature) {
    const double bend = curvature.inverse_radius;
    LocalMotion<Scalar> load{};
    add_load(load, stress, wavenumber, curvature);
    ANISOPOL_EACH(i, 3) {
        load.value[i] -=
            (by_density * moduli.density() + (i < 2 ? 2 * bend * bend : 0.0) * moduli.hoop()) *
            u.value[i];
    }
    return load;
}

/// Sums, over some depths, of the products of two fields that make up
///
///     δd = −Re[a* δF u] − by_k × u* δF_k u − by_omega × u* δF_ω u,
///
/// where δF is the change of the form with the material. Only a group velocity has the last two
/// terms. The depths of one sum must share their Q.
template <System S, class Real>
class FieldProducts {
public:
    using Scalar = ScalarOf<S, Real>;

    /// What does not depend on depth.
    struct Wave {
        Frequency<Real> frequency;
        Real wavenumber, by_k, by_omega;
        bool is_group, has_loss;
    };

    ANISOPOL_INLINE explicit FieldProducts(const Wave& wave) : wave_(wave) {
        ANISOPOL_EACH(n, cross_.count) {
            cross_.entries[n] = Real{};
        }
        if (wave.is_group) {
            ANISOPOL_EACH(n, self_.count) {
                self_.entries[n] = Real{};
            }
        }
    }

    /// Adds a stretch `length` km long.
    ANISOPOL_INLINE void add(const LocalMotion<Scalar>& a, const LocalMotion<Scalar>& u,
                             const Curvature& curvature, double length) {
        const double weight = length * curvature.weight;
        const VoigtRows<Scalar> u_strain = strain_of(u, wave_.wavenumber, curvature);
        VoigtRows<Scalar> a_strain = strain_of(a, wave_.wavenumber, curvature);
        if (wave_.is_group) {
            add_strain(a_strain, by_wavenumber, 2 * curvature.stretch * wave_.by_k, u.value);
            add_outer(self_, u, u_strain, u, u_strain, curvature, weight);
        }
        add_outer(cross_, a, a_strain, u, u_strain, curvature, weight);
    }

    /// Gives δd by each of the moduli at the reference period, and uses up the sums.
    ANISOPOL_INLINE const Moduli<Real, S>& derivative(const Loss& loss) {
        const Frequency<Real>& frequency = wave_.frequency;
        cross_.density() *= frequency.omega * frequency.omega;
        if (wave_.is_group) {
            cross_.density() += 2.0 * frequency.omega * wave_.by_omega * self_.density();
        }
        if (wave_.has_loss) {
            frequency.dispersion(loss).apply_transposed(cross_);
        }
        if (wave_.has_loss && wave_.is_group) {
            frequency.rate(loss).apply_transposed(self_);
            ANISOPOL_EACH(n, cross_.count - 1) {
                cross_.entries[n] += wave_.by_omega * self_.entries[n];
            }
        }
        return cross_;
    }

private:
    /// Adds the derivatives of −Re[a* F u]. That by the density lacks its ω².
    ANISOPOL_INLINE static void add_outer(Moduli<Real, S>& sum, const LocalMotion<Scalar>& a,
                                          const VoigtRows<Scalar>& a_strain,
                                          const LocalMotion<Scalar>& u,
                                          const VoigtRows<Scalar>& u_strain,
                                          const Curvature& curvature, double weight) {
        ANISOPOL_EACH(row, 6) {
            const Scalar weighted = -weight * a_strain.row[row];
            ANISOPOL_EACH(column, 6) {
                if (has_constant(S, row, column)) {
                    add_inner(sum.at(row, column), weighted,
                              times_i(u_strain.row[column], phase_between(row, column)));
                }
            }
        }
        Real product{};
        add_inner(product, a.value[0], u.value[0]);
        add_inner(product, a.value[1], u.value[1]);
        sum.hoop() += 2 * weight * curvature.inverse_radius * curvature.inverse_radius * product;
        add_inner(product, a.value[2], u.value[2]);
        sum.density() += weight * product;
    }

    const Wave& wave_;
    Moduli<Real, S> cross_, self_;
};

}  // namespace anisopol::detail
