#pragma once

#include "anisopol/forward/predict.hpp"

namespace anisopol::detail {

/// The splitting intensity at one azimuth, with the members of a `Kernel`.
class SplittingKernel {
public:
    /// The model must outlive it.
    SplittingKernel(const Model& model, const Series& series, Azimuth azimuth, double slowness)
        : model_(model),
          slowness_(slowness),
          terms_(harmonic_terms(azimuth)),
          value_(predict(model, {&series, 1}, {&azimuth, 1}, {.slowness = slowness})[0][0]) {}

    [[nodiscard]] const Prediction& prediction() const { return value_; }
    [[nodiscard]] Properties at(double depth) const {
        return splitting_rates_at(model_, slowness_, depth).transpose() * terms_;
    }
    [[nodiscard]] PropertyTable by_node() const {
        const std::vector<HarmonicRates> rates = splitting_rates(model_, slowness_);
        PropertyTable table(int{property::count}, std::ssize(rates));
        for (Eigen::Index node = 0; node < table.cols(); ++node) {
            table.col(node) = rates[node].transpose() * terms_;
        }
        return table;
    }

private:
    const Model& model_;
    double slowness_;
    Harmonics terms_;
    Prediction value_;
};

}  // namespace anisopol::detail
