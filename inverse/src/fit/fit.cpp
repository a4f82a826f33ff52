#include "fit/fit.hpp"

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "fit/hexagonal_starts.hpp"
#include "fit/prior_strength.hpp"

namespace anisopol::detail {
namespace {

/// Another minimum fits as well if its chi² is within this of the best: 95 % for the two angles.
constexpr double equally_good = 6;

/// Alternates between Ceres, with everything about the data held, and the choices that depend on
/// the model: which data can be used, their robust weights, and where each period is solved.
class Fitter {
public:
    Fitter(const Problem& problem, Fit start, bool learns_errors, const ProgressCallback& progress)
        : problem_(problem),
          fit_(std::move(start)),
          learns_errors_(learns_errors),
          predictor_(&problem.linear()),
          counter_(progress, "iteration") {}

    Fit run() && {
        const Unknowns& unknowns = problem_.unknowns();
        if (problem_.settings().automatic_prior) {
            choose_prior();
        }
        std::vector<VectorXd> starts;
        if (unknowns.axes() > 0) {
            starts = hexagonal_minima(problem_, fit_.misfit, fit_.prior);
        } else {
            settle();
            if (!problem_.final().is_exact()) {
                return std::move(fit_);
            }
            starts = {fit_.best.state};
        }
        if (problem_.final().is_exact()) {
            predictor_ = &problem_.final();
            fit_.misfit.sample_exactly();
            fit_.misfit.set_errors(fit_.errors);
        }
        fit_.best = objective().at(starts.front());
        rebind(true);
        // The minima are compared under weights that favour none of them.
        if (starts.size() > 1) {
            rank(starts, 50);
        }
        for (int attempt = 0; attempt < 3; ++attempt) {
            settle();
            if (fit_.others.empty() || !compare_again()) {
                break;
            }
            fit_.converged = false;
        }
        if (unknowns.axes() > 0) {
            add_mirror_images();
        }
        return std::move(fit_);
    }

private:
    [[nodiscard]] Objective objective() const { return {*predictor_, fit_.misfit, fit_.prior}; }

    Descent descend_from(Point& point, DescentOptions options) {
        options.on_iteration = [&] { counter_.step(); };
        return descend(objective(), point, options);
    }

    /// Follows each solution with its mirror image, where that fits as well.
    void add_mirror_images() {
        std::vector<Point> known{fit_.best};
        known.insert(known.end(), fit_.others.begin(), fit_.others.end());
        const double limit = objective().chi2(fit_.best) + equally_good;
        fit_.others.clear();
        for (std::size_t i = 0; i < known.size(); ++i) {
            if (i > 0) {
                fit_.others.push_back(known[i]);
            }
            Point image = objective().at(mirrored(problem_.unknowns(), known[i].state));
            if (objective().chi2(image) < limit && is_new(image, known)) {
                fit_.others.push_back(std::move(image));
            }
        }
    }

    [[nodiscard]] bool is_new(const Point& point, const std::vector<Point>& known) const {
        return std::all_of(known.begin(), known.end(), [&](const Point& other) {
            return are_distinct(problem_.unknowns(), other.state, point.state);
        });
    }

    void choose_prior() {
        const Unknowns& unknowns = problem_.unknowns();
        if (unknowns.axes() > 0) {
            fit_.best = objective().at(hexagonal_minima(problem_, fit_.misfit, fit_.prior).front());
        }
        settle();
        fit_.prior_factor =
            Evidence(objective(), fit_.best).best_factor(problem_.settings().prior_sigma);
        fit_.prior = fit_.prior.scaled(fit_.prior_factor);
    }

    void rebind(bool may_return) {
        while (predictor_->is_exact() && fit_.misfit.refine(fit_.best.curves)) {
            fit_.best = objective().at(fit_.best.state);
        }
        fit_.misfit.bind(fit_.best.curves, may_return);
    }

