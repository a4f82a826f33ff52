#include "anisopol/inverse/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/properties.hpp"
#include "anisopol/inverse/detail/limits.hpp"

namespace anisopol {
namespace {

using detail::most_layers;

void require(bool holds, std::string_view setting, double value, std::string_view rule) {
    if (!holds) {
        throw InputError(fmt::format("{} is {}; it must be {}", setting, value, rule));
    }
}

void validate_sigmas(std::optional<double> general, const std::map<Parameter, double>& own) {
    const auto check = [](std::string_view setting, double sigma) {
        require(sigma >= 1e-9 && sigma <= 1e6, setting, sigma, "positive, from 1e-9 to 1e6");
    };
    if (general) {
        check("prior_sigma", *general);
    }
    for (const auto& [parameter, sigma] : own) {
        check(fmt::format("the prior sigma of {}", name(parameter)), sigma);
    }
}

void validate_ties(const std::vector<Tie>& ties) {
    for (const Tie& tie : ties) {
        const auto refuse = [&](std::string_view reason) {
            throw InputError(fmt::format("the tie {}={}*{} {}", name(tie.target), tie.factor,
                                         name(tie.source), reason));
        };
        if (!std::isfinite(tie.factor) || tie.target == tie.source) {
            refuse("must join two parameters by a finite factor");
        }
        if (order_of(tie.target) != order_of(tie.source) ||
            is_hexagonal(tie.target) != is_hexagonal(tie.source)) {
            refuse("joins parameters that do not turn alike with azimuth");
        }
        for (const Tie& other : ties) {
            if (&other != &tie && other.target == tie.target) {
                refuse("has the same target as another");
            }
            if (other.target == tie.source) {
                refuse("has a source that is itself tied; tie both to the free parameter");
            }
        }
    }
}

void validate_layers(const std::vector<double>& edges) {
    if (edges.size() == 1 || edges.size() > most_layers + 1) {
        throw InputError(fmt::format("layers lists {} edges; it needs from 2 to {}", edges.size(),
                                     most_layers + 1));
    }
    for (std::size_t i = 0; i < edges.size(); ++i) {
        require(edges[i] >= 0 && edges[i] < 1e5, "an edge in layers", edges[i],
                "a depth in km, at or below the station");
        if (i > 0 && !(edges[i] > edges[i - 1] * (1 + 1e-6) + 1e-9)) {
            throw InputError(fmt::format("layers has {} after {}; the edges must increase",
                                         edges[i], edges[i - 1]));
        }
    }
}

}  // namespace

std::string_view name(Parameter parameter) {
    constexpr std::array names{"vs", "vp", "density", "xi",      "phi",        "eta",
                               "G",  "B",  "H",       "E",       "J",          "K",
                               "M",  "D",  "gamma",   "epsilon", "delta_tilde"};
    return names.at(static_cast<std::size_t>(parameter));
}

int order_of(Parameter parameter) {
    const int pair = static_cast<int>(parameter) - static_cast<int>(Parameter::G);
    return pair >= 0 && parameter <= Parameter::D ? property::pairs.at(pair).order : 0;
}

bool is_hexagonal(Parameter parameter) {
    return parameter >= Parameter::gamma;
}

void validate(const InversionSettings& settings) {
    validate_layers(settings.layers);
    validate_ties(settings.ties);
    validate_sigmas(settings.prior_sigma, settings.prior_sigmas);
    for (const LayerSettings& layer : settings.by_layer) {
        require(layer.bottom > layer.top, "the bottom of a layer", layer.bottom, "below its top");
        validate_ties(layer.ties.value_or(std::vector<Tie>{}));
        validate_sigmas(layer.prior_sigma, layer.prior_sigmas);
    }
    require(settings.correlation_length >= 0 && settings.correlation_length <= 1e5,
            "correlation_length", settings.correlation_length, "from 0 to 1e5 km");
    require(settings.max_iterations >= 1, "max_iterations", settings.max_iterations, "at least 1");
    require(settings.bootstrap == 0 || (settings.bootstrap >= 2 && settings.bootstrap <= 100'000),
            "bootstrap", settings.bootstrap, "0, or from 2 to 100000");
    const double ratio = settings.errors.path_ratio.value_or(0);
    require(ratio >= 0 && ratio <= 1e3, "path_ratio", ratio, "from 0 to 1000");
    const double length = settings.errors.path_length.value();
    require(length >= 2 && length <= 90, "path_length", length, "from 2 to 90 degrees");
    const double deep = settings.errors.deep_splitting.value_or(0);
    require(deep >= 0 && deep <= 10, "deep_splitting", deep, "from 0 to 10 s");
}

}  // namespace anisopol
