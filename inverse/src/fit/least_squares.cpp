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
#include <stdexcept>

namespace anisopol::detail {
namespace {

/// The data's residuals, with one parameter block for the scalars and one for each axis.
class DataCost final : public ceres::CostFunction {
public:
    DataCost(const Objective& objective, const Point& start)
        : objective_(objective), accepted_(start), latest_(start) {
        const Unknowns& unknowns = objective.predictor.unknowns();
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
            const VectorXd values = objective_.misfit.residuals(latest_.curves);
            std::ranges::copy(values, residuals);
            const auto is_finite = [](const Curve& curve) {
                return std::isfinite(curve.jacobian.sum());
            };
            return values.allFinite() && std::ranges::all_of(latest_.curves, is_finite);
        }
        const Linearised linear = objective_.misfit.linearise(latest_.curves);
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

    /// After a rejected step: marks, in the accepted point, the nodes in use whose branch turned
    /// mixed or vanished in that step, or, if `is_tiny`, jumped. Returns whether there were any.
    bool mark_crossings(bool is_tiny) {
        const VectorXd step = latest_.state - accepted_.state;
        bool has_one = false;
        for (std::size_t i = 0; i < objective_.misfit.series().size(); ++i) {
            const SeriesMisfit& series = objective_.misfit.series()[i];
            Curve& here = accepted_.curves[i];
            const Curve& there = latest_.curves[i];
            const VectorXd jumps = there.values - here.values - here.jacobian * step;
            const double large = 0.1 * series.finest_error();
            for (Index node = 0; node < jumps.size(); ++node) {
                const Status worse = std::max(here.status[node], there.status[node]);
                if (series.uses(node) &&
                    (worse != Status::ok || (is_tiny && std::abs(jumps[node]) > large))) {
                    here.status[node] = std::max(worse, Status::mixed);
                    has_one = true;
                }
            }
        }
        return has_one;
    }

private:
    /// Ceres asks for the cost and then the Jacobian at one state; the modes are solved once.
    bool visit(const VectorXd& state) const {
        if (state == latest_.state) {
            return true;
        }
        auto curves = objective_.predictor(state, objective_.misfit.samplings(),
                                           objective_.misfit.tolerance());
        if (curves) {
            latest_ = {state, std::move(*curves)};
        }
        return curves.has_value();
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
            const double promised = 2 * summary.cost_change / summary.relative_decrease;
            outcome_.met_crossing =
                promised > 0 && promised < 20 &&
                data_.mark_crossings(promised < 0.1 && summary.trust_region_radius < 1);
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

Point Objective::at(VectorXd state) const {
    const Index scalars = predictor.unknowns().model_scalars();
    for (int halvings = 0; halvings < 64; ++halvings) {
        if (auto curves = predictor(state, misfit.samplings(), misfit.tolerance())) {
            return {std::move(state), std::move(*curves)};
        }
        state.head(scalars) /= 2;
    }
    throw std::logic_error("the reference model was solved before but cannot be now");
}

double Objective::chi2(const Point& point) const {
    return misfit.residuals(point.curves).squaredNorm() +
           prior.residuals(point.state).squaredNorm();
}

Linearised Objective::linearise(const Point& point) const {
    const Unknowns& unknowns = predictor.unknowns();
    Linearised data = misfit.linearise(point.curves);
    if (unknowns.axes() > 0) {
        data.jacobian *= unknowns.tangents(point.state);
    }
    VectorXd prior_rows = VectorXd::Zero(unknowns.tangent_size());
    prior_rows.head(unknowns.scalars()) = prior.residuals(point.state);
    return {stacked(data.residuals, prior_rows),
            stacked(data.jacobian, prior.tangent_inverse_root())};
}

Newton gauss_newton(const Objective& objective, const Point& point) {
    const Linearised linear = objective.linearise(point);
    const VectorXd step = least_squares(linear.jacobian, -linear.residuals);
    return {objective.predictor.unknowns().tangents(point.state) * step,
            (linear.jacobian * step).squaredNorm()};
}

Newton reweigh(Misfit& misfit, const Objective& objective, const Point& point) {
    if (std::all_of(misfit.series().begin(), misfit.series().end(),
                    [](const SeriesMisfit& one) { return one.data().events() == 0; })) {
        return gauss_newton(objective, point);
    }
    constexpr double too_far_to_linearise = 400;
    Newton newton{VectorXd::Zero(point.state.size())};
    for (int pass = 0; pass < 20; ++pass) {
        const double before = newton.decrement;
        misfit.reweigh(point.curves, newton.step);
        newton = gauss_newton(objective, point);
        if (std::abs(std::sqrt(newton.decrement) - std::sqrt(before)) < 0.01 ||
            (!objective.predictor.is_linear() && newton.decrement > too_far_to_linearise)) {
            break;
        }
    }
    return newton;
}

bool is_converged(const Objective& objective, const Point& point, double decrement) {
    const double per_row = objective.chi2(point) / static_cast<double>(objective.misfit.rows());
    return decrement < 0.01 * std::max(1.0, per_row);
}

Descent descend(const Objective& objective, Point& point, const DescentOptions& descent) {
    const Unknowns& unknowns = objective.predictor.unknowns();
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

    ceres::Solver::Options options = solver_options(objective.predictor.is_linear(), descent);
    Supervisor supervisor(descent, data, objective.predictor.is_exact());
    options.callbacks.push_back(&supervisor);
    ceres::Solver::Summary summary;
    ceres::Solve(options, &problem, &summary);
    point = data.accepted();
    return supervisor.outcome();
}

}  // namespace anisopol::detail
