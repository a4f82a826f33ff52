#include "results/sample_answer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/results.hpp"
#include "results/fabric_sentences.hpp"
#include "results/splitting_text.hpp"
#include "results/wording.hpp"
#include "text/strings.hpp"
#include "text/text_grid.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Of the printed table, in km: one in a continent's crust, and then through the upper mantle.
constexpr std::array tabled_depths{15.0, 55.0, 85.0, 125.0, 175.0, 225.0};

/// Null if the profile has no such row.
const Marginal* marginal_at(const PosteriorSample& result, std::string_view name, double depth) {
    const auto found = std::ranges::find_if(result.profile, [&](const Marginal& one) {
        return one.quantity.name == name && one.quantity.top <= depth &&
               depth < one.quantity.bottom;
    });
    return found == result.profile.end() ? nullptr : &*found;
}

/// The prior's mean of Gc and Gs is zero. Data that move one far from there have spoken, even if
/// they leave it as wide, as they do where the base of a strong fabric is uncertain.
bool is_g_from_prior(const PosteriorSample& result, double depth) {
    return std::ranges::all_of(std::array{"Gc", "Gs"}, [&](const char* name) {
        const Marginal* part = marginal_at(result, name, depth);
        return part != nullptr && part->is_from_prior() && std::abs(part->mean) < part->prior_sigma;
    });
}

std::string unseen_depths_sentence(const PosteriorSample& result) {
    std::vector<Bounds> ranges;
    for (const Marginal& one : result.profile) {
        const auto& [top, bottom, name] = one.quantity;
        if (name != "Gc" || !is_g_from_prior(result, top)) {
            continue;
        }
        if (ranges.empty() || ranges.back().high != top) {
            ranges.push_back({top, bottom});
        }
        ranges.back().high = bottom;
    }
    // So thin a range is no gap in the data, but an uncertain edge between two fabrics.
    std::erase_if(ranges, [](const Bounds& one) { return one.high < 1.2 * one.low; });
    std::vector<std::string> texts;
    for (const auto& [top, bottom] : ranges) {
        texts.push_back(fmt::format("{:.4g}–{:.4g}", top, bottom));
    }
    return texts.empty() ? ""
                         : fmt::format("At {} km, the azimuthal anisotropy G is only the prior's.",
                                       in_words(texts));
}

std::string station_sentences(const PosteriorSample& result) {
    struct Fault {
        std::string_view name, words, unit;
        int decimals;
    };
    constexpr std::array<Fault, 4> faults{{{"misorientation", "misorientation", "°", 1},
                                           {"tilt_north", "northward tilt", "°", 2},
                                           {"tilt_east", "eastward tilt", "°", 2},
                                           {"gain", "vertical gain", "", 3}}};
    std::vector<std::string> sentences, found, unseen;
    for (const Marginal& one : result.station) {
        const auto fault = std::ranges::find(faults, one.quantity.name, &Fault::name);
        if (one.quantity.name == "moho" && one.mean > 0) {
            sentences.push_back(
                fmt::format("The Moho is {} {}{}.", one.prior_sigma > 0 ? "at" : "held at",
                            with_interval(one, " km", 1),
                            one.is_from_prior() ? ", which is only the prior's depth" : ""));
        } else if (fault != faults.end() && one.is_from_prior()) {
            unseen.emplace_back(fault->words);
        } else if (fault != faults.end()) {
            found.push_back(fmt::format("{} {} of {}", fault->words.starts_with('e') ? "an" : "a",
                                        fault->words,
                                        with_interval(one, fault->unit, fault->decimals)));
        }
    }
    if (!found.empty()) {
        sentences.push_back(fmt::format("The sensor has {}.", in_words(found)));
    }
    if (!unseen.empty()) {
        sentences.push_back(
            fmt::format("The data do not show the sensor's {}.", in_words(unseen, "or")));
    }
    return fmt::to_string(fmt::join(sentences, " "));
}

