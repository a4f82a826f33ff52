#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "anisopol/inverse/sensor.hpp"
#include "terms/surface_waves/azimuth_nodes.hpp"

namespace anisopol::detail {

/// The series, followed by the other polarizations of their modes: a sensor mixes all four.
[[nodiscard]] std::vector<Series> with_companions(std::span<const Series> series);

/// Turns curves of the ground's motion into those that a sensor records. `columns` says where in
/// the Jacobians, if anywhere, the misorientation, the two tilts and ln(gain) go.
void record(std::vector<Curve>& curves, std::span<const Series> series, const Samplings& samplings,
            const Sensor& sensor, const std::array<std::optional<Index>, 4>& columns = {});

}  // namespace anisopol::detail
