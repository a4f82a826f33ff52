#pragma once

#include <numbers>

#include "waveguide/moduli.hpp"

// A medium with a constant Q stiffens with frequency: the bulk modulus by the factor
// 1 + (2/π) ln(ω/ω₀) / Qκ, and everything else by the same factor with Qμ.

namespace anisopol::detail {

/// The attenuation at one depth.
struct Loss {
    double inverse_q_kappa = 0, inverse_q_mu = 0;
};

/// The map that multiplies the Voigt bulk modulus by `bulk` and the rest of the stiffness by
/// `shear`. It leaves the density alone.
template <class Real>
struct Dispersion {
    Real shear, bulk;

    template <System S>
    ANISOPOL_INLINE void apply(Moduli<Real, S>& moduli) const {
        scale<false>(moduli);
    }

    /// Carries a derivative with respect to the dispersed moduli back to the original ones.
    template <System S>
    ANISOPOL_INLINE void apply_transposed(Moduli<Real, S>& derivative) const {
        scale<true>(derivative);
    }

private:
    // The bulk modulus is the mean of the nine entries c11 to c33, and adds to each of them. Three
    // of their six constants stand twice, which counts either in the mean or in the addition.
    template <bool IsTransposed, System S>
    ANISOPOL_INLINE void scale(Moduli<Real, S>& moduli) const {
        constexpr int normal_rows = S == System::love ? 0 : 3;
        Real extra{};
        ANISOPOL_EACH(row, normal_rows) {
            ANISOPOL_EACH(column, row + 1) {
                extra += (!IsTransposed && row != column ? 2.0 : 1.0) * moduli(row, column);
            }
        }
        extra *= (bulk - shear) * (1.0 / 9);
        ANISOPOL_EACH(n, moduli.constant_count) {
            moduli.entries[n] *= shear;
        }
        moduli.hoop() *= shear;
        ANISOPOL_EACH(row, normal_rows) {
            ANISOPOL_EACH(column, row + 1) {
                moduli.at(row, column) += (IsTransposed && row != column ? 2.0 : 1.0) * extra;
            }
        }
    }
};

/// A wave's frequency, and what that does to the moduli.
template <class Real>
struct Frequency {
    Real omega;       ///< rad/s
    Real stiffening;  ///< (2/π) ln(ω/ω₀)

    /// From the moduli at the reference period to those at this one.
    [[nodiscard]] ANISOPOL_INLINE Dispersion<Real> dispersion(const Loss& loss) const {
        return {1.0 + stiffening * loss.inverse_q_mu, 1.0 + stiffening * loss.inverse_q_kappa};
    }

    /// From the moduli at the reference period to the derivative of those at this one, by ω.
    [[nodiscard]] ANISOPOL_INLINE Dispersion<Real> rate(const Loss& loss) const {
        const Real by_omega = 2 / std::numbers::pi / omega;
        return {by_omega * loss.inverse_q_mu, by_omega * loss.inverse_q_kappa};
    }

    /// The same derivative, from the moduli at this period.
    [[nodiscard]] ANISOPOL_INLINE Dispersion<Real> relative_rate(const Loss& loss) const {
        const Dispersion<Real> here = dispersion(loss);
        const Real common = 2 / std::numbers::pi / (omega * here.shear * here.bulk);
        return {common * here.bulk * loss.inverse_q_mu, common * here.shear * loss.inverse_q_kappa};
    }
};

}  // namespace anisopol::detail
