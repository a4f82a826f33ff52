#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace anisopol::detail {

/// Distinct minima of the linear theory for hexagonal fabrics, best first. Each layer is started
/// with a fast and a slow axis, and with both senses of dip. The misfit must be bound.
[[nodiscard]] std::vector<VectorXd> hexagonal_minima(const Problem& problem, const Misfit& misfit,
                                                     const Prior& prior);

/// Whether two states differ, in some layer, by a third of that layer's fabric and by a tenth of
/// the strongest fabric.
[[nodiscard]] bool are_distinct(const Unknowns& unknowns, const VectorXd& a, const VectorXd& b);

/// The fabric turned by 180°, so that every axis dips the other way. Even observables cannot tell
/// the two apart, and without odd ones `hexagonal_minima` lists only one of each such pair.
[[nodiscard]] VectorXd mirrored(const Unknowns& unknowns, VectorXd state);

}  // namespace anisopol::detail
