#pragma once

#include <cmath>
#include <memory>

#include "elasticity/voigt.hpp"
#include "waveguide/attenuation.hpp"
#include "waveguide/depth_profile.hpp"

namespace anisopol::detail {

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
    [[nodiscard]] double omega() const { return frequency_.omega; }
    [[nodiscard]] const Frequency<double>& frequency() const { return frequency_; }
    [[nodiscard]] Azimuth azimuth() const { return azimuth_; }

    [[nodiscard]] const Turn& to_wave_frame() const { return to_wave_frame_; }

    /// At the reference period.
    [[nodiscard]] Moduli<double> reference_moduli(const DepthProfile::Point& point) const;
    /// At this one.
    [[nodiscard]] Moduli<double> moduli(const DepthProfile::Point& point) const;
    /// A slab's lower bound on body-wave speed, at this frequency.
    [[nodiscard]] double slowest(const Slab& slab) const {
        return std::sqrt(slowest_squared(slab));
    }
    [[nodiscard]] double slowest_squared(const Slab& slab) const {
        return slab.bounds.slowest * slab.bounds.slowest *
               (1 + frequency_.stiffening * slab.inverse_q);
    }

    /// The solver's wavenumber k is √(l(l+1))/a on a sphere. The wave's own is (l + ½)/a.
    [[nodiscard]] double travelling_wavenumber(double wavenumber) const;

private:
    std::shared_ptr<const DepthProfile> profile_;
    System system_;
    Frequency<double> frequency_;
    Azimuth azimuth_;
    Turn to_wave_frame_;
};

}  // namespace anisopol::detail
