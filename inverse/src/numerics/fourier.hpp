#pragma once

#include "numerics/algebra.hpp"

// Fields go as exp(−iωt), so a spectrum is Σ x exp(+iωt): the conjugate of the usual one.

namespace anisopol::detail {

using Eigen::VectorXcd;

/// The least length, from `size` up, that transforms quickly.
[[nodiscard]] Index fast_length(Index size);

/// Frequencies 0 to Nyquist of the samples, padded with zeros to a `fast_length`.
[[nodiscard]] VectorXcd spectrum_of(const VectorXd& samples, Index length);

/// The inverse of `spectrum_of`.
[[nodiscard]] VectorXd samples_of(const VectorXcd& spectrum);

/// Rises smoothly from 0 at `fraction` 0 to 1 at `fraction` 1.
[[nodiscard]] double cosine_ramp(double fraction);

}  // namespace anisopol::detail
