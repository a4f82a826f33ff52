#include "fit/least_squares.hpp"

#include <ceres/cost_function.h>
#include <ceres/internal/eigen.h>
#include <ceres/iteration_callback.h>
#include <ceres/manifold.h>
#include <ceres/problem.h>
#include <ceres/solver.h>
#include <ceres/sphere_manifold.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/cancellation.hpp"
#include "anisopol/forward/detail/parallel.hpp"

namespace anisopol::detail {
namespace {

/// The data's residuals, with one parameter block for the scalars and one for each axis.
class DataCost final : public ceres::CostFunction {
public:
    DataCost(const Objective& objective, const Point& start)
        : objective_(objective), accepted_(start), latest_(start) {
        const Parameterisation& unknowns = objective.unknowns;
        set_num_residuals(static_cast<int>(objective.misfit.rows()));
        mutable_parameter_block_sizes()->assign(1 + unknowns.axes(), 3);
        mutable_parameter_block_sizes()->front() = static_cast<int>(unknowns.scalars());
    }

    bool Evaluate(const double* const* blocks, double* residuals,
                  double** jacobians) const override {
        const std::vector<int>& sizes = parameter_block_sizes();
        VectorXd state(latest_.state.size());
        for (Index block = 0, start = 0; block < std::ssize(sizes); start += sizes[block++]) {
            std::copy_n(blocks[block], sizes[block], &state[start]);
        }
        if (!visit(state)) {
            return false;
        }
        if (jacobians == nullptr) {
            const VectorXd values = objective_.misfit.residuals(latest_);
            std::ranges::copy(values, residuals);
            return values.allFinite();
        }
        const Linearised linear = objective_.misfit.linearise(latest_);
        if (!std::isfinite(linear.residuals.sum() + linear.jacobian.sum())) {
            return false;
        }
        std::ranges::copy(linear.residuals, residuals);
        accepted_ = latest_;  // Ceres asks for a Jacobian only where it has moved to.
        for (Index block = 0, start = 0; block < std::ssize(sizes); start += sizes[block++]) {
            ceres::MatrixRef(jacobians[block], num_residuals(), sizes[block]) =
                linear.jacobian.middleCols(start, sizes[block]);
        }
        return true;
    }

    [[nodiscard]] const Point& accepted() const { return accepted_; }

    /// After a rejected step: marks, in the accepted point, the data that jumped in that step.
    bool mark_crossings(bool is_tiny) {
        return objective_.misfit.mark_jumps(accepted_, latest_, is_tiny);
    }

private:
    /// Ceres asks for the cost and then the Jacobian at one state; the modes are solved once.
    bool visit(const VectorXd& state) const {
        if (state == latest_.state) {
            return true;
        }
        try {
            if (std::optional<Point> point = objective_.try_at(state)) {
                latest_ = std::move(*point);
                return true;
            }
        } catch (const Cancelled&) {
            // No exception may pass through Ceres. The supervisor stops it, and `descend` throws.
        }
        return false;
    }

    const Objective& objective_;
    mutable Point accepted_, latest_;
};

/// Ends the descent when chi² changes by little beside 1; Ceres's own tolerances are relative.
///
/// It also ends at a crossing. A branch that changes its name jumps in value, which walls in the
/// descent. If a step of a few sigma meets one, the datum is mixed within the model's own errors.
class Supervisor final : public ceres::IterationCallback {
public:
    Supervisor(const DescentOptions& options, DataCost& data, bool is_exact)
        : options_(options), data_(data), is_exact_(is_exact) {}

    ceres::CallbackReturnType operator()(const ceres::IterationSummary& summary) override {
        if (is_cancelled()) {
            return ceres::SOLVER_TERMINATE_SUCCESSFULLY;
        }
        if (summary.iteration == 0) {
            return ceres::SOLVER_CONTINUE;
        }
        ++outcome_.iterations;
        if (options_.on_iteration) {
            options_.on_iteration();
        }
        if (!summary.step_is_valid) {
            return ceres::SOLVER_CONTINUE;
        }
        if (is_exact_ && !summary.step_is_successful) {
            // These are the gains in chi² that a step of a few sigmas, and a tiny one, promise.
            constexpr double few_sigmas = 20;
            constexpr double tiny_step = 0.1;
            const double promised = 2 * summary.cost_change / summary.relative_decrease;
            outcome_.met_crossing =
                promised > 0 && promised < few_sigmas &&
                data_.mark_crossings(promised < tiny_step && summary.trust_region_radius < 1);
        }
        return outcome_.met_crossing || 2 * std::abs(summary.cost_change) < options_.tolerance
                   ? ceres::SOLVER_TERMINATE_SUCCESSFULLY
                   : ceres::SOLVER_CONTINUE;
    }

