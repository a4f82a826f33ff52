#pragma once

#include "parameters/prior.hpp"
#include "terms/misfit.hpp"

namespace anisopol::detail {

/// What a fit minimises: the chi² of the data plus that of the prior.
struct Objective {
    Physics physics;
    const Parameterisation& unknowns;
    const Misfit& misfit;
    const Prior& prior;

    [[nodiscard]] bool is_exact() const { return physics == Physics::exact; }
    /// Whether the residuals are linear in the state.
    [[nodiscard]] bool is_linear() const;

    /// Nothing if the state's model is not a stable solid, or cannot be solved.
    [[nodiscard]] std::optional<Point> try_at(const VectorXd& state) const;
    /// The point at a state, with its scalar unknowns halved as often as needed to be stable.
    [[nodiscard]] Point at(VectorXd state) const;
    /// Less the misfit's remainder.
    [[nodiscard]] double chi2(const Point& point) const;
    /// The rows of the data and then those of the prior, over the tangent space.
    [[nodiscard]] Linearised linearise(const Point& point) const;
};

}  // namespace anisopol::detail
