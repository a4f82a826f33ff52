#pragma once

#include "fit/fit.hpp"

namespace anisopol::detail {

/// What the data can see, linearised about the fit's best point, without notes or warnings. It
/// solves no mode. Data without values are those of `fit_nothing`.
[[nodiscard]] Resolution resolution_of(const Problem& problem, const Fit& fit, bool has_values);

}  // namespace anisopol::detail
