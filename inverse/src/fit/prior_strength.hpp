#pragma once

#include "problem/objective.hpp"

namespace anisopol::detail {

/// The problem, linearised about a point, as the strength of the prior varies.
class Evidence {
public:
    Evidence(const Objective& objective, const Point& point);

    struct Outcome {
        double log_evidence = 0;
        double data_chi2 = 0;  ///< Less the misfit's remainder.
        double degrees_of_freedom = 0;
        VectorXd values, sigmas;  ///< Of the model's scalar unknowns.
    };
    /// With every sigma of the model's prior multiplied by a factor.
    [[nodiscard]] Outcome at(double factor) const;

    /// The factor that makes the data most probable, keeping `prior_sigma` within the range below.
    [[nodiscard]] double best_factor(double prior_sigma) const;

    /// Data without a signal would drive the prior, and with it every error, to zero.
    static constexpr double weakest_prior = 0.005;
    static constexpr double strongest_prior = 0.3;

private:
    [[nodiscard]] double log_evidence(double factor) const;

    Range range_;  ///< Of the Jacobian for unknowns of unit prior.
    VectorXd along_;
    double rest_ = 0;
    MatrixXd patterns_;  ///< The unknowns behind each direction of that range.
    VectorXd prior_variances_;
};

}  // namespace anisopol::detail
