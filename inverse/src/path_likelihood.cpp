#include "path_likelihood.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "anisopol/forward/detail/parallel.hpp"
#include "noise.hpp"

namespace anisopol::detail {
namespace {

using Eigen::ArrayXd;

/// Ratios of path to independent error: zero, then a ladder from 0.04 to 60.
constexpr int ratio_count = 35;
constexpr double log_ratio_step = 0.22;

double ratio_at(Index rung) {
    return rung == 0 ? 0 : 0.04 * std::exp(log_ratio_step * static_cast<double>(rung - 1));
}

/// One series at one length, for each ratio.
struct Likelihood {
    ArrayXd log_value = ArrayXd::Zero(ratio_count);
    ArrayXd independent = ArrayXd::Ones(ratio_count);
    ArrayXd information = ArrayXd::Zero(ratio_count);  ///< Fisher's, on ln(path variance).
    ArrayXd share = ArrayXd::Zero(ratio_count);  ///< Of the path, in the variance of a harmonic.
};

Likelihood likelihood_of(const Scatter& scatter, Degrees length) {
    Likelihood result;
    const double freedom = scatter.freedom();
    // A harmonic averages the independent errors over about √(2π) lengths, or over a cluster.
    const MatrixXd basis = scatter.scales.asDiagonal() * path_basis(scatter.azimuths, length);
    const double neighbours = (scatter.signal.transpose() * basis).squaredNorm() /
                              static_cast<double>(std::max(scatter.signal.cols(), Index{1}));
    for (Index rung = 0; rung < ratio_count; ++rung) {
        result.share[rung] = 1 - 1 / (1 + std::pow(ratio_at(rung), 2) * neighbours);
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
/// path error at all, and half for log-normal ones that are most often centred near 0.5.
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
            const double offset = std::log(ratio_at(centre) / 0.5);
            prior[row] = std::exp(offset > 0 ? -3 * offset : offset) / (width * width);
        }
    }
    prior[0] = prior.sum();
    result.log_prior = (prior / prior.sum()).log();
    return result;
}

struct Pooled {
    double log_evidence = 0;
    PathEstimate estimate;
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
        pooled.estimate.independent[member] = chance.sum();
        for (Index rung = 0; rung < ratio_count; ++rung) {
            pooled.estimate.path[member] += chance[rung] * std::pow(ratio_at(rung), 2);
        }
    }
}

}  // namespace

PathEstimate estimate_path_errors(std::span<const Scatter> scatters) {
    // The series are all alike, or alike within each observable: the likelier of the two is taken.
    std::array<std::map<Observable, std::vector<std::size_t>>, 2> groupings;
    for (std::size_t i = 0; i < scatters.size(); ++i) {
        groupings[0][Observable{}].push_back(i);
        groupings[1][scatters[i].observable].push_back(i);
    }
    const std::vector<double> zeros(scatters.size());
    Pooled best{-std::numeric_limits<double>::infinity(), {}};
    for (const double length : {15.0, 6.0, 10.0, 22.0, 35.0}) {
        std::vector<Likelihood> likelihoods(scatters.size());
        in_parallel(scatters.size(), [&](std::size_t i) {
            likelihoods[i] = likelihood_of(scatters[i], Degrees(length));
        });
        for (const auto& grouping : groupings) {
            Pooled pooled{length == 15 ? 0.5 : 0, {zeros, zeros, Degrees(length)}};
            for (const auto& [observable, members] : grouping) {
                pool(likelihoods, members, pooled);
            }
            if (pooled.log_evidence > best.log_evidence) {
                best = std::move(pooled);
            }
        }
    }
    // The 1 stands for the prior's own width.
    best.estimate.uncertainty =
        best.shares / static_cast<double>(scatters.size()) / std::sqrt(1 + best.information);
    return best.estimate;
}

}  // namespace anisopol::detail
