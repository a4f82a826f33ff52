#pragma once

#include "elasticity/voigt.hpp"
#include "waveguide/system.hpp"

namespace anisopol::detail {

/// Whether a row of the strain, in Voigt order, is i times a real combination of (V, W, U).
ANISOPOL_INLINE constexpr bool is_imaginary_row(int row) {
    return row != 3 && row != 4;
}

/// Whether a system's motion has any strain in a row. Love waves have only rows 23 and 12.
ANISOPOL_INLINE constexpr bool has_row(System system, int row) {
    return system == System::coupled || (system == System::love) == (row == 3 || row == 5);
}

/// Whether a system's energy depends on an elastic constant.
ANISOPOL_INLINE constexpr bool has_constant(System system, int row, int column) {
    return has_row(system, row) && has_row(system, column) &&
           (system == System::coupled || is_imaginary_row(row) == is_imaginary_row(column));
}

/// The material at one depth, in the frame whose first axis is the direction of travel. It holds
/// only the constants that the system depends on. The same type holds a derivative with respect to
/// these numbers, where c_ij and c_ji count as one constant.
template <class Real, System S = System::coupled>
struct Moduli {
    static constexpr int constant_count = S == System::love ? 2 : S == System::rayleigh ? 7 : 21;
    static constexpr int count = constant_count + 2;

    /// c_ij in GPa, counted from 0.
    [[nodiscard]] ANISOPOL_INLINE Real operator()(int row, int column) const {
        return has_constant(S, row, column) ? entries[slot(row, column)] : Real{};
    }
    /// The system must have this constant.
    ANISOPOL_INLINE Real& at(int row, int column) { return entries[slot(row, column)]; }

    /// Love's N, for the term that a sphere adds to the energy: see strain.hpp.
    ANISOPOL_INLINE Real& hoop() { return entries[count - 2]; }
    [[nodiscard]] ANISOPOL_INLINE Real hoop() const { return entries[count - 2]; }
    ANISOPOL_INLINE Real& density() { return entries[count - 1]; }
    [[nodiscard]] ANISOPOL_INLINE Real density() const { return entries[count - 1]; }

    Real entries[count];

private:
    ANISOPOL_INLINE static constexpr int slot(int row, int column) {
        const int high = row > column ? row : column;
        const int packed = high * (high + 1) / 2 + (row + column - high);
        return S == System::love ? high / 4 : S == System::rayleigh && high > 2 ? 6 : packed;
    }
};

/// `rows` are `Properties` that have been turned into the wave's frame.
template <System S, class Real, class Rows>
ANISOPOL_INLINE void set_moduli(Moduli<Real, S>& moduli, const Rows& rows) {
    Real constants[6][6];
    ANISOPOL_EACH(n, share_count) {
        const Share share = shares[n];
        Real& sum = constants[share.row()][share.column()];
        const Real term = share.weight * rows[share.index];
        const bool is_first = n == 0 || shares[n > 0 ? n - 1 : 0].ij != share.ij;
        sum = is_first ? term : sum + term;
        if (has_constant(S, share.row(), share.column())) {
            moduli.at(share.row(), share.column()) = sum;
        }
    }
    moduli.hoop() = rows[property::N];
    moduli.density() = rows[property::density];
}

/// The transpose of `set_moduli`: restates a derivative as one with respect to `Properties`.
template <System S, class Real, class Rows>
ANISOPOL_INLINE void set_by_property(Rows& rows, const Moduli<Real, S>& derivative) {
    ANISOPOL_EACH(row, property::count) {
        rows[row] = Real{};
    }
    ANISOPOL_EACH(n, share_count) {
        const Share share = shares[n];
        if (has_constant(S, share.row(), share.column())) {
            rows[share.index] += share.weight * derivative(share.row(), share.column());
        }
    }
    rows[property::N] += derivative.hoop();
    rows[property::density] = derivative.density();
}

}  // namespace anisopol::detail
