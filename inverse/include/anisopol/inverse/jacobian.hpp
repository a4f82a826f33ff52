#pragma once

#include "anisopol/inverse/sensitivity.hpp"

namespace anisopol {

/// Values of the exact theory, and their derivatives with respect to each layer of the model.
/// Row `s * azimuths + a` belongs to series s at azimuth a. It is NaN where the mode has no value.
struct LayerJacobian {
    using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

    std::vector<std::string> parameters;  ///< `vs`, `Gc`, `Gs`, `c11`, `rho`, …
    Eigen::VectorXd values;
    Matrix derivatives;  ///< Column `p * layers + l` is for parameter p in layer l.
};

/// The parameters are those of `parameter_kernels`, and none means every one of an inversion.
/// Throws InputError as `probe` does, or for a request of over a hundred million numbers.
[[nodiscard]] LayerJacobian layer_jacobian(const Model& model, std::span<const Series> series,
                                           std::span<const Azimuth> azimuths,
                                           std::span<const KernelParameter> parameters,
                                           double slowness = typical_sks_slowness);

}  // namespace anisopol
