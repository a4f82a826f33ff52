#include "results/result_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "anisopol/io/tables.hpp"

namespace anisopol::detail {
namespace {

using Eigen::Index;

std::string station_table(std::span<const Estimate> terms) {
    Csv table("parameter,value,sigma,bootstrap_sigma");
    for (const Estimate& one : terms) {
        table.row(one.quantity.name, one.value, one.sigma, one.bootstrap_sigma);
    }
    return table.text();
}

std::string ensemble_table(const Inversion& result) {
    std::vector<Estimate> all = result.best.profile;
    all.insert(all.end(), result.best.station.begin(), result.best.station.end());
    Csv table("sample,top,bottom,parameter,value,converged");
    int number = 0;
    for (const BootstrapSample& sample : result.ensemble) {
        ++number;
        for (std::size_t i = 0; i < all.size(); ++i) {
            const Quantity& quantity = all[i].quantity;
            table.row(number, quantity.top, quantity.bottom, quantity.name, sample.values[i],
                      sample.converged ? "true" : "false");
        }
    }
    return table.text();
}

/// A row for each pair of unknowns, ending in the cells that `cells(i, j)` gives.
template <class Cells>
std::string pair_table(std::span<const Quantity> unknowns, std::string_view headings,
                       const Cells& cells) {
    Csv table(
        fmt::format("top,bottom,parameter,other_top,other_bottom,other_parameter,{}", headings));
    for (Index i = 0; i < std::ssize(unknowns); ++i) {
        for (Index j = 0; j < std::ssize(unknowns); ++j) {
            const Quantity& a = unknowns[i];
            const Quantity& b = unknowns[j];
            const std::pair<double, double> last = cells(i, j);
            table.row(a.top, a.bottom, a.name, b.top, b.bottom, b.name, last.first, last.second);
        }
    }
    return table.text();
}

std::string covariance_table(std::span<const Quantity> unknowns,
                             const Eigen::MatrixXd& covariance) {
    return pair_table(unknowns, "covariance,correlation", [&](Index i, Index j) {
        return std::pair(covariance(i, j),
                         covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j)));
    });
}

}  // namespace

std::string profile_table(std::span<const Estimate> profile) {
    Csv table("top,bottom,parameter,value,sigma,prior_sigma,p_value,bootstrap_sigma");
    for (const Estimate& one : profile) {
        table.row(one.quantity.top, one.quantity.bottom, one.quantity.name, one.value, one.sigma,
                  one.prior_sigma, one.p_value, one.bootstrap_sigma);
    }
    return table.text();
}

std::string fit_table(std::span<const FittedDatum> fit, std::span<const double> predicted_sigmas) {
    Csv table(fmt::format(
        "observable,mode,period,azimuth,backazimuth,order,term,unit,event,observed,sigma,predicted,"
        "normalised_residual,path_sigma,weight,status{}",
        predicted_sigmas.empty() ? "" : ",predicted_sigma"));
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    const auto add = [&](const FittedDatum& one, const auto&... more) {
        const char* term = one.is_sine ? "sin" : "cos";
        const double predicted = one.predicted.value_or(none);
        table.row(one.series, one.azimuth ? one.azimuth->angle().wrapped().value() : none,
                  one.azimuth ? one.azimuth->backazimuth().value() : none,
                  one.azimuth ? none : one.order, one.azimuth ? "" : term,
                  one.is_relative ? "fraction" : "absolute", one.event, one.observed,
                  one.sigma > 0 ? one.sigma : none, predicted,
                  (one.observed - predicted) / one.sigma, one.path_sigma, one.weight, one.status,
                  more...);
    };
    for (std::size_t i = 0; i < fit.size(); ++i) {
        if (predicted_sigmas.empty()) {
            add(fit[i]);
        } else {
            add(fit[i], fit[i].predicted ? predicted_sigmas[i] : none);
        }
    }
    return table.text();
}

std::string trade_off_table(const Resolution& result) {
    Csv table(
        "prior_sigma,degrees_of_freedom,rms_sigma,weighted_chi2_per_datum,rms_value,log_evidence");
    for (const TradeOff& one : result.trade_off) {
        table.row(one.prior_sigma, one.degrees_of_freedom, one.rms_sigma,
                  one.weighted_chi2_per_datum, one.rms_value, one.log_evidence);
    }
    return table.text();
}

Files tables_of(const Inversion& result) {
    Files files{{"profile.csv", profile_table(result.best.profile)},
                {"model.csv", format_model(result.best.model)},
                {"fit.csv", fit_table(result.fit)},
                {"covariance.csv", covariance_table(result.unknowns, result.covariance)}};
    if (!result.errors.series.empty()) {
        files["errors.csv"] = format_errors(result.errors);
    }
    if (!result.best.station.empty()) {
        files["station.csv"] = station_table(result.best.station);
    }
    if (!result.ensemble.empty()) {
        files["ensemble.csv"] = ensemble_table(result);
    }
    for (std::size_t i = 0; i < result.alternatives.size(); ++i) {
        const Solution& other = result.alternatives[i];
        files[fmt::format("alternative_{}_profile.csv", i + 1)] = profile_table(other.profile);
        files[fmt::format("alternative_{}_model.csv", i + 1)] = format_model(other.model);
    }
    return files;
}

Files tables_of(const Resolution& result) {
    std::vector<Quantity> unknowns;
    Csv summary("top,bottom,parameter,prior_sigma,sigma,resolution,area,centre,spread");
    Csv leakage("top,bottom,parameter,source,rms_leakage");
    for (const ResolvedUnknown& one : result.unknowns) {
        const Quantity& quantity = unknowns.emplace_back(one.quantity);
        summary.row(quantity.top, quantity.bottom, quantity.name, one.prior_sigma, one.sigma,
                    one.resolution, one.area, one.centre, one.spread);
        for (const auto& [source, rms] : one.leakage) {
            leakage.row(quantity.top, quantity.bottom, quantity.name, source, rms);
        }
    }
    Csv contributions("observable,mode,period,degrees_of_freedom");
    for (const Contribution& one : result.contributions) {
        contributions.row(one.series, one.degrees_of_freedom);
    }
    const auto resolution = [&](Index i, Index j) {
        return std::pair(result.matrix(i, j),
                         result.matrix(i, j) / (unknowns[j].bottom - unknowns[j].top));
    };
    return {{"unknowns.csv", summary.text()},
            {"resolution.csv", pair_table(unknowns, "resolution,averaging_kernel", resolution)},
            {"covariance.csv", covariance_table(unknowns, result.covariance)},
            {"leakage.csv", leakage.text()},
            {"contributions.csv", contributions.text()},
            {"tradeoff.csv", trade_off_table(result)}};
}

Files tables_of(const Recovery& result) {
    Csv table(
        "case,top,bottom,parameter,truth,mean,bias,scatter,sigma,rms_normalised,within_68,within_"
        "95");
    for (const RecoveryCase& one : result.cases) {
        for (const Recovered& row : one.profile) {
            table.row(one.name, row.quantity.top, row.quantity.bottom, row.quantity.name, row.truth,
                      row.truth ? std::optional(*row.truth + row.bias) : std::nullopt, row.bias,
                      row.scatter, row.sigma, row.rms_normalised, row.within_68, row.within_95);
        }
    }
    return {{"recovery.csv", table.text()}};
}

}  // namespace anisopol::detail
