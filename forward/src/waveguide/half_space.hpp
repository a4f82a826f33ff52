#pragma once

#include <complex>
#include <vector>

#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

/// The partial waves of a flat model's half-space.
class HalfSpace {
public:
    explicit HalfSpace(const WaveFrameModel& medium);

    /// Vertical over horizontal wavenumber of each partial wave, at a phase speed in km/s.
    /// The imaginary part is not negative; it is zero for a wave that radiates.
    [[nodiscard]] std::vector<std::complex<double>> partial_waves(double speed) const;

    /// The fastest phase speed at which every partial wave decays within a mesh's reach. It falls
    /// short of the true limit by 1e-9, or by about 1e-6 if the waves there oscillate with depth.
    [[nodiscard]] double trapping_limit() const;

private:
    System system_;
    double density_;
    Stiffness stiffness_;
    bool has_vertical_axis_;
};

}  // namespace anisopol::detail
