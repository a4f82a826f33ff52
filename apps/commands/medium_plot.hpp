#pragma once

#include <vector>

#include "anisopol/io/figures.hpp"
#include "commands/medium_report.hpp"

namespace anisopol::app {

/// The body waves of up to six of the specimens, evenly picked among those that are anisotropic:
/// in the vertical plane of each one's axis, and over the lower hemisphere.
[[nodiscard]] std::vector<PlotTable> body_wave_plots(std::vector<Specimen> specimens);

}  // namespace anisopol::app
