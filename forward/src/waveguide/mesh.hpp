#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "anisopol/forward/detail/probe_effort.hpp"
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

/// The modes that a mesh must hold.
struct MeshRange {
    double slow = 0, fast = 0;  ///< Bounds on ω/k, in km/s.
    double span = 1;            ///< They run from the medium's frequency up to this many times it.
    double tolerance = full_tolerance;  ///< On each element's share of the error in energy.
};

/// Vertical wavenumbers, in 1/km, of the partial waves that a mesh must follow in a flat
/// half-space. Their imaginary parts are positive.
using PartialWaves = std::vector<std::complex<double>>;

/// The fastest ω/k at which the medium traps a mode, in km/s; zero if it traps none.
[[nodiscard]] double fastest_trapped(const WaveFrameModel& medium);

/// A quick test that a speed is clearly under `fastest_trapped`, at every azimuth and at this and
/// all higher frequencies. It may say no where the answer is yes.
[[nodiscard]] bool is_well_trapped(const WaveFrameModel& medium, double speed);

/// Those of one wave, whose ω/k is `speed`. A sphere has none.
[[nodiscard]] PartialWaves partial_waves(const WaveFrameModel& medium, double speed);

/// Stand-ins for those of every azimuth, at a speed that `is_well_trapped`.
[[nodiscard]] PartialWaves bounding_waves(const WaveFrameModel& medium, double speed);

/// Throws InputError if the model is too many wavelengths deep.
[[nodiscard]] Mesh make_mesh(const WaveFrameModel& medium, const MeshRange& range,
                             const PartialWaves& waves);

}  // namespace anisopol::detail
