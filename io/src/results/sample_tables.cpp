#include "results/sample_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <tuple>

#include "anisopol/io/tables.hpp"
#include "results/result_tables.hpp"

namespace anisopol::detail {
namespace {

Csv marginal_table(std::string_view first_columns) {
    return Csv(fmt::format("{},value,sigma,{},prior_sigma", first_columns,
                           fmt::join(quantile_names, ",")));
}

template <class... Cells>
void add_marginal(Csv& table, const Marginal& one, const Cells&... first) {
    const auto& [q025, q16, q50, q84, q975] = one.quantiles;
    table.row(first..., one.mean, one.sigma, q025, q16, q50, q84, q975, one.prior_sigma);
}

std::string sampled_station_table(std::span<const Marginal> terms) {
    Csv table = marginal_table("parameter");
    for (const Marginal& one : terms) {
        add_marginal(table, one, one.quantity.name);
    }
    return table.text();
}

/// A layer that never has a fabric keeps its rows, without the numbers that would describe one.
std::string fabrics_table(std::span<const FabricSummary> fabrics) {
    Csv table = marginal_table(
        "layer,region,probability,prior_probability,axis,axis_probability,dip_probability,samples,"
        "parameter");
    const double none = std::nan("");
    const Marginal blank{{}, none, none, {none, none, none, none, none}, none};
    for (const FabricSummary& fabric : fabrics) {
        const bool exists = fabric.samples > 0;
        const char* axis = fabric.is_fast ? "fast" : "slow";
        for (const auto& [name, member] : fabric_numbers) {
            add_marginal(table, exists ? fabric.*member : blank, fabric.name,
                         fabric.is_mantle ? "mantle" : "crust", fabric.probability,
                         fabric.prior_probability, exists ? axis : "",
                         exists ? fabric.kind_probability : none,
                         exists ? fabric.dip_probability : none, fabric.samples, name);
        }
    }
    return table.text();
}

/// The samples scatter by far more than the digits that are dropped, which would treble the files.
double to_decimals(double value, int decimals) {
    const double scale = std::pow(10, decimals);
    return std::round(value * scale) / scale;
}

std::string samples_table(const PosteriorSample& result) {
    Csv table(
        "sample,run,layer,top,bottom,gamma,epsilon,delta_tilde,trend,plunge,moho,misorientation,"
        "tilt_north,tilt_east,gain,chi2");
    int number = 0;
    for (const Draw& draw : result.draws) {
        ++number;
        const auto& [turn, north, east, gain] = draw.sensor;
        for (std::size_t i = 0; i < draw.fabrics.size(); ++i) {
            const DrawnFabric& one = draw.fabrics[i];
            const auto angle = [&](Degrees value) {
                return one.exists() ? to_decimals(value.value(), 2) : std::nan("");
            };
            table.row(
                number, draw.run, result.fabrics.at(i).name, to_decimals(one.top, 2),
                to_decimals(one.bottom, 2), to_decimals(one.strength.gamma, 6),
                to_decimals(one.strength.epsilon, 6), to_decimals(one.strength.delta_tilde, 6),
                angle(one.axis.trend), angle(one.axis.plunge), to_decimals(draw.moho, 2),
                to_decimals(turn.value(), 3), to_decimals(north.value(), 3),
                to_decimals(east.value(), 3), to_decimals(gain, 5), to_decimals(draw.chi2, 2));
        }
    }
    return table.text();
}

std::string slices_table(std::span<const Draw> draws) {
    Csv table(fmt::format("sample,top,bottom,{}", fmt::join(parameter_names(), ",")));
    int number = 0;
    for (const Draw& draw : draws) {
        ++number;
        for (const DrawnSlice& slice : draw.slices) {
            const auto add = [&](auto... parts) {
                table.row(number, to_decimals(slice.top, 2), to_decimals(slice.bottom, 2),
                          to_decimals(parts, 4)...);
            };
            std::apply(add, slice.parts);
        }
    }
    return table.text();
}

}  // namespace

std::string profile_table(std::span<const Marginal> profile) {
    Csv table = marginal_table("top,bottom,parameter");
    for (const Marginal& one : profile) {
        add_marginal(table, one, one.quantity.top, one.quantity.bottom, one.quantity.name);
    }
    return table.text();
}

Files tables_of(const PosteriorSample& result) {
    Files files{{"profile.csv", profile_table(result.profile)},
                {"model.csv", format_model(result.model)},
                {"fit.csv", fit_table(result.fit, result.predicted_sigmas)},
                {"fabrics.csv", fabrics_table(result.fabrics)},
                {"samples.csv", samples_table(result)},
                {"sample_profiles.csv", slices_table(result.draws)}};
    if (!result.errors.series.empty()) {
        files["errors.csv"] = format_errors(result.errors);
    }
    if (!result.station.empty()) {
        files["station.csv"] = sampled_station_table(result.station);
    }
    return files;
}

}  // namespace anisopol::detail