    /// The exact signal has orders above 4, which would otherwise pass for path errors.
    void learn_errors() {
        std::vector<SeriesData> unexplained;
        for (std::size_t i = 0; i < fit_.misfit.series().size(); ++i) {
            const SeriesMisfit& one = fit_.misfit.series()[i];
            unexplained.push_back(one.unexplained(fit_.best.curves[i].values));
        }
        fit_.errors = estimate_errors(unexplained, problem_.settings().errors);
        fit_.misfit.set_errors(fit_.errors);
        fit_.misfit.bind(fit_.best.curves, false);
    }

    void settle() {
        const int budget = problem_.settings().max_iterations;
        fit_.iterations = 0;
        bool may_return = true;
        for (int round = 0;; ++round) {
            const double before = objective().chi2(fit_.best);
            const Descent descent = descend_from(fit_.best, {budget - fit_.iterations});
            fit_.iterations += descent.iterations;
            const bool has_moved =
                descent.met_crossing || objective().chi2(fit_.best) < before - 1e-4;
            // Data that were set aside get a second chance, but may not keep coming and going.
            may_return &= round < 3 && !descent.met_crossing;
            rebind(may_return);
            if (round == 0 && learns_errors_ && predictor_->is_exact()) {
                learn_errors();
            }
            const double decrement = learns_errors_ && problem_.settings().errors.robust
                                         ? reweigh(fit_.misfit, objective(), fit_.best).decrement
                                         : gauss_newton(objective(), fit_.best).decrement;
            fit_.converged = is_converged(objective(), fit_.best, decrement);
            if (decrement < 1e-3 || (fit_.converged && round > 0) || (!has_moved && round > 1) ||
                fit_.iterations >= budget) {
                return;
            }
        }
    }

    /// Descends from each start; the best becomes the solution, and distinct ones within `margin`
    /// of it the others.
    void rank(const std::vector<VectorXd>& starts, double margin) {
        std::vector<std::pair<double, Point>> ends;
        for (const VectorXd& start : starts) {
            Point point = start == fit_.best.state ? fit_.best : objective().at(start);
            descend_from(point, {problem_.settings().max_iterations, 0.01});
            // Of minima that fit equally, the earlier stays first whatever the round-off.
            const double handicap = 0.01 * static_cast<double>(ends.size());
            ends.emplace_back(objective().chi2(point) + handicap, std::move(point));
        }
        std::stable_sort(ends.begin(), ends.end(),
                         [](const auto& a, const auto& b) { return a.first < b.first; });
        std::vector<Point> kept;
        for (const auto& end : ends) {
            if (end.first < ends.front().first + margin && is_new(end.second, kept)) {
                kept.push_back(end.second);
            }
        }
        fit_.best = kept.front();
        fit_.others.assign(kept.begin() + 1, kept.end());
    }

    /// Ranks the minima under the final weights. Returns whether another has become the best.
    bool compare_again() {
        std::vector<VectorXd> states{fit_.best.state};
        for (const Point& other : fit_.others) {
            states.push_back(other.state);
        }
        rank(states, equally_good);
        return are_distinct(problem_.unknowns(), states.front(), fit_.best.state);
    }

    const Problem& problem_;
    Fit fit_;
    bool learns_errors_;
    const Predictor* predictor_;
    ProgressCounter counter_;
};

}  // namespace

Fit fit_nothing(const Problem& problem, std::span<const SeriesData> data,
                const ErrorModel& errors) {
    Fit fit{problem.misfit(data, errors), errors, problem.prior()};
    fit.best = Objective{problem.linear(), fit.misfit, fit.prior}.at(problem.unknowns().origin());
    fit.misfit.bind(fit.best.curves);
    if (fit.misfit.used_data() == 0) {
        throw InputError("the reference model has none of the modes in the data, at their periods");
    }
    fit.converged = true;
    return fit;
}

Fit fit_data(const Problem& problem, std::span<const SeriesData> data,
             const ProgressCallback& progress) {
    const ErrorModel errors = estimate_errors(data, problem.settings().errors);
    return Fitter(problem, fit_nothing(problem, data, errors), true, progress).run();
}

Fit fit_data(const Problem& problem, std::span<const SeriesData> data, const ErrorModel& errors) {
    const ProgressCallback none;
    return Fitter(problem, fit_nothing(problem, data, errors), false, none).run();
}

}  // namespace anisopol::detail
