#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "anisopol/inverse/detail/progress.hpp"
#include "fit/least_squares.hpp"

namespace anisopol::detail {

/// Everything about an inversion that does not depend on the data's values, so that many trials
/// can share it.
class Problem {
public:
    /// Throws InputError for unusable input.
    Problem(const Model& reference, const Data& data, const InversionSettings& settings);

    [[nodiscard]] const InversionSettings& settings() const { return settings_; }
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
    [[nodiscard]] const Unknowns& unknowns() const { return *unknowns_; }
    [[nodiscard]] const Prior& prior() const { return prior_; }

    /// The linear theory of the settings, or first order if theirs is exact.
    [[nodiscard]] const Predictor& linear() const { return linear_; }
    /// The theory of the settings.
    [[nodiscard]] const Predictor& final() const {
        return settings_.theory == Theory::exact ? exact_ : linear_;
    }
    /// The linear theory for all eight pairs in every layer, and their prior: any fabric at all.
    [[nodiscard]] const Predictor& any_fabric() const { return any_fabric_; }
    [[nodiscard]] const Prior& any_fabric_prior() const { return any_fabric_prior_; }

    /// The data of each of this problem's series, in order. Some may be empty.
    [[nodiscard]] std::vector<SeriesData> arrange(const Data& data) const;
    /// Sampled for the linear theory, and not yet bound.
    [[nodiscard]] Misfit misfit(std::span<const SeriesData> data, const ErrorModel& errors) const;
    [[nodiscard]] int linear_grid() const;

private:
    Problem(const Model& reference, const std::vector<SeriesData>& data,
            const InversionSettings& settings);
    [[nodiscard]] bool has_constant(Observable observable) const;

    std::vector<std::string> notes_;
    InversionSettings settings_;
    std::vector<Series> series_, solved_;
    std::shared_ptr<const Unknowns> unknowns_;
    Prior prior_;
    std::shared_ptr<const LinearKernels> kernels_;
    Predictor linear_, exact_, any_fabric_;
    Prior any_fabric_prior_;
};

}  // namespace anisopol::detail
