#pragma once

#include <vector>

#include "fit/fit.hpp"

namespace anisopol::detail {

struct Resampled {
    VectorXd state;
    bool converged = false;
};

/// Fits the settings' number of bootstrap samples, each from the best solution.
///
/// A sample resamples the data and recentres the prior on a draw from it. For a linear problem the
/// solutions then spread as the posterior does.
[[nodiscard]] std::vector<Resampled> bootstrap(const Problem& problem, const Fit& fit,
                                               const ProgressCallback& progress);

}  // namespace anisopol::detail
