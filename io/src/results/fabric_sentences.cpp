#include "results/fabric_sentences.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "results/wording.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// Odds that change by less than this factor are "not worth more than a bare mention" (Kass and
/// Raftery 1995).
constexpr double least_bayes_factor = 3;

/// Below this probability the other sense of dip, or the other kind of axis, is named too.
constexpr double unambiguous = 0.9;

bool is_assumed(double prior) {
    return prior <= 0 || prior >= 1;
}

bool is_hardly_moved(double probability, double prior) {
    const double for_it = probability * (1 - prior), against = (1 - probability) * prior;
    return for_it < least_bayes_factor * against && against < least_bayes_factor * for_it;
}

std::string region_sentence(std::string_view region, double probability, double prior) {
    if (is_assumed(prior)) {
        return fmt::format("The prior {} fabric in the {}, so that is not tested.",
                           prior > 0 ? "requires a" : "allows no", region);
    }
    if (is_hardly_moved(probability, prior)) {
        return fmt::format(
            "The data do not say whether the {} has a fabric: its probability is {}, against {} "
            "before them.",
            region, as_percent(probability), as_percent(prior));
    }
    return fmt::format("A fabric in the {} is {} probable, against {} before the data.", region,
                       as_percent(probability), as_percent(prior));
}

/// "the lid", but "mantle 3".
std::string layer_name(const FabricSummary& fabric) {
    const bool is_numbered = fabric.name.find_first_of("0123456789") != std::string::npos;
    return (is_numbered ? "" : "the ") + fabric.name;
}

/// A fabric that two layers could each hold has a known trend, though neither is sure to have it.
bool is_described(const FabricSummary& fabric) {
    return fabric.samples > 0 && fabric.probability > 0.5 &&
           (!is_hardly_moved(fabric.probability, fabric.prior_probability) ||
            !fabric.trend.is_from_prior());
}

std::string extent_sentence(const FabricSummary& fabric) {
    const double prior = fabric.prior_probability;
    const std::string depths = fmt::format("from {} to {}", with_interval(fabric.top, " km"),
                                           with_interval(fabric.bottom, " km"));
    if (is_assumed(prior)) {
        return fmt::format("In {}, {}, the prior requires a fabric.", layer_name(fabric), depths);
    }
    return fmt::format("In {}, {}, a fabric is {} probable{}.", layer_name(fabric), depths,
                       as_percent(fabric.probability),
                       is_hardly_moved(fabric.probability, prior)
                           ? fmt::format(", which is near the prior's {}", as_percent(prior))
                           : "");
}

std::string axis_sentences(const FabricSummary& fabric) {
    const bool has_trend = !fabric.trend.is_from_prior();
    std::vector<std::string> numbers{"a strength of " +
                                     with_interval(fabric.strength, " %", 1, 100)};
    if (has_trend) {
        numbers.push_back("a trend of " + with_interval(fabric.trend, "°"));
    }
    numbers.push_back("a plunge of " + with_interval(fabric.plunge, "°"));
    std::string text =
        fmt::format("It has a {} axis{}, {}.", fabric.is_fast ? "fast" : "slow",
                    fabric.kind_probability < unambiguous
                        ? fmt::format(" ({} probable)", as_percent(fabric.kind_probability))
                        : "",
                    in_words(numbers));
    if (has_trend && fabric.dip_probability < unambiguous) {
        const double toward = std::round(fabric.trend.quantiles[2]);
        text += fmt::format(
            " The sense of dip is ambiguous: {} toward {:.0f}°, and otherwise toward {:.0f}°.",
            as_percent(fabric.dip_probability), Degrees(toward).wrapped().value() + 0.0,
            Degrees(toward + 180).wrapped().value());
    }
    return text;
}

std::string prior_sentence(const FabricSummary& fabric) {
    std::vector<std::string> names;
    for (const auto& [name, marginal] : {std::pair("top", &fabric.top),
                                         {"base", &fabric.bottom},
                                         {"strength", &fabric.strength},
                                         {"trend", &fabric.trend},
                                         {"plunge", &fabric.plunge}}) {
        if (marginal->is_from_prior()) {
            names.emplace_back(name);
        }
    }
    return names.empty() ? ""
                         : fmt::format(" Its {} {} only the prior's.", in_words(names),
                                       names.size() > 1 ? "are" : "is");
}

}  // namespace

std::string region_sentences(const PosteriorSample& result) {
    std::vector<std::string> sentences{region_sentence("mantle", result.mantle_fabric_probability,
                                                       result.prior_mantle_fabric_probability)};
    if (std::ranges::count(result.fabrics, false, &FabricSummary::is_mantle) > 0) {
        sentences.push_back(region_sentence("crust", result.crust_fabric_probability,
                                            result.prior_crust_fabric_probability));
    }
    return fmt::to_string(fmt::join(sentences, " "));
}

std::vector<std::string> layer_paragraphs(const PosteriorSample& result) {
    std::vector<std::string> paragraphs, moved, unmoved, rest;
    for (const FabricSummary& fabric : result.fabrics) {
        const std::string probability = as_percent(fabric.probability);
        if (is_described(fabric)) {
            paragraphs.push_back(extent_sentence(fabric) + ' ' + axis_sentences(fabric) +
                                 prior_sentence(fabric));
        } else if (is_hardly_moved(fabric.probability, fabric.prior_probability)) {
            unmoved.push_back(fmt::format("{} ({})", layer_name(fabric), probability));
        } else if (!is_assumed(fabric.prior_probability)) {
            moved.push_back(fmt::format("{} probable in {}", probability, layer_name(fabric)));
        }
    }
    if (!moved.empty()) {
        rest.push_back(fmt::format("A fabric is {}.", in_words(moved)));
    }
    if (!unmoved.empty()) {
        rest.push_back(fmt::format("The data hardly change the probability of a fabric in {}.",
                                   in_words(unmoved, "or")));
    }
    if (!rest.empty()) {
        paragraphs.push_back(fmt::to_string(fmt::join(rest, " ")));
    }
    return paragraphs;
}

}  // namespace anisopol::detail
