#pragma once

#include "anisopol/forward/harmonics.hpp"
#include "numerics/lobatto.hpp"
#include "waveguide/attenuation.hpp"
#include "waveguide/curvature.hpp"

// The boundary between the search for modes and the arithmetic of the elements, which isa/ compiles
// once for each instruction set. Only plain data cross it.
//
// F is the energy form, water included, and subscripts are its partial derivatives.

namespace anisopol::detail {

inline constexpr int lane_count = 4;

/// One number for each of the problems that are solved together.
struct alignas(sizeof(double) * lane_count) Lane {
    double of[lane_count];
};

struct LaneComplex {
    Lane re, im;
};

/// (V, W, U), or a load on them.
struct LaneMotion {
    LaneComplex of[3];
};

struct LaneElement {
    int degree;
    int first_node, nodes;  ///< Of its layer.
    bool has_fabric;
    double top, size;  ///< km
    double from, to;   ///< The fractions of its layer that lie above its top and above its base.
    /// Null where nothing changes with depth: in a uniform layer of a flat Earth.
    const LobattoRule* rule;
};

/// A model, a mesh, and the waves that share it.
struct LaneProblem {
    const double* properties;  ///< A `PropertyTable`.
    const Loss* losses;        ///< One for each node; null if nothing attenuates.
    EarthShape shape;
    const LaneElement* elements;  ///< Top first.
    int element_count;

    Frequency<Lane> frequency;
    LaneComplex to_wave_frame[highest_order + 1];  ///< The turn of each order in azimuth.
    Lane wavenumber;
    /// What the water adds to F per |U|² at the sea floor, and the derivatives of that.
    Lane ocean, ocean_by_k, ocean_by_omega;
};

/// An estimate u of a mode. It is in equilibrium inside each element, and the sum of |u|² over the
/// edges of the elements is 1.
struct LaneTrial {
    Lane energy, flux;         ///< u* F u and u* F_k u
    Lane curvature;            ///< Roughly half of u* F_kk u, without the water.
    Lane inertia, transverse;  ///< ∫ρ|u|² dz, and the part of it that is transverse
    LaneMotion surface;
};

/// u* F_ω u; and without the water, u* F_kω u and half of u* F_kk u.
struct LaneRates {
    Lane by_omega, by_k_omega, curvature;
};

/// As `AdjointWeights`.
struct LaneWeights {
    LaneComplex of_response;
    Lane of_mode, by_k, by_omega;
    bool has_response, is_group;
};

/// The elements of one system, from the surface down. Each call needs the ones before it.
class LaneStack {
public:
    LaneStack() = default;
    LaneStack(const LaneStack&) = delete;
    LaneStack& operator=(const LaneStack&) = delete;
    virtual ~LaneStack();

    /// Works out the moduli, after a change of the mesh, the frequencies or the azimuths.
    virtual void load() = 0;

    /// Factors F, and returns the number of negative pivots.
    virtual Lane factor() = 0;

    /// Where `is_chosen` is not zero, replaces the estimate of the mode by one that moves the
    /// surface in the given way and decays slowly, so that it is orthogonal to no mode.
    virtual void restart(const Lane& is_chosen, const LaneMotion& surface) = 0;

    /// Improves the estimate by some steps of inverse iteration.
    virtual void improve(int steps, LaneTrial& trial) = 0;

    // The rest need the estimate to be a mode.

    /// Unless `is_whole`, only `by_omega` is worked out.
    virtual LaneRates rates(bool is_whole) = 0;
    /// Finds the response du/dω along the branch. It needs the whole `rates`.
    virtual void respond_to_frequency(const Lane& wavenumber_rate) = 0;
    /// Finds the response to a load on the surface that does no work on the mode.
    virtual void respond_to_load(const LaneMotion& load) = 0;

    /// Writes the derivative of an observable by the `Properties` of each node, in the geographic
    /// frame, for the layers of the first `elements`. With `is_fine` the kernel's change within
    /// each graded layer is integrated by a rule of its own, which doubles the cost.
    virtual void differentiate(const LaneWeights& weights, int elements, bool is_fine,
                               Lane* by_node) = 0;
};

// The stack keeps a reference to the problem, and reads it afresh in each call. The caller owns it.
[[nodiscard]] LaneStack* new_baseline_stack(System system, const LaneProblem& problem);
[[nodiscard]] LaneStack* new_avx2_stack(System system, const LaneProblem& problem);

}  // namespace anisopol::detail
