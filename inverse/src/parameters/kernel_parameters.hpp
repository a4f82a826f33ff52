#pragma once

#include "anisopol/inverse/sensitivity.hpp"

namespace anisopol::detail {

/// As `parameter_changes`, for elastic constants too. No parameters means all but the hexagonal.
[[nodiscard]] std::vector<ParameterChange> changes_at(std::span<const KernelParameter> parameters,
                                                      const Material& material);

}  // namespace anisopol::detail
