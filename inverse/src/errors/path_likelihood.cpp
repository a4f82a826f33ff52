#include "errors/path_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "anisopol/forward/detail/parallel.hpp"
#include "errors/whitening.hpp"

namespace anisopol::detail {
namespace {

using Eigen::ArrayXd;

/// Ratios of path to independent error: zero, then a ladder from 0.04 to 60.
constexpr int ratio_count = 35;
constexpr double log_ratio_step = 0.22;

double ratio_at(Index rung) {
    // A smaller path error adds under 0.2 % to the variance of a datum.
    constexpr double least_ratio = 0.04;
    return rung == 0 ? 0 : least_ratio * std::exp(log_ratio_step * static_cast<double>(rung - 1));
}

/// One series at one length, for each ratio.
struct Likelihood {
    ArrayXd log_value = ArrayXd::Zero(ratio_count);
    ArrayXd independent = ArrayXd::Ones(ratio_count);
    ArrayXd information = ArrayXd::Zero(ratio_count);  ///< Fisher's, on ln(path variance).
    ArrayXd share = ArrayXd::Zero(ratio_count);  ///< Of the path, in the variance of a harmonic.
    double neighbours = 0;  ///< That variance is independent + neighbours × path.
};

Likelihood likelihood_of(const Scatter& scatter, Degrees length) {
    Likelihood result;
    const double freedom = scatter.freedom();
    // A harmonic averages the independent errors over about √(2π) lengths, or over a cluster.
    const MatrixXd basis = scatter.scales.asDiagonal() * path_basis(scatter.azimuths, length);
    result.neighbours = (scatter.signal.transpose() * basis).squaredNorm() /
                        static_cast<double>(std::max(scatter.signal.cols(), Index{1}));
    for (Index rung = 0; rung < ratio_count; ++rung) {
        result.share[rung] = 1 - 1 / (1 + std::pow(ratio_at(rung), 2) * result.neighbours);
    }
    if (freedom < 1) {
        return result;
    }
    const Range range = range_of(basis - scatter.signal * (scatter.signal.transpose() * basis));
    const ArrayXd along = (range.directions.transpose() * scatter.residuals).array().square();
    const double rest = std::max(scatter.residuals.squaredNorm() - along.sum(), 0.0);
    for (Index rung = 0; rung < ratio_count; ++rung) {
        const ArrayXd variances = 1 + std::pow(ratio_at(rung), 2) * range.powers.array();
        const double chi2 = rest + (along / variances).sum() + 1e-12;
        const double scaled = -freedom / 2 * (1 + std::log(chi2 / freedom));
        // Stated errors stand unless the scatter exceeds them by three standard deviations.
        constexpr double three_sigma = 4.5;
        double best = -chi2 / 2;
        if (!scatter.is_scale_known || (chi2 > freedom && scaled - three_sigma > best)) {
            best = scaled - three_sigma;
            result.independent[rung] = chi2 / std::max(freedom - 2, freedom / 2);
        }
        result.information[rung] = (1 - variances.inverse()).square().sum() / 2;
        result.log_value[rung] = best - variances.log().sum() / 2;
    }
    return result;
}

/// Distributions of the ratio over the series, one to a row, and the prior of each: half for no
/// path error at all, and half for log-normal ones that are most often centred from 0.5 to 2.
struct Populations {
    MatrixXd shares;
    ArrayXd log_prior;
};

Populations make_populations() {
    constexpr std::array widths{0.2, 0.5, 1.0};
    const Index rows = 1 + std::ssize(widths) * (ratio_count - 1);
    Populations result{MatrixXd::Zero(rows, ratio_count), ArrayXd::Zero(rows)};
    ArrayXd prior = ArrayXd::Zero(rows);
    result.shares(0, 0) = 1;
    Index row = 1;
    for (const double width : widths) {
        for (Index centre = 1; centre < ratio_count; ++centre, ++row) {
            for (Index rung = 1; rung < ratio_count; ++rung) {
                const double distance = log_ratio_step * static_cast<double>(rung - centre) / width;
                result.shares(row, rung) = std::exp(-distance * distance / 2);
            }
            result.shares.row(row) /= result.shares.row(row).sum();
            const double ratio = ratio_at(centre);
            prior[row] = std::min({ratio / 0.5, 1.0, std::pow(2 / ratio, 3)}) / (width * width);
        }
    }
    prior[0] = prior.sum();
    result.log_prior = (prior / prior.sum()).log();
    return result;
}

/// The estimate under one length and one grouping of the series.
struct Pooled {
    double log_evidence = 0;
    Degrees length;
    ArrayXd independent, path, neighbours;  ///< Of each series.
    double information = 0, shares = 0;
};

/// Adds the series of one group, which share a population, to `pooled`.
void pool(std::span<const Likelihood> likelihoods, std::span<const std::size_t> members,
          Pooled& pooled) {
    static const Populations populations = make_populations();
    const auto relative = [&](std::size_t member) -> VectorXd {
        const ArrayXd& log_value = likelihoods[member].log_value;
        return (log_value - log_value.maxCoeff()).max(-600).exp();
    };
    ArrayXd log_posterior = populations.log_prior;
    for (const std::size_t member : members) {
        log_posterior += (populations.shares * relative(member)).array().log() +
                         likelihoods[member].log_value.maxCoeff();
    }
    const ArrayXd posterior = (log_posterior - log_posterior.maxCoeff()).exp();
    pooled.log_evidence += log_posterior.maxCoeff() + std::log(posterior.sum());
    for (const std::size_t member : members) {
        const VectorXd own = relative(member);
        const VectorXd others = posterior / (populations.shares * own).array();
        ArrayXd chance = (populations.shares.transpose() * others).cwiseProduct(own);
        chance /= chance.sum();
        pooled.information += (chance * likelihoods[member].information).sum();
        pooled.shares += (chance * likelihoods[member].share).sum();
        chance *= likelihoods[member].independent;
        const auto place = static_cast<Index>(member);
        pooled.independent[place] = chance.sum();
        pooled.neighbours[place] = likelihoods[member].neighbours;
        for (Index rung = 0; rung < ratio_count; ++rung) {
            pooled.path[place] += chance[rung] * std::pow(ratio_at(rung), 2);
        }
    }
}

/// Clustered events cannot tell a short, weak path error from a long, strong one. So the likeliest
/// length is given the strength that makes a harmonic's variance the mean over all candidates.
PathEstimate average(std::span<const Pooled> candidates) {
    const Pooled& best = *std::max_element(
        candidates.begin(), candidates.end(),
        [](const Pooled& a, const Pooled& b) { return a.log_evidence < b.log_evidence; });
    ArrayXd independent = ArrayXd::Zero(best.path.size());
    ArrayXd shared = independent;
    double total = 0;
    double mean = 0;
    double square = 0;
    for (const Pooled& one : candidates) {
        const double weight = std::exp(one.log_evidence - best.log_evidence);
        const double level = (one.independent + one.neighbours * one.path).log().mean();
        // The 1 stands for the prior's own width.
        const double variance =
            std::pow(one.shares / static_cast<double>(one.path.size()), 2) / (1 + one.information);
        independent += weight * one.independent;
        shared += weight * one.neighbours * one.path;
        total += weight;
        mean += weight * level;
        square += weight * (level * level + variance);
    }
    independent /= total;
    shared /= total * best.neighbours;
    return {{independent.begin(), independent.end()},
            {shared.begin(), shared.end()},
            best.length,
            std::sqrt(std::max(0.0, square / total - std::pow(mean / total, 2)))};
}

}  // namespace

PathEstimate estimate_path_errors(std::span<const Scatter> scatters) {
    // The series are either all alike, or alike within each observable.
    std::array<std::map<Observable, std::vector<std::size_t>>, 2> groupings;
    for (std::size_t i = 0; i < scatters.size(); ++i) {
        groupings[0][Observable{}].push_back(i);
        groupings[1][scatters[i].observable].push_back(i);
    }
    const ArrayXd zeros = ArrayXd::Zero(std::ssize(scatters));
    std::vector<Pooled> candidates;
    for (const double length : {15.0, 6.0, 10.0, 22.0, 35.0}) {
        std::vector<Likelihood> likelihoods(scatters.size());
        in_parallel(scatters.size(), [&](std::size_t i) {
            likelihoods[i] = likelihood_of(scatters[i], Degrees(length));
        });
        for (const auto& grouping : groupings) {
            Pooled pooled{length == 15 ? 0.5 : 0, Degrees(length), zeros, zeros, zeros};
            for (const auto& [observable, members] : grouping) {
                pool(likelihoods, members, pooled);
            }
            candidates.push_back(std::move(pooled));
        }
    }
    return average(candidates);
}

}  // namespace anisopol::detail
