#pragma once

#include <cstddef>
#include <vector>

#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

struct Element {
    int layer = 0;
    int degree = 0;
    double top = 0, base = 0;     ///< km
    std::size_t first_shape = 0;  ///< Shape functions are numbered from the base of the mesh.
};

struct Mesh {
    std::vector<Element> elements;  ///< Top first.
    std::size_t shapes = 0;
};

/// The fastest ω/k at which the medium traps a mode, in km/s; zero if it traps none.
[[nodiscard]] double fastest_trapped(const WaveFrameModel& medium);

/// A mesh that holds every mode with ω/k between the two speeds to about 1e-9, from the medium's
/// frequency up to `span` times that.
/// Throws InputError if the model is too many wavelengths deep.
[[nodiscard]] Mesh make_mesh(const WaveFrameModel& medium, double slow, double fast,
                             double span = 1);

}  // namespace anisopol::detail
