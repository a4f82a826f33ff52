#include "posterior/fit_messages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "data/series_data.hpp"
#include "fit/prior_strength.hpp"

namespace anisopol::detail {
namespace {

std::string_view reason_for(std::string_view status) {
    static const std::map<std::string_view, std::string_view> reasons{
        {"mixed", "their branch is near a crossing of Love and Rayleigh waves"},
        {"absent", "the model has no such mode"},
        {"leaky", "their mode leaks"},
        {"buried", "their mode does not move the station"},
        {"unpaired", "the other wave has no fundamental mode to couple to"},
        {"erratic",
         "small changes of the speeds make them jump, as they do near a crossing of branches or a "
         "resonance; narrower speed sigmas in the prior may keep them"},
        {"unsupported", "the theory has no term for them"}};
    return reasons.at(status);
}

}  // namespace

std::vector<FittedDatum> fitted_data(const Data& data, const Misfit& misfit, const Point& point) {
    FittedRows rows(data);
    misfit.for_each(point, [&](const DataTerm& term, const TermPrediction& prediction) {
        term.fill(prediction, rows);
    });
    return std::move(rows).finish();
}

double plain_chi2_per_datum(std::span<const FittedDatum> rows, const Misfit& misfit) {
    double sum = 0;
    for (const FittedDatum& row : rows) {
        sum += row.predicted ? std::pow((row.observed - *row.predicted) / row.sigma, 2) : 0;
    }
    return sum / static_cast<double>(std::max(misfit.used_data(), Index{1}));
}

std::vector<std::string> set_aside_warnings(std::span<const FittedDatum> rows) {
    std::vector<std::string> warnings;
    std::map<std::string, std::pair<int, std::set<Series>>> aside;
    for (const FittedDatum& row : rows) {
        if (!row.predicted) {
            ++aside[row.status].first;
            aside[row.status].second.insert(row.series);
        }
    }
    for (const auto& [status, group] : aside) {
        warnings.push_back(fmt::format(
            "{} of {} data were set aside as {}: {} ({})", group.first, rows.size(), status,
            reason_for(status), list_of(std::vector(group.second.begin(), group.second.end()))));
    }
    return warnings;
}

std::vector<std::string> fit_warnings(const Problem& problem, const Fit& fit,
                                      std::span<const FittedDatum> rows) {
    std::vector<std::string> warnings;
    if (!fit.converged) {
        warnings.push_back(
            fit.iterations >= problem.settings().max_iterations
                ? fmt::format("the fit did not converge in {} iterations; raise max_iterations",
                              fit.iterations)
                : "the fit did not converge: it stalled where the model stops being a stable solid "
                  "or a branch changes its name; try a smaller prior_sigma or fewer parameters");
    }
    std::ranges::move(set_aside_warnings(rows), std::back_inserter(warnings));
    const double sigma = fit.prior_factor * problem.settings().prior_sigma;
    if (problem.settings().automatic_prior && sigma < 1.001 * Evidence::weakest_prior) {
        warnings.push_back(fmt::format(
            "the data ask for no change to the reference, so the automatic prior stopped at its "
            "floor of {}; the errors then reflect that floor, not the data",
            Evidence::weakest_prior));
    }
    return warnings;
}

std::vector<std::string> fit_notes(const Problem& problem, const Fit& fit) {
    std::vector<std::string> notes = problem.notes();
    const InversionSettings& settings = problem.settings();
    if (settings.automatic_prior) {
        notes.push_back(
            fmt::format("chose a prior sigma of {:.3g}, which makes the data most probable",
                        fit.prior_factor * settings.prior_sigma));
    }
    if (!problem.unknowns().has_order_zero()) {
        notes.emplace_back(
            "no order-0 parameter is free, so only the variation with azimuth is fitted");
    }
    fit.misfit.for_each(fit.best, [&](const DataTerm& term, const TermPrediction&) {
        std::ranges::move(term.notes(), std::back_inserter(notes));
    });
    return notes;
}

}  // namespace anisopol::detail
