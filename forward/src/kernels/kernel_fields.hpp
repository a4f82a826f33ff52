#pragma once

#include <complex>
#include <memory>

#include "solver/field.hpp"
#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

/// δd = −Re[ scale × a* δF u ] − by_k × u* δF_k u − by_omega × u* δF_ω u, where δF is the change
/// of the energy form. Only a group velocity has the last two terms.
struct KernelFields {
    WaveFrameModel medium;
    double wavenumber = 0;
    std::shared_ptr<const Field> mode;
    std::shared_ptr<const Field> adjoint;
    std::complex<double> scale = 1;
    double by_k = 0;
    double by_omega = 0;
};

}  // namespace anisopol::detail
