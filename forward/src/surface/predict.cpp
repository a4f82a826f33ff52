#include "anisopol/forward/predict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/forward/probe.hpp"
#include "model/perturbation.hpp"

namespace anisopol {
namespace {

/// The series of one period, by the mode that they belong to.
struct PeriodGroup {
    double period = 0;
    std::vector<ModeName> modes;
    std::vector<std::vector<std::size_t>> members;
};

std::vector<PeriodGroup> by_period(std::span<const Series> series) {
    std::vector<PeriodGroup> groups;
    std::map<double, std::size_t> places;
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (!(series[i].period > 0)) {
            throw InputError(fmt::format("period is {}; it must be a positive number of seconds",
                                         series[i].period));
        }
        const auto [place, is_new] = places.try_emplace(series[i].period, groups.size());
        if (is_new) {
            groups.emplace_back().period = series[i].period;
        }
        PeriodGroup& group = groups[place->second];
        const ModeName mode{wave_of(series[i].observable), series[i].mode};
        const auto index = static_cast<std::size_t>(
            std::find(group.modes.begin(), group.modes.end(), mode) - group.modes.begin());
        if (index == group.modes.size()) {
            group.modes.push_back(mode);
            group.members.emplace_back();
        }
        group.members[index].push_back(i);
    }
    return groups;
}

void check_theory(Theory theory, std::span<const Series> series) {
    for (const Series& one : series) {
        if (!predicts(theory, one.observable)) {
            throw InputError(fmt::format("{} theory has no term for {}; use first-order or exact",
                                         name(theory), name(one.observable)));
        }
    }
}

std::vector<HarmonicPrediction> linear_harmonics(const Model& model, std::span<const Series> series,
                                                 const PredictOptions& options) {
    check_theory(options.theory, series);
    const detail::Perturbation difference = detail::perturbation_between(
        model, options.reference ? *options.reference : azimuthal_average(model));
    const std::vector<Kernel> kernels =
        find_kernels(ModeSolver(difference.reference, options.solver), series, options.theory);
    std::vector<HarmonicPrediction> result(series.size());
    detail::in_parallel(series.size(), [&](std::size_t i) {
        const Prediction& unperturbed = kernels[i].prediction();
        result[i].status = unperturbed.status;
        if (unperturbed.value) {
            Harmonics sum = *unperturbed.value * Harmonics::Unit(0);
            const PropertyTable derivative = kernels[i].by_node();
            for (Eigen::Index node = 0; node < derivative.cols(); ++node) {
                sum += harmonic_response(derivative.col(node), difference.change.col(node));
            }
            result[i].harmonics = sum;
        }
    });
    return result;
}

std::vector<std::vector<Prediction>> predict_exact(const Model& model,
                                                   std::span<const Series> series,
                                                   std::span<const Azimuth> azimuths,
                                                   const SolverOptions& options) {
    std::vector<Probe> probes;
    probes.reserve(series.size() * azimuths.size());
    for (const Series& one : series) {
        for (const Azimuth azimuth : azimuths) {
            probes.push_back({one, azimuth});
        }
    }
    std::vector result(series.size(), std::vector<Prediction>(azimuths.size()));
    probe(
        model, probes,
        [&](std::size_t i, const Prediction& prediction, const PropertyTable&) {
            result[i / azimuths.size()][i % azimuths.size()] = prediction;
        },
        options);
    return result;
}

std::vector<Prediction> at_azimuths(const HarmonicPrediction& one,
                                    std::span<const Azimuth> azimuths) {
    std::vector<Prediction> row(azimuths.size(), Prediction{one.status});
    for (std::size_t j = 0; one.harmonics && j < azimuths.size(); ++j) {
        row[j].value = one.harmonics->dot(harmonic_terms(azimuths[j])) + 0.0;
    }
    return row;
}

std::vector<HarmonicPrediction> exact_harmonics(const Model& model, std::span<const Series> series,
                                                const PredictOptions& options) {
    constexpr int samples = 36;  // over half the circle, so that nothing below order 68 aliases
    std::vector<Azimuth> azimuths(samples);
    for (int j = 0; j < samples; ++j) {
        azimuths[j] = Azimuth(Degrees(180.0 * j / samples));
    }
    const auto values = predict_exact(model, series, azimuths, options.solver);
    const int highest = has_vertical_axis(model) ? 0 : highest_order;
    std::vector<HarmonicPrediction> result;
    for (std::size_t i = 0; i < series.size(); ++i) {
        HarmonicPrediction one{Status::ok, Harmonics::Zero()};
        for (int j = 0; j < samples && one.harmonics; ++j) {
            const Prediction& value = values[i][j];
            one.status = value.status == Status::ok ? one.status : value.status;
            if (!value.value) {
                one.harmonics.reset();
                break;
            }
            const Eigen::VectorXd terms = harmonic_terms(azimuths[j]);
            for (int order = is_odd(series[i].observable) ? 1 : 0; order <= highest; order += 2) {
                const int rows = order == 0 ? 1 : 2;
                one.harmonics->segment(cosine_row(order), rows) +=
                    rows * *value.value / samples * terms.segment(cosine_row(order), rows);
            }
        }
        result.push_back(one);
    }
    return result;
}

/// A linear theory takes the ray, and the moduli that it divides by, from its reference.
HarmonicPrediction splitting_prediction(const Model& model, const PredictOptions& options) {
    validate(model);
    std::optional<Harmonics> sum = splitting_harmonics(model, options.slowness);
    if (sum && options.theory != Theory::exact && options.reference) {
        const detail::Perturbation difference =
            detail::perturbation_between(model, *options.reference);
        sum = Harmonics::Zero();
        Eigen::Index node = 0;
        for (const HarmonicRates& rates : splitting_rates(difference.reference, options.slowness)) {
            *sum += rates * difference.change.col(node++);
        }
    }
    return {sum ? Status::ok : Status::absent, sum};
}

/// An answer for each series: `of_modes` gives those of all the surface waves together, and
/// `of_splitting` turns the harmonics of a splitting intensity into one.
template <class OfModes, class OfSplitting>
auto by_kind(const Model& model, std::span<const Series> series, const PredictOptions& options,
             const OfModes& of_modes, const OfSplitting& of_splitting) {
    std::vector<Series> modes;
    std::ranges::copy_if(series, std::back_inserter(modes),
                         [](const Series& one) { return !is_splitting(one.observable); });
    if (modes.size() == series.size()) {
        return of_modes(series);
    }
    const HarmonicPrediction splitting = splitting_prediction(model, options);
    decltype(of_modes(series)) found, result;
    if (!modes.empty()) {
        found = of_modes(modes);
    }
    for (auto next = found.begin(); const Series& one : series) {
        result.push_back(is_splitting(one.observable)
                             ? of_splitting(one.mode == 0 ? splitting : HarmonicPrediction{})
                             : std::move(*next++));
    }
    return result;
}

}  // namespace

