#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace anisopol::detail {

/// The solution of a problem for one set of data.
struct Fit {
    Misfit misfit;
    Prior prior;
    double prior_factor = 1;  ///< By which an automatic choice scaled the problem's prior.
    Point best = {};
    std::vector<Point> others = {};  ///< Distinct minima that fit about as well, best first.
    bool converged = false;
    int iterations = 0;

    [[nodiscard]] Objective objective(const Problem& problem) const {
        return {problem.final_physics(), problem.unknowns(), misfit, prior};
    }
};

/// Errors that are not estimated are taken as they are, with no robust weights.
/// Throws InputError if the model predicts none of the data.
[[nodiscard]] Fit fit_data(const Problem& problem, const Data& data, const ErrorSource& errors = {},
                           const ProgressCallback& progress = {});

/// The reference itself as the solution, for data that have no values.
[[nodiscard]] Fit fit_nothing(const Problem& problem, const Data& data, const ErrorSource& errors);

}  // namespace anisopol::detail
