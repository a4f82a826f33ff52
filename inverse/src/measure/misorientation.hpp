#pragma once

#include "anisopol/inverse/measure.hpp"

namespace anisopol::detail {

/// The circular median, weighted by 1/sigma, with the smallest sigma; nothing of no angles.
[[nodiscard]] std::optional<Misorientation> consensus(std::span<const Misorientation> turns);

}  // namespace anisopol::detail