std::vector<std::vector<Prediction>> predict(const Model& model, std::span<const Series> series,
                                             std::span<const Azimuth> azimuths,
                                             const PredictOptions& options) {
    const auto evaluate = [&](const HarmonicPrediction& one) { return at_azimuths(one, azimuths); };
    const auto of_modes = [&](std::span<const Series> modes) {
        if (options.theory == Theory::exact) {
            return predict_exact(model, modes, azimuths, options.solver);
        }
        std::vector<std::vector<Prediction>> result;
        std::ranges::transform(linear_harmonics(model, modes, options), std::back_inserter(result),
                               evaluate);
        return result;
    };
    return by_kind(model, series, options, of_modes, evaluate);
}

std::vector<HarmonicPrediction> predict_harmonics(const Model& model,
                                                  std::span<const Series> series,
                                                  const PredictOptions& options) {
    const auto of_modes = [&](std::span<const Series> modes) {
        return options.theory == Theory::exact ? exact_harmonics(model, modes, options)
                                               : linear_harmonics(model, modes, options);
    };
    return by_kind(model, series, options, of_modes, std::identity());
}

std::vector<Kernel> find_kernels(const ModeSolver& solver, std::span<const Series> series,
                                 Theory theory, Azimuth azimuth) {
    const std::vector<PeriodGroup> groups = by_period(series);
    std::vector<Kernel> result(series.size(), Kernel({}, nullptr));
    detail::in_parallel(groups.size(), [&](std::size_t index) {
        const PeriodGroup& group = groups[index];
        const std::vector<Mode> modes = solver.find_all(group.modes, group.period, azimuth);
        for (std::size_t m = 0; m < modes.size(); ++m) {
            std::vector<Observable> observables;
            for (const std::size_t i : group.members[m]) {
                observables.push_back(series[i].observable);
            }
            const std::vector<Kernel> kernels = modes[m].kernels(observables, theory);
            for (std::size_t n = 0; n < kernels.size(); ++n) {
                result[group.members[m][n]] = kernels[n];
            }
        }
    });
    return result;
}

}  // namespace anisopol
