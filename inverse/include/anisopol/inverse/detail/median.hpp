#pragma once

#include <Eigen/Core>

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// Of at least one value.
[[nodiscard]] double median(Eigen::VectorXd values);

/// The standard deviation of Gaussian errors, over the median of their sizes.
inline constexpr double deviations_per_mad = 1.4826;

}  // namespace anisopol::detail
