#pragma once

#include <span>
#include <vector>

#include "anisopol/inverse/invert.hpp"
#include "parameters/prior.hpp"

namespace anisopol::detail {

/// The factor from each entry of the tangent space to the unit of its quantity.
[[nodiscard]] VectorXd reporting_units(const Unknowns& unknowns, const VectorXd& state);

/// The profile of a state, followed by its station terms. Without a covariance, sigmas are zero.
[[nodiscard]] std::vector<Estimate> estimates_of(const Unknowns& unknowns, const Prior& prior,
                                                 const VectorXd& state,
                                                 const MatrixXd& covariance = {});

/// Each value less that of the same quantity in `from`, by the shortest turn for a direction. An
/// axis is first named by the end that lies nearer the other.
[[nodiscard]] VectorXd differences(std::span<const Estimate> values,
                                   std::span<const Estimate> from);

}  // namespace anisopol::detail
