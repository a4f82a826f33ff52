#include "problem/objective.hpp"

#include <stdexcept>

namespace anisopol::detail {

bool Objective::is_linear() const {
    return !misfit.any([&](const DataTerm& term) { return !term.is_linear(physics); });
}

std::optional<Point> Objective::try_at(const VectorXd& state) const {
    const std::optional<Expansion> expansion = unknowns.expand(state);
    return expansion ? misfit.predict(physics, state, *expansion) : std::nullopt;
}

Point Objective::at(VectorXd state) const {
    // After this many halvings the state is the reference, to round-off.
    constexpr int most_halvings = 64;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
        if (std::optional<Point> point = try_at(state)) {
            return std::move(*point);
        }
        state.head(unknowns.model_scalars()) /= 2;
    }
    throw std::logic_error("the reference model was solved before but cannot be now");
}

double Objective::chi2(const Point& point) const {
    return misfit.residuals(point).squaredNorm() + prior.residuals(point.state).squaredNorm();
}

Linearised Objective::linearise(const Point& point) const {
    Linearised data = misfit.linearise(point);
    if (unknowns.axes() > 0) {
        data.jacobian *= unknowns.tangents(point.state);
    }
    VectorXd prior_rows = VectorXd::Zero(unknowns.tangent_size());
    prior_rows.head(unknowns.scalars()) = prior.residuals(point.state);
    return {stacked(data.residuals, prior_rows),
            stacked(data.jacobian, prior.tangent_inverse_root())};
}

}  // namespace anisopol::detail
