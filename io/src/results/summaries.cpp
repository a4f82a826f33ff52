#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "anisopol/io/results.hpp"
#include "results/splitting_text.hpp"
#include "results/wording.hpp"
#include "text/text_grid.hpp"

namespace anisopol {
namespace {

using namespace detail;

constexpr double significant = 0.05;

bool is_angle(const std::string& name) {
    return name == "trend" || name == "plunge" || name.ends_with("_direction");
}

/// The pairs and the hexagonal axes of a profile, each of which is tested against no fabric. The
/// more tests there are, the likelier it is that noise passes one. So a p-value is multiplied by
/// their number: Bonferroni's bound, which holds however the layers correlate.
class FabricTests {
public:
    explicit FabricTests(const std::vector<Estimate>& profile) {
        std::set<std::pair<double, double>> pairs;  // By top and p-value, which tied ones share.
        bool has_axes = false;
        for (const Estimate& one : profile) {
            if (is_tested(one) && one.quantity.name == "trend") {
                has_axes = true;
            } else if (is_tested(one)) {
                pairs.emplace(one.quantity.top, one.p_value.value_or(1));
            }
        }
        // The p-value of an axis allows for those of the other layers already.
        count_ = static_cast<int>(pairs.size()) + (has_axes ? 1 : 0);
    }

