#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace anisopol::detail {

/// The solution of a problem for one set of data.
struct Fit {
    Misfit misfit;
    ErrorModel errors;
    Prior prior;
    double prior_factor = 1;  ///< By which an automatic choice scaled the problem's prior.
    Point best = {};
    std::vector<Point> others = {};  ///< Distinct minima that fit about as well, best first.
    bool converged = false;
    int iterations = 0;

    [[nodiscard]] Objective objective(const Problem& problem) const {
        return {problem.final(), misfit, prior};
    }
};

/// Estimates the errors from the data. Throws InputError if the model predicts none of them.
[[nodiscard]] Fit fit_data(const Problem& problem, std::span<const SeriesData> data,
                           const ProgressCallback& progress = {});

/// Takes the errors and the weights as given.
[[nodiscard]] Fit fit_data(const Problem& problem, std::span<const SeriesData> data,
                           const ErrorModel& errors);

/// The reference itself as the solution, for data that have no values.
[[nodiscard]] Fit fit_nothing(const Problem& problem, std::span<const SeriesData> data,
                              const ErrorModel& errors);

}  // namespace anisopol::detail
