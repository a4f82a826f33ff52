#pragma once

#include <span>
#include <string>
#include <vector>

#include "fit/fit.hpp"

namespace anisopol::detail {

/// A row for every datum, in the order given.
[[nodiscard]] std::vector<FittedDatum> fitted_data(const Data& data, const Fit& fit);

/// Warnings for data that were set aside, and for a fit that did not converge.
[[nodiscard]] std::vector<std::string> fit_warnings(const Problem& problem, const Fit& fit,
                                                    std::span<const FittedDatum> rows);

/// The problem's notes, and the fit's own.
[[nodiscard]] std::vector<std::string> fit_notes(const Problem& problem, const Fit& fit);

}  // namespace anisopol::detail
