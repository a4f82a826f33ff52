#pragma once

#include <functional>

#include "problem/objective.hpp"

namespace anisopol::detail {

struct Newton {
    VectorXd step;  ///< Of the state.
    /// The fall of chi² that it promises: the square of the distance to the minimum, in sigmas.
    double decrement = 0;
};
[[nodiscard]] Newton gauss_newton(const Objective& objective, const Point& point);

/// Converges the robust weights on the linearised predictions, which costs no further modes, and
/// returns the step under them. `misfit` is the objective's.
Newton reweigh(Misfit& misfit, const Objective& objective, const Point& point);

/// Whether a point with this decrement counts as the minimum: within a tenth of a sigma of it,
/// where sigmas grow with a misfit that the errors do not explain.
[[nodiscard]] bool is_converged(const Objective& objective, const Point& point, double decrement);

struct DescentOptions {
    int max_iterations = 0;
    double tolerance = 2e-4;  ///< A step that changes chi² by less ends the descent.
    /// Solves each step by the normal equations, which is quicker and loses half the digits.
    bool is_rough = false;
    std::function<void()> on_iteration = {};
};

struct Descent {
    int iterations = 0;
    /// Whether it stopped at a branch that crosses another or vanishes. The point's predictions
    /// then mark those data; bind the misfit to them, and go on.
    bool met_crossing = false;
};

/// Levenberg–Marquardt by Ceres, with the weights held. A trial model that is not a stable solid
/// is a rejected step.
Descent descend(const Objective& objective, Point& point, const DescentOptions& descent);

}  // namespace anisopol::detail
