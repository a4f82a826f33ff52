#pragma once

#include <cstdint>
#include <random>

#include "anisopol/inverse/detail/median.hpp"
#include "numerics/algebra.hpp"

namespace anisopol::detail {

/// The chance that chi² with these degrees of freedom exceeds the value.
[[nodiscard]] double chi2_tail(double chi2, double degrees_of_freedom);

/// The same for Σ weight × chi²(1), by the chi² with the same first three moments.
[[nodiscard]] double weighted_chi2_tail(double value, const VectorXd& weights);

/// One of many independent streams from one seed, so that parallel work repeats exactly.
class Random {
public:
    Random(std::uint64_t seed, std::uint64_t stream);
    [[nodiscard]] VectorXd normal(Index size);
    /// From 0 to `count` − 1.
    [[nodiscard]] std::size_t below(std::size_t count) { return engine_() % count; }

private:
    std::mt19937_64 engine_;
};

}  // namespace anisopol::detail
