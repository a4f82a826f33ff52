#pragma once

#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

/// What the water adds to the energy, per |U|² at the sea floor, with its derivatives.
/// On a flat Earth it is −ρω² tan(νh)/ν, where ν² = ω²/α² − k².
struct OceanLoad {
    double value = 0;
    double by_k = 0, by_k_k = 0, by_omega = 0, by_k_omega = 0;
    /// The modes of the water over a rigid floor that are slower than ω/k. They add to the count.
    int poles = 0;
};

/// Zero without an ocean, and for Love waves.
[[nodiscard]] OceanLoad ocean_load(const WaveFrameModel& medium, double wavenumber);

}  // namespace anisopol::detail
