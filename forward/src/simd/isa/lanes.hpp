#pragma once

// The boundary between the solver and its SIMD kernels, which are compiled once for each
// instruction set. Only plain data cross it, so no inline function is shared between the two.

namespace anisopol::detail {

inline constexpr int lane_count = 4;

/// One number for each of the problems that are solved together.
struct alignas(sizeof(double) * lane_count) Lane {
    double of[lane_count];
};

/// A uniform layer, as a wave meets it. The unknowns are W (Love), V and U (Rayleigh), or the
/// radial, transverse and downward motion (coupled). The density of energy is
///
///     k² u* Q u + 2k Re(u* R u′ / i) + u′* T u′ − ρω² |u|²,
///
/// where the 1/i is absent for Love and Rayleigh waves. The same struct holds the derivatives of
/// an energy with respect to each of these entries.
struct LaneLayer {
    Lane Q[3][3], R[3][3], T[3][3], density;
};

struct LaneElement {
    int layer, degree;
    double size;  ///< km
};

struct LaneComplex {
    Lane re, im;
};

struct LaneProblem {
    static constexpr int work_per_element = 150;

    const LaneElement* elements;  ///< Top first.
    int element_count;
    int highest_degree;  ///< Lowers the degree of the elements, for a rough answer.
    const LaneLayer* layers;
    Lane* work;  ///< Keeps the factors and the field between calls.
    Lane omega_squared, wavenumber;
    Lane ocean;  ///< What the water adds to the vertical term at the surface.
    /// The motion of the surface: a guess before `improve`, and a better one after it.
    LaneComplex surface[3];
};

/// Of the field that is in equilibrium everywhere below the surface. All but `energy` leave out
/// the water.
struct LaneTrial {
    Lane count;        ///< Negative pivots.
    Lane others;       ///< The same, less any that belongs to the surface's softest motion.
    Lane is_isolated;  ///< 1 if that motion is far softer than the others, else 0.
    Lane energy, flux, curvature;  ///< u* F u, u* F_k u and half of u* F_kk u
    Lane inertia, transverse;      ///< ∫ρ|u|² dz, and the part of it that is transverse
};

struct LaneKernels {
    /// Factors F, and takes one step of inverse iteration at the surface.
    void (*improve)(LaneProblem& problem, LaneTrial& trial);

    /// After `improve` at a root: adds the derivatives of Re(a* F u) to each layer of `sums`.
    /// Without a load, a is the mode u. With one, which must do no work on the mode, a is a
    /// response to it, and its motion at the surface replaces the load.
    void (*differentiate)(const LaneProblem& problem, LaneComplex* load, LaneLayer* sums);
};

/// For one, two or three components: Love, Rayleigh or coupled.
[[nodiscard]] LaneKernels baseline_kernels(int components);
[[nodiscard]] LaneKernels avx2_kernels(int components);

}  // namespace anisopol::detail
