#pragma once

#include <Eigen/Core>

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// Of at least one value.
[[nodiscard]] double median(Eigen::VectorXd values);

}  // namespace anisopol::detail
