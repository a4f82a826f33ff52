#pragma once

#include <span>
#include <vector>

#include "fit/fit.hpp"

// What a fit that is already made says about itself. None of this solves a mode.

namespace anisopol::detail {

/// Linearised about the fit's best point, without notes or warnings. Data without values are
/// those of `fit_nothing`.
[[nodiscard]] Resolution resolution_of(const Problem& problem, const Fit& fit, bool has_values);

[[nodiscard]] std::vector<LayerKernel> layer_kernels(const Unknowns& unknowns, const Fit& fit);

/// One for each series that has a usable measurement. `rows` are those of `fitted_data`.
[[nodiscard]] std::vector<FittedCurve> fitted_curves(const Fit& fit,
                                                     std::span<const FittedDatum> rows);

}  // namespace anisopol::detail
