#include "posterior/convergence.hpp"

#include <fmt/format.h>

#include <cmath>

#include "parameters/material_parameters.hpp"
#include "posterior/fabric_summary.hpp"
#include "posterior/marginals.hpp"

namespace anisopol::detail {
namespace {

/// The variance of one quantity, within the runs and between their means.
struct RunVariances {
    double within = 0, between = 0;

    RunVariances(const VectorXd& values, int runs) {
        const Eigen::Map<const MatrixXd> by_run(values.data(), values.size() / runs, runs);
        const Eigen::RowVectorXd means = by_run.colwise().mean();
        within = (by_run.rowwise() - means).squaredNorm() / static_cast<double>(values.size());
        between = (means.array() - means.mean()).square().sum() / (runs - 1);
    }
};

}  // namespace

Convergence convergence_of(const FabricLayers& layers, std::span<const Draw> draws, int runs,
                           std::span<const double> edges) {
    Convergence result;
    // R̂² = (within + between) / within (Gelman & Rubin 1992). `least` is a variance too small to
    // matter, such as that of a fabric which a few draws of one run have.
    const auto compare = [&](const VectorXd& values, double least, const std::string& name) {
        const RunVariances own(values, runs);
        const double r_hat = std::sqrt(1 + own.between / std::max(own.within, least));
        if (r_hat > result.r_hat) {
            result.r_hat = r_hat;
            result.worst = name;
        }
        return own;
    };
    constexpr double least_for_probability = 0.02;
    constexpr double least_for_part = 1e-8;
    for (const bool is_mantle : {false, true}) {
        const RunVariances own = compare(
            has_fabric(layers, draws, is_mantle), least_for_probability,
            fmt::format("the probability of a fabric in the {}", is_mantle ? "mantle" : "crust"));
        result.probability_error =
            std::max(result.probability_error, std::sqrt(own.between / runs));
    }
    for (Index layer = 0; layer < layers.count(); ++layer) {
        VectorXd exists(std::ssize(draws));
        for (Index i = 0; i < exists.size(); ++i) {
            exists[i] = draws[i].fabrics[layer].exists() ? 1 : 0;
        }
        compare(exists, least_for_probability,
                "the probability of a fabric in the " + layers.layers()[layer].name);
    }
    double shares = 0;
    double count = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) {
        const MatrixXd parts = parts_between(draws, edges[i - 1], edges[i]);
        for (int slot = first_pair_slot; slot < first_strength_slot; ++slot) {
            const RunVariances own =
                compare(parts.col(slot), least_for_part,
                        fmt::format("{} at {:g}–{:g} km", parameter_names().at(slot), edges[i - 1],
                                    edges[i]));
            if (own.within > least_for_part) {
                shares += own.between / (own.within + own.between);
                count += 1;
            }
        }
    }
    // The mean of n independent samples has 1/n of their variance.
    const auto all = static_cast<double>(draws.size());
    result.effective_samples = shares > 0 ? std::min(all, runs * count / shares) : all;
    return result;
}

}  // namespace anisopol::detail
