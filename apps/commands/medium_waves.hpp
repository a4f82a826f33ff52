#pragma once

#include <string>
#include <vector>

#include "commands/medium_report.hpp"
#include "support/command.hpp"

namespace anisopol::app {

// Tables against the directions of `--azimuths` and `--plunges`.

/// Exact body waves, beside the weak-anisotropy ones of the nearest hexagonal medium.
[[nodiscard]] std::string body_wave_table(const std::vector<Specimen>& specimens,
                                          const Arguments& arguments);

/// Cohen's matrices of the nearest hexagonal medium, what they leave, and the Christoffel matrix.
[[nodiscard]] std::string thomsen_matrix_table(const std::vector<Specimen>& specimens,
                                               const Arguments& arguments);

}  // namespace anisopol::app
