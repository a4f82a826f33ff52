#pragma once

#include <Eigen/Core>
#include <complex>
#include <functional>
#include <optional>
#include <vector>

#include "anisopol/forward/model.hpp"

// The response of an unbounded, uniform, elastic medium to a point force. Entry (i, j) is the
// displacement along i that a force along j causes, with axes north, east, down. Q is ignored.

namespace anisopol {

/// The force against time, in s. It must be constant before `start` and after `end`, and smooth
/// between them: nearly a polynomial of degree 15 over each of `panels` equal parts.
struct Wavelet {
    std::function<double(double)> force;
    double start = 0, end = 0;
    int panels = 24;
};

// These are centred on time 0, with x = πt/period. They throw InputError unless the period, in s,
// is positive.

/// (1 − 2x²) exp(−x²), whose spectrum peaks at the period.
[[nodiscard]] Wavelet ricker_wavelet(double period);
/// exp(−x²)
[[nodiscard]] Wavelet gaussian_wavelet(double period);
/// (1 + erf x)/2: a force that is switched on and stays.
[[nodiscard]] Wavelet step_wavelet(double period);

/// Travel times in s. P and SV fronts are spheres; the SH front is a spheroid about the axis.
struct Arrivals {
    double p = 0, sv = 0, sh = 0;
};

/// The exact time-domain Green's tensor of a hexagonal medium with δ = ε = 0, near field included:
/// Stokes' isotropic tensor plus Cohen's (1995, eq. 109) term in γ. Safe to share between threads.
class GreenTensor {
public:
    /// Finds the axis itself. Throws InputError, with the reason, for a material that is unstable,
    /// or is not hexagonal with δ = ε = 0 to within 1e-8.
    explicit GreenTensor(const Material& material);

    // The receiver is in km from the source. These throw InputError if it is at the source.

    [[nodiscard]] Arrivals arrivals(const Eigen::Vector3d& receiver) const;

    /// The tensor convolved with the wavelet, in 1/(GPa km): metres for a force of 10¹² N.
    [[nodiscard]] Eigen::Matrix3d at(const Eigen::Vector3d& receiver, double time,
                                     const Wavelet& wavelet) const;

private:
    double density_, vp_, vs_, gamma_;
    Eigen::Vector3d axis_;
};

/// (Γ(k) − ρω²I)⁻¹ in km²/GPa, for any stable material: the transform of the Green's tensor with
/// the kernel exp(i(ωt − k·x)). The wavevector is in rad/km and ω in rad/s; a positive imaginary
/// part of ω damps the response. Nothing on a pole, where k and ω are those of a body wave.
/// Throws InputError for an unstable material, or a k or ω that is not finite.
[[nodiscard]] std::optional<Eigen::Matrix3cd> green_spectrum(const Material& material,
                                                             const Eigen::Vector3d& wavevector,
                                                             std::complex<double> omega);

/// Times from before the first arrival until after the last, at twenty samples a period.
/// Throws InputError if that would be over a million.
[[nodiscard]] std::vector<double> times_around(const Arrivals& arrivals, double period);

}  // namespace anisopol