    /// Whether it is the row that stands for its pair or its axis.
    static bool is_tested(const Estimate& one) {
        return one.p_value && (one.quantity.name == "trend" || !is_angle(one.quantity.name));
    }

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] double among_all(double p_value) const { return std::min(1.0, count_ * p_value); }

private:
    int count_ = 0;
};

std::string fabric_table(const std::vector<Estimate>& profile) {
    const FabricTests tests(profile);
    std::vector<LayerCell> cells;
    bool has_weak = false, has_doubtful = false;
    for (std::size_t i = 0; i < profile.size(); ++i) {
        const Estimate& one = profile[i];
        const bool is_weak = one.p_value && *one.p_value >= significant;
        has_weak |= is_weak;
        const auto is_amplitude = [&](std::size_t n) {
            return n + 1 < profile.size() && profile[n + 1].quantity.name.ends_with("_direction");
        };
        if (is_amplitude(i + 1) || is_amplitude(i + 2) ||
            one.quantity.name.ends_with("_direction")) {
            continue;  // A pair is shown as its amplitude and direction.
        }
        std::string text = is_angle(one.quantity.name)
                               ? fmt::format("{:.0f} ± {:.1f}°", one.value, one.sigma)
                               : fmt::format("{:.1f} ± {:.1f}", 100 * one.value, 100 * one.sigma);
        if (is_amplitude(i) && !is_weak) {
            text +=
                fmt::format(" at {:3.0f} ±{:2.0f}°", profile[i + 1].value, profile[i + 1].sigma);
        }
        if (!is_weak && one.p_value && tests.among_all(*one.p_value) >= significant) {
            text += '?';
            has_doubtful = true;
        }
        cells.push_back({one.quantity, is_weak ? '(' + text + ')' : text});
    }
    std::string text = by_layer(cells);
    if (has_weak) {
        text.insert(text.size() - 1,
                    "  ( ) marks a fabric that does not differ from zero at the 5 % level\n");
    }
    if (has_doubtful) {
        text.insert(text.size() - 1,
                    fmt::format("   ?  marks one that differs by itself, but may be chance among "
                                "the {} that were tested\n",
                                tests.count()));
    }
    return text;
}

/// `next` is the direction of an amplitude, or the plunge of a trend.
std::string fabric_words(const Estimate& one, const Estimate& next) {
    const auto angle = [](const Estimate& estimate) {
        return fmt::format("{:.0f} ± {:.0f}°", estimate.value, std::max(1.0, estimate.sigma));
    };
    const std::string& name = one.quantity.name;
    if (name == "trend") {
        return fmt::format("an axis of trend {} and plunge {}", angle(one), angle(next));
    }
    const char divisor = name == "B" ? 'A' : name == "H" ? 'F' : name == "E" ? 'N' : 'L';
    return fmt::format("{}/{} = {:.1f} ± {:.1f} % at {}", name, divisor, 100 * one.value,
                       100 * one.sigma, angle(next));
}

/// Names the fabric with the least p-value, and says what that is worth among so many.
std::string clearest_fabric_line(const std::vector<Estimate>& profile) {
    std::size_t best = profile.size();
    double least = significant;
    for (std::size_t i = 0; i + 1 < profile.size(); ++i) {
        if (FabricTests::is_tested(profile[i]) && profile[i].p_value.value_or(1) < least) {
            best = i;
            least = profile[i].p_value.value_or(1);
        }
    }
    if (best == profile.size()) {
        return "Clearest fabric: none differs from zero by itself.\n";
    }
    const FabricTests tests(profile);
    const std::string fabric =
        fmt::format("{}, at {:g}–{:g} km", fabric_words(profile[best], profile[best + 1]),
                    profile[best].quantity.top, profile[best].quantity.bottom);
    if (tests.count() == 1) {
        return fmt::format("Clearest fabric: {} ({}).\n", fabric, chance(least));
    }
    const double allowed = tests.among_all(least);
    const std::string among =
        fmt::format("{} as the best of {} tests", chance(allowed), tests.count());
    return allowed < significant
               ? fmt::format("Clearest fabric: {} ({}).\n", fabric, among)
               : fmt::format(
                     "Clearest fabric: none is established; {}, has {} by itself, but {}.\n",
                     fabric, chance(least), among);
}

std::string verdict_lines(const Inversion& result) {
    const Verdict& verdict = result.verdict;
    std::string text = "Anisotropy: these data cannot test for it.\n";
    if (verdict.isotropy_p_value) {
        text = fmt::format(
            "Anisotropy: {} {} ({}).\n", verdict.is_anisotropic() ? "detected" : "not detected",
            verdict.is_against_fabric ? "beyond the reference's own" : "against an isotropic model",
            chance(*verdict.isotropy_p_value));
    }
    if (result.converged && verdict.is_anisotropic() &&
        FabricTests(result.best.profile).count() > 0) {
        text += clearest_fabric_line(result.best.profile);
    }
    const bool is_asymmetric = result.errors.symmetry.is_broken();
    if (!verdict.misfit_p_value) {
        text += "Layered medium: too few data to test whether it explains them.\n";
    } else if (!verdict.is_explained()) {
        text += fmt::format("Layered medium: this model does not explain the data ({}).\n",
                            chance(*verdict.misfit_p_value));
    } else if (is_asymmetric && !result.settings.errors.path_errors) {
        text += "Layered medium: none explains the data, which break its 180° symmetry.\n";
    } else {
        text += fmt::format("Layered medium: this model explains the data{} ({}).\n",
                            is_asymmetric ? ", but only with path errors" : "",
                            chance(*verdict.misfit_p_value));
    }
    return text;
}

std::string symmetry_line(const ErrorReport& report) {
    if (report.series.empty() || is_splitting(report.series.front().series.observable)) {
        return "";
    }
    if (!report.symmetry.p_value) {
        return "180° symmetry: coverage is too thin to test it.\n";
    }
    return fmt::format("180° symmetry: {} ({}).\n",
                       report.symmetry.is_broken() ? "broken" : "holds",
                       chance(*report.symmetry.p_value));
}

std::string warning_lines(const std::vector<std::string>& warnings) {
    std::string text;
    for (const std::string& warning : warnings) {
        text += "Warning: " + warning + ".\n";
    }
    return text;
}

}  // namespace

std::string summarise(const Inversion& result) {
    std::string text = "Changes to the reference in %, with directions, ± one sigma:\n\n" +
                       fabric_table(result.best.profile);
    for (const Solution& other : result.alternatives) {
        text += fmt::format("Another solution fits as well (chi² larger by {:.1f}):\n\n{}",
                            other.excess_chi2, fabric_table(other.profile));
    }
    for (const Estimate& term : result.best.station) {
        if (term.quantity.name == "gain") {
            text += fmt::format("Sensor gain: {:.3f} ± {:.3f}\n", term.value, term.sigma);
        } else if (term.quantity.name != "tilt_north" && term.quantity.name != "tilt_east") {
            text += fmt::format("Sensor {}: {:.2f} ± {:.2f}°\n", term.quantity.name, term.value,
                                term.sigma);
        }
    }
    const auto used =
        std::count_if(result.fit.begin(), result.fit.end(),
                      [](const FittedDatum& one) { return one.predicted.has_value(); });
    text += fmt::format(
        "Fit: {} theory, {}; chi² per datum {:.3g} over {} data, which determine "
        "{:.1f} of {} unknowns.\n",
        name(result.settings.theory), result.converged ? "converged" : "NOT CONVERGED",
        result.chi2_per_datum, used, result.degrees_of_freedom, result.unknowns.size());
    text += verdict_lines(result);
    text += symmetry_line(result.errors);
    for (const std::string& sentence : splitting_sentences(result.splitting)) {
        text += sentence + '\n';
    }
    return text + warning_lines(result.warnings);
}

