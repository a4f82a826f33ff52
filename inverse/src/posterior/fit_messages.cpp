#include "posterior/fit_messages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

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
        {"unsupported", "the theory has no term for them"}};
    return reasons.at(status);
}

}  // namespace

std::vector<FittedDatum> fitted_data(const Data& data, const Fit& fit) {
    std::vector<FittedDatum> rows;
    const auto add = [&](const Series& series, double observed, double sigma) -> FittedDatum& {
        FittedDatum& row = rows.emplace_back();
        row.series = series;
        row.observed = observed;
        row.sigma = sigma;
        row.status = "unsupported";
        return row;
    };
    for (const Measurement& measurement : data.measurements) {
        FittedDatum& row =
            add(measurement.series, measurement.value, measurement.sigma.value_or(0));
        row.azimuth = measurement.azimuth;
        row.event = measurement.event;
    }
    std::vector<std::size_t> harmonic_rows;
    for (const HarmonicDatum& datum : data.harmonics) {
        harmonic_rows.push_back(rows.size());
        for (int part = 0; part < parts_of(datum); ++part) {
            FittedDatum& row =
                add(datum.series, datum.value[part], std::sqrt(datum.covariance(part, part)));
            row.order = datum.order;
            row.is_sine = part == 1;
            row.is_relative = datum.is_relative;
        }
    }
    for (std::size_t i = 0; i < fit.misfit.series().size(); ++i) {
        const SeriesMisfit& one = fit.misfit.series()[i];
        std::vector<FittedDatum*> own;
        for (const std::size_t place : one.data().measurement_places) {
            own.push_back(&rows[place]);
        }
        for (const std::size_t place : one.data().harmonic_places) {
            own.push_back(&rows[harmonic_rows[place]]);
            if (data.harmonics[place].order > 0) {
                own.push_back(own.back() + 1);
            }
        }
        one.fill(one.values_of(fit.best.curves[i]), own);
    }
    return rows;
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
    const auto is_polarization = [](const SeriesMisfit& one) {
        return ratio_of(one.data().series.observable).has_value();
    };
    if (std::ranges::any_of(fit.misfit.series(), is_polarization) &&
        problem.unknowns().axes() == 0 &&
        std::ranges::count(settings.parameters, Parameter::xi) == 0) {
        notes.emplace_back(
            "polarization also depends on radial anisotropy, which is held at the reference's; add "
            "xi to --parameters to carry that into the errors");
    }
    if (std::ranges::any_of(fit.misfit.series(), is_polarization) &&
        problem.unknowns().reference().ocean) {
        notes.emplace_back(
            "the reference has an ocean, so the station is taken to be on the sea floor");
    }
    if (settings.station_terms.gain) {
        notes.emplace_back(
            "the gain comes from the mean H/V, so it also absorbs shallow structure");
    }
    if (fit.errors.period_correlation > 0) {
        notes.push_back(fmt::format(
            "errors at neighbouring periods correlate at {:.2f}, so the periods count as fewer",
            fit.errors.period_correlation));
    }
    return notes;
}

}  // namespace anisopol::detail
