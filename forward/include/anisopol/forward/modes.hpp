#pragma once

#include <memory>
#include <span>
#include <vector>

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/kernel.hpp"
#include "anisopol/forward/model.hpp"
#include "anisopol/forward/observables.hpp"

namespace anisopol {

namespace detail {
class DepthProfile;
struct ModeState;
}  // namespace detail

/// Which mode: each wave's modes are numbered from the slowest, from 0.
struct ModeName {
    Wave wave = Wave::rayleigh;
    int number = 0;

    bool operator==(const ModeName&) const = default;
};

/// One surface-wave mode at one period and azimuth, or the reason that there is none.
/// Cheap to copy, and safe to share between threads.
class Mode {
public:
    explicit Mode(std::shared_ptr<const detail::ModeState> state);

    /// `ok`, `mixed`, `absent` or `leaky`.
    [[nodiscard]] Status status() const;
    [[nodiscard]] bool exists() const;

    /// Throws InputError for an observable of the other wave.
    [[nodiscard]] Prediction observe(Observable observable) const;

    /// Kernels of several observables of this mode, which share their adjoint solves.
    /// `exact` and `first_order` both give the true derivative in the model that was solved.
    /// `two_mode` needs a model with a vertical axis; where it has no term the kernel is zero.
    [[nodiscard]] std::vector<Kernel> kernels(std::span<const Observable> observables,
                                              Theory theory = Theory::exact) const;
    [[nodiscard]] Kernel kernel(Observable observable, Theory theory = Theory::exact) const;

    // The rest throw InputError unless the mode exists.

    [[nodiscard]] double phase_velocity() const;  ///< km/s
    /// ∂ω/∂k at fixed azimuth, in km/s, the dispersion of the moduli included.
    [[nodiscard]] double group_velocity() const;
    /// The share of the kinetic energy that is transverse.
    [[nodiscard]] double transverse_share() const;
    /// The eigenfunction at a depth in km, scaled to ∫ρ|u|² dz = 1 (water included), with the
    /// station's vertical (Rayleigh) or transverse (Love) motion real and positive.
    [[nodiscard]] Motion motion(double depth = 0) const;
    /// The depth, in km, above which the given share of the solid's kinetic energy lies.
    [[nodiscard]] double depth_holding(double share) const;

private:
    std::shared_ptr<const detail::ModeState> state_;
};

/// Which instructions `predict` and `probe` may use. The answers agree to about nine digits.
enum class Simd {
    off,       ///< The scalar solver, one mode at a time. `ModeSolver` always uses this.
    baseline,  ///< Those that every processor of its kind has.
    best,      ///< AVX2, if this processor has it.
};

struct SolverOptions {
    /// Cuts each element into this many, to test convergence. 1 gives about nine digits.
    int refinement = 1;
    Simd simd = Simd::best;
};

/// Finds the modes of a model with any anisotropy, by Galerkin elements in depth.
///
/// The negative pivots of one elimination count the modes slower than a trial speed, so none is
/// missed or doubled, and each call is independent of every other. With a vertical axis Love and
/// Rayleigh waves are solved apart; otherwise they are coupled. There is no gravity.
/// Safe to share between threads.
class ModeSolver {
public:
    /// Throws InputError for a model that `validate` refuses.
    explicit ModeSolver(Model model, const SolverOptions& options = {});

    [[nodiscard]] const Model& model() const;

    /// The period is in s. Throws InputError unless it is positive.
    [[nodiscard]] Mode find(ModeName name, double period, Azimuth azimuth = {}) const;

    /// Several modes of one period and azimuth, for less than the cost of finding each alone.
    [[nodiscard]] std::vector<Mode> find_all(std::span<const ModeName> names, double period,
                                             Azimuth azimuth = {}) const;

private:
    std::shared_ptr<const detail::DepthProfile> profile_;
};

}  // namespace anisopol