std::string fit_sentence(const PosteriorSample& result) {
    const std::string misfit = fmt::format("chi² per datum {:.3g}", result.chi2_per_datum);
    if (!result.verdict.misfit_p_value) {
        return fmt::format("The data are too few to test whether the model explains them ({}).",
                           misfit);
    }
    const std::string test = fmt::format("{}; {}", misfit, chance(*result.verdict.misfit_p_value));
    if (!result.verdict.is_explained()) {
        return fmt::format(
            "The model does not explain the data ({}), so the probabilities and intervals may "
            "mislead.",
            test);
    }
    if (!result.errors.symmetry.is_broken()) {
        return fmt::format("The model explains the data ({}).", test);
    }
    return result.settings.errors.path_errors
               ? fmt::format(
                     "The model explains the data ({}), but only with path errors: they "
                     "break the 180° symmetry of a layered medium.",
                     test)
               : "No layered model explains the data, which break its 180° symmetry.";
}

std::string runs_sentence(const PosteriorSample& result) {
    const Convergence& convergence = result.convergence;
    if (!result.converged) {
        return fmt::format(
            "The sampling has NOT CONVERGED, so none of these numbers should be quoted: the {} "
            "independent runs differ{} (R-hat {:.2f}; {:.0f} effective samples).",
            result.settings.runs, convergence.worst.empty() ? "" : " most in " + convergence.worst,
            convergence.r_hat, convergence.effective_samples);
    }
    return fmt::format("The {} independent runs agree (R-hat {:.2f}; {:.0f} effective samples).",
                       result.settings.runs, convergence.r_hat, convergence.effective_samples);
}

std::string g_table(const PosteriorSample& result) {
    std::vector<std::vector<std::string>> rows{{"depth, km", "G, %", "fast direction, °"}};
    for (const double depth : tabled_depths) {
        const Marginal* strength = marginal_at(result, "G", depth);
        const Marginal* direction = marginal_at(result, "G_direction", depth);
        if (strength == nullptr || direction == nullptr) {
            continue;
        }
        const bool is_unseen = is_g_from_prior(result, depth);
        // Where most samples are isotropic, the direction is that of the few that are not.
        const bool has_direction =
            !is_unseen && !direction->is_from_prior() && strength->quantiles[2] > 0;
        rows.push_back(
            {fmt::format("{:.4g}–{:.4g}", strength->quantity.top, strength->quantity.bottom),
             with_interval(*strength, "", 1, 100),
             has_direction ? with_interval(*direction, "") : "unknown",
             is_unseen ? "only the prior" : ""});
    }
    return rows.size() > 1 ? '\n' + aligned(rows) : "";
}

}  // namespace

std::vector<std::string> detail::answer_of(const PosteriorSample& result) {
    // A reason to distrust the rest comes before it.
    std::vector<std::string> answer, checks;
    (result.converged ? checks : answer).push_back(runs_sentence(result));
    (result.verdict.is_explained() ? checks : answer).push_back(fit_sentence(result));

    answer.push_back(region_sentences(result));
    std::ranges::copy(layer_paragraphs(result), std::back_inserter(answer));
    answer.push_back(unseen_depths_sentence(result));
    answer.push_back(station_sentences(result));
    answer.push_back(fmt::to_string(fmt::join(splitting_sentences(result.splitting), " ")));
    answer.push_back(fmt::to_string(fmt::join(checks, " ")));
    answer.emplace_back(
        "Values are medians, with 68 % intervals in brackets, or means ± one sigma. A strength is "
        "|γ|.");
    std::erase(answer, "");
    return answer;
}

std::string summarise(const PosteriorSample& result) {
    std::string text;
    for (const std::string& paragraph : answer_of(result)) {
        text += wrapped_lines(paragraph);
    }
    text += g_table(result);
    text += result.warnings.empty() ? "" : "\n";
    for (const std::string& warning : result.warnings) {
        text += wrapped_lines("Warning: " + warning + '.');
    }
    return text;
}

}  // namespace anisopol
