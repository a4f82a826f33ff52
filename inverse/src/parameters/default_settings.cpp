#include "parameters/default_settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/modes.hpp"
#include "errors/splitting_errors.hpp"
#include "numerics/rounding.hpp"

namespace anisopol::detail {
namespace {

/// To within a tenth: 12, 35, 60, 140.
double rounded(double depth) {
    const double decade = std::pow(10, std::floor(std::log10(depth)));
    const double fine = depth < 2 * decade ? decade / 5 : decade / 2;
    const double step = depth < 5 * decade ? fine : decade;
    return to_digits(std::round(depth / step) * step, 3);
}

/// The first jump to a shear speed of the mantle, if it is at the depth of a crust.
std::optional<double> moho_of(const Model& model) {
    for (const double depth : discontinuities(model, 0.05)) {
        const Material below = material_at(model, depth);
        if (depth < 90 && voigt_average(below.stiffness).shear > below.density * 4.15 * 4.15) {
            return to_digits(depth, 10);
        }
    }
    return std::nullopt;
}

/// Layers that thicken with depth, from half the reach of the shallowest mode to that of the
/// deepest.
std::vector<double> default_layers(const Model& reference, std::span<const SeriesData> data) {
    const ModeSolver solver(azimuthal_average(reference));
    std::set<std::tuple<Wave, int, double>> modes;
    for (const SeriesData& one : data) {
        modes.emplace(wave_of(one.series.observable), one.series.mode, one.series.period);
    }
    double thinnest = std::numeric_limits<double>::infinity();
    double deepest = 0;
    for (const auto& [wave, number, period] : modes) {
        if (const Mode mode = solver.find({wave, number}, period); mode.exists()) {
            // A mode near its cut-off reaches far down, but resolves nothing there.
            const double wavelength = mode.phase_velocity() * period;
            thinnest = std::min(thinnest, std::max(mode.depth_holding(0.5), wavelength / 6));
            deepest =
                std::max(deepest, std::min(mode.depth_holding(0.95), wavelength * (0.75 + number)));
        }
    }
    if (deepest == 0) {
        throw InputError("the reference model has none of the modes in the data, at their periods");
    }
    if (reference.earth == Earth::spherical) {
        deepest = std::min(deepest, 0.8 * reference.core_depth.value_or(0.9 * reference.radius));
    }
    constexpr double most_layers = 10;
    thinnest = std::min(thinnest, deepest / 3);
    const double ratio = std::max(1.5, std::pow(deepest / thinnest, 1 / (most_layers - 1)));
    const int steps = static_cast<int>(std::lround(std::log(deepest / thinnest) / std::log(ratio)));
    std::set<double> edges{0};
    for (int step = 0; step <= steps; ++step) {
        edges.insert(rounded(thinnest * std::pow(deepest / thinnest, 1.0 * step / steps)));
    }
    if (const std::optional<double> moho = moho_of(reference); moho && *moho < deepest) {
        std::erase_if(edges, [&](double edge) { return edge > *moho / 1.3 && edge < *moho * 1.3; });
        edges.insert(*moho);
    }
    return {edges.begin(), edges.end()};
}

/// Splitting alone says nothing of depth, so these only span the crust and the mantle that cause
/// it.
std::vector<double> splitting_layers(const Model& reference) {
    const double floor = reference.earth == Earth::spherical
                             ? 0.8 * reference.core_depth.value_or(0.9 * reference.radius)
                             : HUGE_VAL;
    std::vector<double> edges{0, moho_of(reference).value_or(35)};
    for (const double edge : {100.0, 200.0, 300.0}) {
        if (edge < floor) {
            edges.push_back(edge);
        }
    }
    return edges;
}

/// Whether the events of a series hold the odd orders, or the even ones.
bool holds_parity(const SeriesData& one, bool odd) {
    return is_splitting(one.series.observable) || is_odd(one.series.observable) == odd;
}

bool has_several_azimuths(const SeriesData& one) {
    return std::ranges::any_of(one.azimuths, [&](Azimuth azimuth) {
        return azimuth.angle().value() != one.azimuths.front().angle().value();
    });
}

std::vector<Parameter> default_parameters(std::span<const SeriesData> data) {
    bool has_even = false;
    bool has_odd = false;
    for (const SeriesData& one : data) {
        const bool is_sks = is_splitting(one.series.observable);
        // One event says nothing of how a velocity varies, but it does show splitting.
        const bool varies = is_sks ? one.events() > 0 : has_several_azimuths(one);
        has_even |= varies && holds_parity(one, false);
        has_odd |= varies && holds_parity(one, true);
        for (const HarmonicDatum& datum : one.harmonics) {
            const bool odd = is_sks ? datum.order % 2 == 1 : is_odd(one.series.observable);
            (odd ? has_odd : has_even) |= datum.order > 0;
        }
    }
    std::vector<Parameter> parameters;
    for (const Parameter parameter : all_parameters) {
        const int order = order_of(parameter);
        if (order > 0 && (order % 2 == 1 ? has_odd : has_even)) {
            parameters.push_back(parameter);
        }
    }
    return parameters.empty() ? std::vector{Parameter::vs} : parameters;
}

/// Whether the data hold a term of this order that a layered medium can cause.
bool holds_order(std::span<const SeriesData> data, int order) {
    return std::ranges::any_of(data, [&](const SeriesData& one) {
        return holds_parity(one, order % 2 == 1) &&
               (has_several_azimuths(one) ||
                std::ranges::count(one.harmonics, order, &HarmonicDatum::order) > 0);
    });
}

/// To first order a pair causes only the terms of its own order, and harmonics may lack those.
std::string parameters_note(std::span<const Parameter> parameters,
                            std::span<const SeriesData> data) {
    std::vector<std::string_view> names, unseen;
    std::set<std::string> missing;
    for (const Parameter parameter : parameters) {
        names.push_back(name(parameter));
        if (const int order = order_of(parameter); order > 0 && !holds_order(data, order)) {
            unseen.push_back(name(parameter));
            missing.insert(fmt::format("{}θ", order));
        }
    }
    std::string note =
        fmt::format("chose the parameters {}, from the kinds of data", fmt::join(names, ", "));
    if (!unseen.empty()) {
        note += fmt::format("; these have no {} terms, so to first order they do not see {}",
                            fmt::join(missing, " or "), fmt::join(unseen, ", "));
    }
    return note;
}

}  // namespace

InversionSettings with_defaults(InversionSettings settings, const Model& reference,
                                std::span<const SeriesData> data, std::vector<std::string>& notes) {
    const bool has_sks = is_splitting(data.back().series.observable);
    const std::span<const SeriesData> modes = data.first(data.size() - (has_sks ? 1 : 0));
    if (settings.layers.empty()) {
        settings.layers =
            modes.empty() ? splitting_layers(reference) : default_layers(reference, modes);
        notes.push_back(fmt::format("chose layer edges at {:g} km, {}",
                                    fmt::join(settings.layers, ", "),
                                    modes.empty() ? "but splitting alone cannot tell them apart"
                                                  : "from the depths that the modes reach"));
    }
    if (has_sks && !settings.errors.deep_splitting) {
        settings.errors.deep_splitting = deep_splitting_below(settings.layers.back());
    }
    if (settings.parameters.empty()) {
        settings.parameters = default_parameters(data);
        notes.push_back(parameters_note(settings.parameters, data));
    }
    return settings;
}

}  // namespace anisopol::detail
