#pragma once

#include <memory>

#include "kernels/adjoint_weights.hpp"

namespace anisopol::detail {

/// The two fields whose products make a `Kernel`.
struct KernelFields {
    WaveFrameModel medium;
    double wavenumber = 0;
    std::shared_ptr<const Field> mode = nullptr;      ///< Null for a kernel that is zero.
    std::shared_ptr<const Field> response = nullptr;  ///< The mode again, if none is needed.
    AdjointWeights weights = {};
};

}  // namespace anisopol::detail
