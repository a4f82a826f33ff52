#include "fit/bootstrap.hpp"

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "fit/least_squares.hpp"

namespace anisopol::detail {

std::vector<Resampled> bootstrap(const Problem& problem, const Fit& fit,
                                 const ProgressCallback& progress) {
    const InversionSettings& settings = problem.settings();
    std::vector<Resampled> samples(settings.bootstrap);
    ProgressCounter counter(progress, "bootstrap", settings.bootstrap);
    in_parallel(samples.size(), [&](std::size_t sample) {
        Random random(settings.seed, sample);
        Misfit misfit = fit.misfit;
        misfit.resample(random);
        const Prior prior = fit.prior.redrawn(random.normal(problem.unknowns().scalars()));
        const Objective objective{problem.final_physics(), problem.unknowns(), misfit, prior};
        Point point = fit.best;
        if (settings.errors.robust) {
            reweigh(misfit, objective, point);
        }
        for (int left = settings.max_iterations; left > 0;) {
            const Descent descent = descend(objective, point, {left});
            left = descent.met_crossing ? left - descent.iterations : 0;
            if (descent.met_crossing) {
                misfit.bind(point, false);
            }
        }
        samples[sample] = {
            point.state, is_converged(objective, point, gauss_newton(objective, point).decrement)};
        counter.step();
    });
    return samples;
}

}  // namespace anisopol::detail
