#include "synthetic/recovery_score.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

void validate_recovery(const RecoverySettings& recovery) {
    if (recovery.trials < 1 || recovery.trials > 100'000) {
        throw InputError(fmt::format("trials is {}; it must be from 1 to 100000", recovery.trials));
    }
    if (!std::isnormal(recovery.amplitude)) {
        throw InputError(fmt::format("amplitude is {}; it must not be zero", recovery.amplitude));
    }
}

RecoveryCase scored_case(std::string name, std::optional<Quantity> spike,
                         std::span<const Estimate> truths, bool is_fixed,
                         std::span<const RecoveryTrial> trials) {
    RecoveryCase result{std::move(name), std::move(spike), {}, static_cast<int>(trials.size())};
    for (const RecoveryTrial& trial : trials) {
        result.converged += trial.converged ? 1 : 0;
        result.detected += trial.detected ? 1 : 0;
    }
    for (Index i = 0; i < std::ssize(truths); ++i) {
        // The direction of a pair that is zero has no truth to recover.
        const bool is_direction = truths[i].quantity.name.ends_with("_direction");
        if (is_fixed && is_direction && truths[i - 1].value < 1e-9) {
            continue;
        }
        const auto over_trials = [&](VectorXd RecoveryTrial::*member) {
            Eigen::ArrayXd values(result.trials);
            for (int n = 0; n < result.trials; ++n) {
                values[n] = (trials[n].*member)[i];
            }
            return values;
        };
        const Eigen::ArrayXd errors = over_trials(&RecoveryTrial::errors);
        const Eigen::ArrayXd sigmas = over_trials(&RecoveryTrial::sigmas);
        const Eigen::ArrayXd normalised = errors.abs() / sigmas.max(1e-300);
        result.profile.push_back({.quantity = truths[i].quantity,
                                  .truth = is_fixed ? std::optional(truths[i].value) : std::nullopt,
                                  .bias = errors.mean(),
                                  .scatter = std::sqrt((errors - errors.mean()).square().sum() /
                                                       std::max(1, result.trials - 1)),
                                  .sigma = std::sqrt(sigmas.square().mean()),
                                  .rms_normalised = std::sqrt(normalised.square().mean()),
                                  .within_68 = over_trials(&RecoveryTrial::within_68).mean(),
                                  .within_95 = over_trials(&RecoveryTrial::within_95).mean()});
    }
    return result;
}

void add_totals(Recovery& result, const std::function<bool(const Quantity&)>& is_free,
                std::span<const RecoveryTrial> trials) {
    double count = 0;
    for (const RecoveryCase& one : result.cases) {
        result.converged &= one.converged == one.trials;
        for (const Recovered& row : one.profile) {
            if (is_free(row.quantity)) {
                count += 1;
                result.rms_normalised += row.rms_normalised * row.rms_normalised;
                result.within_68 += row.within_68;
                result.within_95 += row.within_95;
            }
        }
    }
    count = std::max(count, 1.0);
    result.rms_normalised = std::sqrt(result.rms_normalised / count);
    result.within_68 /= count;
    result.within_95 /= count;
    const auto warn = [&](bool RecoveryTrial::*flag, bool value, std::string_view what) {
        const auto flagged =
            std::count_if(trials.begin(), trials.end(),
                          [&](const RecoveryTrial& trial) { return trial.*flag == value; });
        if (flagged > 0) {
            result.warnings.push_back(
                fmt::format("{} of {} trials {}", flagged, trials.size(), what));
        }
    };
    warn(&RecoveryTrial::converged, false, "did not converge; they are counted with the rest");
    warn(&RecoveryTrial::lost_data, true, "lack some data, whose modes the truth does not have");
}

}  // namespace anisopol::detail
