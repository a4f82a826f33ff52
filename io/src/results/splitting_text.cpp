#include "results/splitting_text.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <cmath>

#include "anisopol/io/results.hpp"
#include "anisopol/io/tables.hpp"
#include "results/wording.hpp"

namespace anisopol {
namespace detail {
namespace {

/// Whether noise alone would give so large a term less than once in twenty times.
bool stands_out(const SplittingEstimate& estimate, int order) {
    const int row = cosine_row(order);
    const Eigen::Vector2d value = estimate.harmonics.segment<2>(row);
    const Eigen::Matrix2d covariance = estimate.covariance.block<2, 2>(row, row);
    constexpr double chi2_of_two = 5.99;
    return !(covariance.determinant() > 0) ? !value.isZero(0)
                                           : value.dot(covariance.inverse() * value) > chi2_of_two;
}

std::string seconds_of(const AmplitudeAndDirection& term) {
    return fmt::format("{:.2f} ± {:.2f} s", term.amplitude, term.sigma_amplitude);
}

std::string degrees_of(const AmplitudeAndDirection& term, double turn) {
    return fmt::format("{:.0f} ± {:.0f}°",
                       Degrees(std::round(term.direction.value())).wrapped(turn).value(),
                       std::max(1.0, term.sigma_direction.value()));
}

std::string agreement_sentence(const SplittingReport& report, const SplittingEstimate& predicted) {
    const std::string alone = "The surface waves alone imply " + splitting_words(predicted);
    if (!report.agreement_p_value) {
        return alone + '.';
    }
    const double p_value = *report.agreement_p_value;
    const char* verdict = report.disagrees() ? "disagree"
                          : p_value < 0.05   ? "barely agree"
                                             : "agree within their errors";
    return fmt::format("{}. The two kinds of data {} ({}).", alone, verdict, chance(p_value));
}

}  // namespace

std::string splitting_words(const SplittingEstimate& estimate) {
    const AmplitudeAndDirection term = estimate.delay_and_fast_direction();
    if (term.amplitude + term.sigma_amplitude < 0.005) {
        return "no splitting";
    }
    return fmt::format("a fast direction of {} and a delay of {}{}", degrees_of(term, 180),
                       seconds_of(term), stands_out(estimate, 2) ? "" : " (not significant)");
}

std::string dip_term_words(const SplittingEstimate& estimate) {
    const AmplitudeAndDirection term = estimate.dip_term();
    return stands_out(estimate, 1) ? fmt::format("{}, largest from back-azimuth {}",
                                                 seconds_of(term), degrees_of(term, 360))
                                   : "";
}

std::vector<std::string> splitting_sentences(const SplittingReport& report) {
    std::vector<std::string> sentences;
    if (report.implied) {
        sentences.push_back(fmt::format(
            "For SKS, the model implies {}. Anisotropy below its layers could add about {:.2g} s.",
            splitting_words(*report.implied), report.deep_sigma));
    }
    if (report.measured) {
        sentences.push_back(
            fmt::format("The measured splitting has {}.", splitting_words(*report.measured)));
        if (const std::string dip = dip_term_words(*report.measured);
            !dip.empty() && report.implied) {
            sentences.back() += fmt::format(" It has a 1θ term of {}; the model's is {}.", dip,
                                            seconds_of(report.implied->dip_term()));
        }
    }
    if (report.from_surface_waves) {
        sentences.push_back(agreement_sentence(report, *report.from_surface_waves));
    }
    return sentences;
}

void add_splitting_texts(PageTexts& texts, const SplittingReport& report) {
    Csv table("curve,backazimuth,value,sigma");
    const auto add = [&](std::string_view name, const std::optional<SplittingEstimate>& estimate) {
        for (int degrees = 0; estimate && degrees <= 360; degrees += 3) {
            const Harmonics terms = harmonic_terms(Azimuth::from_backazimuth(Degrees(degrees)));
            table.row(name, degrees, terms.dot(estimate->harmonics),
                      std::sqrt(std::max(0.0, terms.dot(estimate->covariance * terms))));
        }
    };
    add("implied", report.implied);
    add("measured", report.measured);
    add("surface_waves", report.from_surface_waves);
    if (report.measured) {
        SplittingEstimate sinusoid;
        sinusoid.harmonics.segment<2>(cosine_row(2)) =
            report.measured->harmonics.segment<2>(cosine_row(2));
        add("sinusoid", sinusoid);
    }
    texts["splitting_curves.csv"] = table.text();
}

}  // namespace detail

std::string summarise(const SplittingEstimate& measured) {
    const std::string dip = detail::dip_term_words(measured);
    return fmt::format("Splitting: {}.\n{}", detail::splitting_words(measured),
                       dip.empty() ? "" : fmt::format("Splitting's 1θ term: {}.\n", dip));
}

}  // namespace anisopol
