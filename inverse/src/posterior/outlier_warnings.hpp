#pragma once

#include "anisopol/inverse/invert.hpp"

namespace anisopol::detail {

/// Warns of what suggests a mistake in the input: a datum that is far from the fit, or an estimate
/// that is far outside its prior.
void add_outlier_warnings(Inversion& result);

}  // namespace anisopol::detail
