#pragma once

#include <vector>

#include "fit/fit.hpp"

namespace anisopol::detail {

/// What is known of the unknowns once the data are in. A result's tables and figures are made from
/// this alone, through `Solution`, so they do not depend on how it was found.
class Posterior {
public:
    virtual ~Posterior() = default;

    /// The model that stands for the whole.
    [[nodiscard]] virtual Model model() const = 0;
    /// The profile, and then the station terms, each with its error.
    [[nodiscard]] virtual std::vector<Estimate> estimates() const = 0;
    /// Of `Parameterisation::quantities`, in the units in which they are reported.
    [[nodiscard]] virtual MatrixXd covariance() const = 0;
};

/// The Gaussian that the Jacobian gives about one minimum. It knows nothing of other minima.
class GaussianPosterior final : public Posterior {
public:
    /// The problem and the fit must outlive it.
    GaussianPosterior(const Problem& problem, const Fit& fit, const Point& minimum);

    [[nodiscard]] Model model() const override;
    [[nodiscard]] std::vector<Estimate> estimates() const override;
    [[nodiscard]] MatrixXd covariance() const override;
    /// How many of the unknowns the data determine.
    [[nodiscard]] double degrees_of_freedom() const;

private:
    const Unknowns& unknowns_;
    const Prior& prior_;
    VectorXd state_;
    MatrixXd tangent_covariance_;
};

/// Equally likely states, such as a bootstrap's. Their values are those of a given centre, and
/// their errors are the spread of the states.
class SampledPosterior final : public Posterior {
public:
    /// It needs at least two states. The unknowns and the prior must outlive it.
    SampledPosterior(const Unknowns& unknowns, const Prior& prior, VectorXd centre,
                     std::vector<VectorXd> states);

    [[nodiscard]] Model model() const override;
    [[nodiscard]] std::vector<Estimate> estimates() const override;
    [[nodiscard]] MatrixXd covariance() const override;
    /// The value of each of the `estimates` in one state.
    [[nodiscard]] std::vector<double> values_of(std::size_t sample) const;

private:
    const Unknowns& unknowns_;
    const Prior& prior_;
    VectorXd centre_;
    std::vector<VectorXd> states_;
};

[[nodiscard]] Solution to_solution(const Posterior& posterior);

}  // namespace anisopol::detail