std::string summarise(const Resolution& result) {
    std::vector<LayerCell> cells;
    for (const ResolvedUnknown& one : result.unknowns) {
        if (one.quantity.bottom > 0) {
            const double unit = is_angle(one.quantity.name) ? 1 : 100;
            cells.push_back(
                {one.quantity,
                 fmt::format("{:.2f} ±{:.1f}", std::max(0.0, one.resolution), unit * one.sigma)});
        }
    }
    std::map<Observable, double> shares;
    for (const Contribution& one : result.contributions) {
        shares[one.series.observable] += one.degrees_of_freedom;
    }
    std::vector<std::vector<std::string>> rows;
    rows.reserve(shares.size());
    for (const auto& [observable, share] : shares) {
        rows.push_back({std::string(name(observable)), fmt::format("{:.1f}", share)});
    }
    std::string text = fmt::format(
        "Resolution (1 is full) ± posterior sigma in % or degrees:\n\n{}"
        "The data determine {:.1f} of {} unknowns:\n\n{}\n",
        by_layer(cells), result.degrees_of_freedom, result.unknowns.size(), aligned(rows));
    if (result.best_prior_sigma) {
        text += fmt::format("The most probable prior sigma is {:.2g}.\n", *result.best_prior_sigma);
    }
    return text + warning_lines(result.warnings);
}

std::string summarise(const Recovery& result) {
    return summarise(result, Method::invert);
}

std::string summarise(const Recovery& result, Method method) {
    std::vector<LayerCell> cells;
    int trials = 0;
    int detected = 0;
    for (const RecoveryCase& one : result.cases) {
        trials += one.trials;
        detected += one.detected;
        for (const Recovered& row : one.profile) {
            const std::string& name = row.quantity.name;
            const bool is_polar = name.size() == 1 || name.ends_with("_direction");
            if (is_polar || row.quantity.bottom == 0 ||
                row.quantity != one.spike.value_or(row.quantity)) {
                continue;
            }
            const double unit = is_angle(name) ? 1 : 100;
            cells.push_back(
                {row.quantity,
                 row.truth ? fmt::format("{:.1f} → {:.1f} ±{:.1f}", unit * *row.truth,
                                         unit * (*row.truth + row.bias), unit * row.scatter)
                           : fmt::format("{:.1f} / {:.1f}", unit * row.scatter, unit * row.sigma)});
        }
    }
    return fmt::format(
        "{}, in % or degrees:\n\n{}"
        "Over {} trials, 68 % intervals held the truth {:.1f} % of the time and 95 % intervals "
        "{:.1f} %.\nThe rms of error/sigma is {:.2f}. {} in {} trials.\n{}",
        result.cases.front().profile.front().truth ? "Truth → mean estimate ± scatter"
                                                   : "Scatter of the error / stated sigma",
        by_layer(cells), trials, 100 * result.within_68, 100 * result.within_95,
        result.rms_normalised,
        method == Method::sample ? "A fabric in the mantle was over 95 % probable"
                                 : "Anisotropy was detected",
        detected, warning_lines(result.warnings));
}

std::string summarise(const ErrorReport& report) {
    std::vector<std::vector<std::string>> rows{
        {"series", "events", "sectors", "largest gap", "sigma", "path sigma", "180° symmetry"}};
    for (const SeriesErrors& one : report.series) {
        const char* verdict = one.symmetry.is_broken() ? "broken" : "holds";
        const char* untested = is_splitting(one.series.observable) ? "not expected" : "too thin";
        rows.push_back(
            {describe(one.series), std::to_string(one.events), fmt::format("{}/24", one.sectors),
             fmt::format("{:.0f}°", one.largest_gap.value()), fmt::format("{:.2g}", one.sigma),
             fmt::format("{:.2g}", one.path_sigma), one.symmetry.p_value ? verdict : untested});
    }
    return aligned(rows) + symmetry_line(report);
}

std::string summarise(const HarmonicAnalysis& analysis) {
    return (analysis.errors.series.empty() ? "" : summarise(analysis.errors)) +
           (analysis.splitting ? summarise(*analysis.splitting) : "");
}

}  // namespace anisopol
