#pragma once

#include <memory>

#include "elasticity/voigt.hpp"
#include "waveguide/depth_profile.hpp"

namespace anisopol::detail {

/// Which components are solved together. Love and Rayleigh alone see the azimuthal average.
enum class System { love, rayleigh, coupled };

/// Physical dispersion at one point: C becomes shear × C + extra_bulk × κ(C) I⊗I, where κ is the
/// Voigt bulk modulus. The map is its own transpose, so it also carries derivatives back.
struct Dispersion {
    double shear = 1, extra_bulk = 0;

    [[nodiscard]] Stiffness operator()(const Stiffness& stiffness) const {
        Stiffness result = shear * stiffness;
        result.topLeftCorner<3, 3>().array() +=
            extra_bulk * stiffness.topLeftCorner<3, 3>().sum() / 9;
        return result;
    }
};

/// The model as a wave of one frequency and azimuth meets it: axis 1 is the direction of travel.
class WaveFrameModel {
public:
    /// Throws InputError if Q would disperse a modulus to almost nothing.
    WaveFrameModel(std::shared_ptr<const DepthProfile> profile, System system, double period,
                   Azimuth azimuth);

    [[nodiscard]] WaveFrameModel with_system(System system) const;
    /// Another angular frequency, with the moduli held at this one's.
    [[nodiscard]] WaveFrameModel with_frequency(double omega) const;

    [[nodiscard]] const DepthProfile& profile() const { return *profile_; }
    [[nodiscard]] System system() const { return system_; }
    [[nodiscard]] double omega() const { return omega_; }
    [[nodiscard]] Azimuth azimuth() const { return azimuth_; }

    [[nodiscard]] const Turn& to_wave_frame() const { return to_wave_frame_; }

    /// At the reference period, in the wave's frame.
    [[nodiscard]] Properties properties(const DepthProfile::Point& point) const;
    [[nodiscard]] Dispersion dispersion(const DepthProfile::Point& point) const;
    /// The derivative of `dispersion` with respect to ω.
    [[nodiscard]] Dispersion dispersion_rate(const DepthProfile::Point& point) const;
    /// A slab's lower bound on body-wave speed, at this frequency.
    [[nodiscard]] double slowest(const Slab& slab) const;

    /// The solver's wavenumber k is √(l(l+1))/a on a sphere. The wave's own is (l + ½)/a.
    [[nodiscard]] double travelling_wavenumber(double wavenumber) const;

private:
    std::shared_ptr<const DepthProfile> profile_;
    System system_;
    double omega_;
    Azimuth azimuth_;
    Turn to_wave_frame_;
    double dispersion_;  ///< (2/π) ln(ω/ω₀)
};

}  // namespace anisopol::detail
