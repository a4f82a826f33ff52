#pragma once

#include <optional>
#include <string>
#include <vector>

#include "anisopol/inverse/invert.hpp"

namespace anisopol {

enum class Pattern {
    model,         ///< `RecoverySettings::truth`
    spikes,        ///< One case for each unknown, which alone is not zero.
    checkerboard,  ///< One parameter, whose sign alternates from layer to layer.
    prior,         ///< A new draw from the prior in each trial.
};

struct RecoverySettings {
    Pattern pattern = Pattern::checkerboard;
    std::optional<Model> truth = std::nullopt;
    /// Limits spikes to one parameter, or chooses the checkerboard's: by default the first.
    std::optional<Parameter> parameter = std::nullopt;
    double amplitude = 0.02;  ///< Of a spike or a checker.
    int trials = 20;          ///< For each case.
    /// Without noise each case has one trial, which takes the errors as known and uses no robust
    /// loss.
    bool noise = true;
    /// Whether the data's values are real. If so their errors are estimated, path errors included,
    /// and the noise imitates them. If not, the errors must be stated.
    bool has_values = true;
    /// Path noise as a multiple of each series' typical sigma, in place of the estimate.
    std::optional<double> path_noise = std::nullopt;
    Theory data_theory = Theory::exact;
};

/// One quantity over the trials. The error is the estimate less the truth.
struct Recovered {
    Quantity quantity;
    std::optional<double> truth;  ///< Nothing if it changes from trial to trial.
    double bias = 0;              ///< The mean error.
    double scatter = 0;           ///< The standard deviation of the error.
    double sigma = 0;             ///< The rms stated error.
    /// The rms of error/sigma, and the shares of trials whose intervals held the truth.
    double rms_normalised = 0, within_68 = 0, within_95 = 0;
};

struct RecoveryCase {
    std::string name;
    std::optional<Quantity> spike;
    std::vector<Recovered> profile;
    int trials = 0, converged = 0;
    int detected = 0;  ///< Trials whose verdict was "anisotropic".
};

struct Recovery {
    InversionSettings settings;  ///< As used, with every choice filled in.
    std::vector<RecoveryCase> cases;
    /// As in `Recovered`, over the unknowns of every case.
    double rms_normalised = 0, within_68 = 0, within_95 = 0;
    bool converged = true;  ///< Whether every trial did.
    std::vector<std::string> notes, warnings;
};

/// What `invert` should find if the data come from `truth`: the mean of each parameter over each
/// layer, or the nearest hexagonal fabric. A tied parameter gets its own value, not that of its
/// tie. The settings must list their layers and parameters, as `Inversion::settings` do.
[[nodiscard]] std::vector<Estimate> true_profile(const Model& reference, const Model& truth,
                                                 const InversionSettings& settings);

/// Makes data from a known truth at the periods, azimuths and errors of `data`, and inverts them
/// as `invert` would. Trials run in parallel; the result depends only on `settings.seed`.
[[nodiscard]] Recovery recover(const Model& reference, const Data& data,
                               const InversionSettings& settings, const RecoverySettings& recovery,
                               const ProgressCallback& progress = {});

}  // namespace anisopol
