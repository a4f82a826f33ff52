#include "anisopol/inverse/sample.hpp"

#include <fmt/format.h>

#include <cmath>

#include "posterior/convergence.hpp"
#include "posterior/fabric_summary.hpp"
#include "posterior/implied_splitting.hpp"
#include "posterior/marginals.hpp"
#include "posterior/sampled_fit.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Enough to give the prior's sigmas to 2 %, and to draw its density.
constexpr int prior_draw_count = 2000;

std::vector<Draw> prior_draws(const RockModel& rocks, std::uint64_t seed) {
    Random random(seed, 0);
    std::vector<Draw> draws;
    for (int i = 0; i < prior_draw_count; ++i) {
        const VectorXd latents = random.normal(rocks.fabrics().latents());
        draws.push_back(rocks.draw(latents, random.normal(rocks.nuisances())));
    }
    return draws;
}

/// An Earth far out in the tail of the prior may fit the data, but the prior has then shaped it.
void warn_of_prior(PosteriorSample& result) {
    constexpr double far_out = 4;
    const auto stretch = [&](const Marginal& one) {
        const std::string& name = one.quantity.name;
        const double centre = name == "gain"   ? 1
                              : name == "moho" ? result.settings.prior.moho.value_or(0)
                                               : 0;
        // The others are far from Gaussian, since a layer may be isotropic.
        const bool is_gaussian = one.quantity.bottom == 0 || name == "vs" || name == "vp";
        return is_gaussian && one.prior_sigma > 0 ? std::abs(one.mean - centre) / one.prior_sigma
                                                  : 0;
    };
    for (const std::vector<Marginal>* rows : {&result.station, &result.profile}) {
        const auto worst = std::ranges::max_element(*rows, {}, stretch);
        if (worst != rows->end() && stretch(*worst) > far_out) {
            const auto& [top, bottom, name] = worst->quantity;
            result.warnings.push_back(fmt::format(
                "{}{} is {:.3g}, which is {:.1f} sigmas of the prior from the reference; check the "
                "reference and the data, or widen the prior",
                name, bottom > 0 ? fmt::format(" at {:g}–{:g} km", top, bottom) : "", worst->mean,
                stretch(*worst)));
        }
    }
}

void add_splitting(const SamplerInputs& inputs, const RockSamples& samples, PosteriorSample& result,
                   const ProgressCallback& progress) {
    const RockModel& rocks = inputs.rocks;
    const double slowness = compared_slowness(inputs.data);
    ImpliedSplitting implied{implied_splitting(rocks, samples.states, slowness), std::nullopt};
    if (is_joint(result.fit)) {
        const Data surface_waves = without_splitting(inputs.data);
        implied.from_surface_waves = implied_splitting(
            rocks, rough_sample({rocks, surface_waves, inputs.settings}, *samples.anchor, progress),
            slowness);
    }
    result.splitting = splitting_report(inputs.data, inputs.settings.errors,
                                        deepest_base(inputs.settings), implied, result.warnings);
}

}  // namespace

PosteriorSample sample(const Model& reference, const Data& data, const SampleSettings& settings,
                       const ProgressCallback& progress) {
    PosteriorSample result;
    result.settings = completed_for(reference, data, settings, result.notes);
    const RockModel rocks(reference, result.settings);
    const FabricLayers& layers = rocks.fabrics();
    const SamplerInputs inputs{rocks, data, result.settings};
    const std::vector<double> edges = profile_edges(rocks.cells().back().bottom);
    const auto agree = [&](std::span<const Draw> draws) {
        return runs_agree(convergence_of(layers, draws, settings.runs, edges));
    };
    const RockSamples samples = sample_rocks(inputs, agree, progress);

    result.draws = samples.draws;
    result.prior_draws = prior_draws(rocks, settings.seed);
    result.profile = profile_of(result.draws, result.prior_draws, edges);
    result.station = station_marginals(result.draws, result.prior_draws);
    result.fabrics = fabric_summaries(layers, result.draws, result.prior_draws);
    result.crust_fabric_probability = has_fabric(layers, result.draws, false).mean();
    result.mantle_fabric_probability = has_fabric(layers, result.draws, true).mean();
    result.prior_crust_fabric_probability = prior_fabric_probability(layers, false);
    result.prior_mantle_fabric_probability = prior_fabric_probability(layers, true);

    result.convergence = convergence_of(layers, result.draws, settings.runs, edges);
    result.convergence.exact_solutions = samples.exact_solutions;
    result.converged = samples.is_complete && runs_agree(result.convergence);
    if (!samples.is_complete) {
        result.warnings.emplace_back(
            "a run did not reach the posterior: the data are too far from every model of the "
            "prior, or too far from linear in it; check the reference and the data's errors");
    } else if (!result.converged) {
        result.warnings.push_back(
            fmt::format("the independent runs disagree on {} (R-hat {:.2f}); raise `samples`",
                        result.convergence.worst, result.convergence.r_hat));
    }
    add_sampled_fit(inputs, samples, result);
    add_splitting(inputs, samples, result, progress);
    result.verdict.is_against_fabric = !has_vertical_axis(reference, 1e-8);
    warn_of_prior(result);
    return result;
}

}  // namespace anisopol