    [[nodiscard]] Descent outcome() const {
        return {std::max(1, outcome_.iterations), outcome_.met_crossing};
    }

private:
    const DescentOptions& options_;
    DataCost& data_;
    bool is_exact_;
    Descent outcome_;
};

ceres::Solver::Options solver_options(bool is_linear, const DescentOptions& descent) {
    ceres::Solver::Options options;
    options.linear_solver_type = ceres::DENSE_QR;
    options.logging_type = ceres::SILENT;
    options.max_num_iterations = descent.max_iterations;
    options.initial_trust_region_radius = is_linear ? 1e16 : 1e4;
    options.min_trust_region_radius = 1e-6;
    options.function_tolerance = 1e-14;
    options.gradient_tolerance = 1e-14;
    options.parameter_tolerance = 1e-13;
    // Ceres logs to stderr on reaching this limit, so the trust region's is reached first.
    options.max_num_consecutive_invalid_steps = 100;
    if (descent.is_rough && !is_linear) {
        options.linear_solver_type = ceres::DENSE_NORMAL_CHOLESKY;
        // This much damping keeps the normal matrix positive definite despite round-off.
        options.max_trust_region_radius = 1e10;
    }
    return options;
}

/// In place of ceres::NormalPrior, whose matrices Ceres allocates and its caller frees. That fails
/// if the two align Eigen differently, as they do under -march=native or AddressSanitizer.
class PriorCost final : public ceres::CostFunction {
public:
    explicit PriorCost(const Prior& prior) : root_(prior.inverse_root()), mean_(prior.mean()) {
        set_num_residuals(static_cast<int>(root_.rows()));
        mutable_parameter_block_sizes()->push_back(static_cast<int>(root_.cols()));
    }

    bool Evaluate(const double* const* blocks, double* residuals,
                  double** jacobians) const override {
        const VectorXd offset = Eigen::Map<const VectorXd>(blocks[0], root_.cols()) - mean_;
        Eigen::Map<VectorXd>(residuals, root_.rows()) = VectorXd(root_ * offset);
        if (jacobians != nullptr && jacobians[0] != nullptr) {
            Eigen::Map<MatrixXd>(jacobians[0], root_.cols(), root_.rows()) = root_.transpose();
        }
        return true;
    }

private:
    MatrixXd root_;
    VectorXd mean_;
};

}  // namespace

Newton gauss_newton(const Objective& objective, const Point& point) {
    const Linearised linear = objective.linearise(point);
    const VectorXd step = least_squares(linear.jacobian, -linear.residuals);
    return {objective.unknowns.tangents(point.state) * step,
            (linear.jacobian * step).squaredNorm()};
}

Newton reweigh(Misfit& misfit, const Objective& objective, const Point& point) {
    if (!misfit.any(&DataTerm::has_robust_weights)) {
        return gauss_newton(objective, point);
    }
    // Twenty sigmas from the minimum, weights from a linearised prediction mean little.
    constexpr double too_far_to_linearise = 400;
    // The weights have settled when they move the solution by under this many sigmas.
    constexpr double settled = 0.01;
    constexpr int most_passes = 20;
    Newton newton{VectorXd::Zero(point.state.size())};
    for (int pass = 0; pass < most_passes; ++pass) {
        const double before = newton.decrement;
        misfit.change_each(point, [&](DataTerm& term, const TermPrediction& prediction) {
            term.reweigh(prediction, newton.step);
        });
        newton = gauss_newton(objective, point);
        if (std::abs(std::sqrt(newton.decrement) - std::sqrt(before)) < settled ||
            (!objective.is_linear() && newton.decrement > too_far_to_linearise)) {
            break;
        }
    }
    return newton;
}

bool is_converged(const Objective& objective, const Point& point, double decrement) {
    const double per_row = objective.chi2(point) / static_cast<double>(objective.misfit.rows());
    // A step that would gain less in chi² moves no unknown by a tenth of its sigma.
    constexpr double least_gain = 0.01;
    return decrement < least_gain * std::max(1.0, per_row);
}

Descent descend(const Objective& objective, Point& point, const DescentOptions& descent) {
    const Parameterisation& unknowns = objective.unknowns;
    VectorXd state = point.state;
    DataCost data(objective, point);
    PriorCost prior(objective.prior);
    ceres::SphereManifold<3> sphere;

    ceres::Problem::Options borrowing;
    borrowing.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
    borrowing.manifold_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
    ceres::Problem problem(borrowing);
    std::vector<double*> blocks{state.data()};
    for (Index axis = 0; axis < unknowns.axes(); ++axis) {
        blocks.push_back(&state[unknowns.axis_start(axis)]);
        problem.AddParameterBlock(blocks.back(), 3, &sphere);
    }
    problem.AddResidualBlock(&data, nullptr, blocks);
    problem.AddResidualBlock(&prior, nullptr, state.data());

    ceres::Solver::Options options = solver_options(objective.is_linear(), descent);
    Supervisor supervisor(descent, data, objective.is_exact());
    options.callbacks.push_back(&supervisor);
    ceres::Solver::Summary summary;
    ceres::Solve(options, &problem, &summary);
    throw_if_cancelled();
    point = data.accepted();
    return supervisor.outcome();
}

}  // namespace anisopol::detail
