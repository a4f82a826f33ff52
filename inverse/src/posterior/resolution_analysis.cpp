#include "posterior/resolution_analysis.hpp"

#include <algorithm>
#include <cmath>

#include "fit/prior_strength.hpp"
#include "parameters/estimates.hpp"

namespace anisopol::detail {
namespace {

/// The area, centre and spread of the averaging kernel in one row of the resolution matrix.
void describe_kernel(ResolvedUnknown& unknown, const VectorXd& row,
                     const std::vector<Quantity>& quantities) {
    std::array<double, 3> moments{};  // of the kernel's square, about the layer's own top
    double magnitude = 0;
    for (Index j = 0; j < row.size(); ++j) {
        const Quantity& other = quantities[j];
        if (other.name != unknown.quantity.name) {
            continue;
        }
        unknown.area += row[j];
        if (const double thickness = other.bottom - other.top; thickness > 0) {
            const double middle = (other.top + other.bottom) / 2 - unknown.quantity.top;
            const double weight = row[j] * row[j] / thickness;
            moments[0] += weight;
            moments[1] += weight * middle;
            moments[2] += weight * (middle * middle + thickness * thickness / 12);
            magnitude += std::abs(row[j]);
        }
    }
    if (magnitude > 1e-6) {
        const double centre = moments[1] / moments[0];
        unknown.centre = unknown.quantity.top + centre;
        // Normalising by the area of |kernel| keeps the spread finite where side lobes cancel.
        unknown.spread = 12 * (moments[2] - centre * moments[1]) / (magnitude * magnitude);
    }
}

/// The parameter behind each entry of the tangent space.
std::vector<std::string> parameter_names(const Unknowns& unknowns) {
    std::vector<std::string> names;
    for (const Quantity& quantity : unknowns.quantities()) {
        names.push_back(quantity.name);
    }
    for (const UnknownLayer& layer : unknowns.layers()) {
        for (const Link& link : layer.links) {
            if (link.is_free) {
                std::fill_n(names.begin() + link.index, parts_of(link.parameter),
                            name(link.parameter));
            }
        }
    }
    return names;
}

/// `spread` is the resolution matrix times the prior's root, which joins no two parameters.
std::vector<std::pair<std::string, double>> leakage_into(Index row, const MatrixXd& spread,
                                                         const std::vector<std::string>& names) {
    std::vector<std::pair<std::string, double>> leakage;
    for (Index j = 0; j < spread.cols(); ++j) {
        if (names[j] == names[row]) {
            continue;
        }
        auto entry = std::find_if(leakage.begin(), leakage.end(),
                                  [&](const auto& known) { return known.first == names[j]; });
        if (entry == leakage.end()) {
            entry = leakage.emplace(leakage.end(), names[j], 0);
        }
        entry->second = std::hypot(entry->second, spread(row, j));
    }
    return leakage;
}

void add_trade_off(Resolution& result, const Fit& fit, const Objective& objective,
                   bool has_values) {
    if (objective.unknowns.model_scalars() == 0) {
        return;
    }
    const Evidence evidence(objective, fit.best);
    const double current = result.prior_sigma;
    const auto rms = [](const VectorXd& values) { return std::sqrt(values.cwiseAbs2().mean()); };
    for (int step = 0; step <= 24; ++step) {
        const double sigma = std::pow(10, step / 8.0 - 3);
        const Evidence::Outcome outcome = evidence.at(sigma / current);
        TradeOff point{sigma, outcome.degrees_of_freedom, rms(outcome.sigmas), {}, {}, {}};
        if (has_values) {
            point.weighted_chi2_per_datum = (outcome.data_chi2 + fit.misfit.remainder()) /
                                            static_cast<double>(fit.misfit.used_data());
            point.rms_value = rms(outcome.values);
            point.log_evidence = outcome.log_evidence;
        }
        result.trade_off.push_back(point);
    }
    if (has_values) {
        result.best_prior_sigma = current * evidence.best_factor(current);
    }
}

}  // namespace

Resolution resolution_of(const Problem& problem, const Fit& fit, bool has_values) {
    const Unknowns& unknowns = problem.unknowns();
    const Objective objective = fit.objective(problem);
    const MatrixXd whole = objective.linearise(fit.best).jacobian;
    const MatrixXd jacobian = whole.topRows(fit.misfit.rows());
    const MatrixXd covariance = inverse_gram(whole);
    const MatrixXd gain = jacobian * covariance;
    const MatrixXd matrix = gain.transpose() * jacobian;
    const VectorXd units = reporting_units(unknowns, fit.best.state);

    Resolution result;
    result.settings = problem.settings();
    result.prior_sigma = fit.prior_factor * result.settings.prior_sigma;
    result.matrix = units.asDiagonal() * matrix * units.cwiseInverse().asDiagonal();
    result.covariance = units.asDiagonal() * covariance * units.asDiagonal();
    result.degrees_of_freedom = matrix.trace();
    const MatrixXd root = units.asDiagonal() * inverse_of_lower(fit.prior.tangent_inverse_root());
    const MatrixXd spread = result.matrix * root;
    const std::vector<std::string> names = parameter_names(unknowns);
    for (Index i = 0; i < matrix.rows(); ++i) {
        ResolvedUnknown& unknown = result.unknowns.emplace_back();
        unknown.quantity = unknowns.quantities()[i];
        unknown.prior_sigma = root.row(i).norm();
        unknown.sigma = std::sqrt(result.covariance(i, i));
        unknown.resolution = matrix(i, i);
        unknown.leakage = leakage_into(i, spread, names);
        describe_kernel(unknown, result.matrix.row(i), unknowns.quantities());
    }
    const VectorXd leverage = gain.cwiseProduct(jacobian).rowwise().sum();
    Index row = 0;
    fit.misfit.for_each(fit.best, [&](const DataTerm& term, const TermPrediction& prediction) {
        term.add_details(prediction, unknowns, leverage.segment(row, term.rows()), result);
        row += term.rows();
    });
    add_trade_off(result, fit, objective, has_values);
    result.converged = fit.converged;
    return result;
}

}  // namespace anisopol::detail
