#include "fit/fit.hpp"

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "fit/hexagonal_starts.hpp"
#include "fit/least_squares.hpp"
#include "fit/prior_strength.hpp"

namespace anisopol::detail {
namespace {

/// Another minimum fits as well if its chi² is within this of the best: 95 % for the two angles.
constexpr double equally_good = 6;

/// Before the weights have settled, a minimum this far behind in chi² may still become the best.
constexpr double still_in_running = 50;

/// A fit stops at once when a Gauss–Newton step would lower chi² by less than this, which is a
/// thirtieth of a sigma. A descent that gains less than a tenth of it has not moved.
constexpr double negligible_gain = 1e-3;

/// Alternates between Ceres, with everything about the data held, and the choices that depend on
/// the model: which data can be used, their robust weights, and where each period is solved.
class Fitter {
public:
    Fitter(const Problem& problem, Fit start, bool learns_errors, const ProgressCallback& progress)
        : problem_(problem),
          fit_(std::move(start)),
          learns_errors_(learns_errors),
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
            if (problem_.final_physics() != Physics::exact) {
                return std::move(fit_);
            }
            starts = {fit_.best.state};
        }
        physics_ = problem_.final_physics();
        if (physics_ == Physics::exact) {
            fit_.misfit.start_exact();
        }
        fit_.best = objective().at(starts.front());
        rebind(true);
        // The minima are compared under weights that favour none of them.
        if (starts.size() > 1) {
            rank(starts, still_in_running);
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
    [[nodiscard]] Objective objective() const {
        return {physics_, problem_.unknowns(), fit_.misfit, fit_.prior};
    }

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
        while (physics_ == Physics::exact && fit_.misfit.refine(fit_.best)) {
            fit_.best = objective().at(fit_.best.state);
        }
        fit_.misfit.bind(fit_.best, may_return);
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
                descent.met_crossing || objective().chi2(fit_.best) < before - negligible_gain / 10;
            // Data that were set aside get a second chance, but may not keep coming and going.
            may_return &= round < 3 && !descent.met_crossing;
            rebind(may_return);
            if (round == 0 && learns_errors_ && physics_ == Physics::exact) {
                fit_.misfit.change_each(fit_.best,
                                        [](DataTerm& term, const TermPrediction& prediction) {
                                            term.learn_errors(prediction);
                                        });
            }
            const double decrement = learns_errors_ && problem_.settings().errors.robust
                                         ? reweigh(fit_.misfit, objective(), fit_.best).decrement
                                         : gauss_newton(objective(), fit_.best).decrement;
            fit_.converged = is_converged(objective(), fit_.best, decrement);
            if (decrement < negligible_gain || (fit_.converged && round > 0) ||
                (!has_moved && round > 1) || fit_.iterations >= budget) {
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
            // Minima need only be ranked here, and a smaller difference in chi² means nothing.
            constexpr double negligible_chi2 = 0.01;
            descend_from(point, {problem_.settings().max_iterations, negligible_chi2});
            // Of minima that fit equally, the earlier stays first whatever the round-off.
            const double handicap = negligible_chi2 * static_cast<double>(ends.size());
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
    Physics physics_ = Physics::linear;
    ProgressCounter counter_;
};

}  // namespace

Fit fit_nothing(const Problem& problem, const Data& data, const ErrorSource& errors) {
    Fit fit{problem.misfit(data, errors), problem.prior()};
    const Unknowns& unknowns = problem.unknowns();
    fit.best = Objective{Physics::linear, unknowns, fit.misfit, fit.prior}.at(unknowns.origin());
    fit.misfit.bind(fit.best);
    if (fit.misfit.used_data() == 0) {
        throw InputError("the reference model has none of the modes in the data, at their periods");
    }
    fit.converged = true;
    return fit;
}

Fit fit_data(const Problem& problem, const Data& data, const ErrorSource& errors,
             const ProgressCallback& progress) {
    return Fitter(problem, fit_nothing(problem, data, errors), errors.is_estimated, progress).run();
}

}  // namespace anisopol::detail
