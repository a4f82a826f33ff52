#include "numerics/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unsupported/Eigen/SpecialFunctions>

namespace anisopol::detail {

double chi2_tail(double chi2, double degrees_of_freedom) {
    return chi2 > 0 ? Eigen::numext::igammac(degrees_of_freedom / 2, chi2 / 2) : 1;
}

double weighted_chi2_tail(double value, const VectorXd& weights) {
    const double second = weights.squaredNorm();
    const double scale = weights.array().cube().sum() / second;
    const double freedom = second / (scale * scale);
    return chi2_tail((value - weights.sum()) / scale + freedom, freedom);
}

double median(VectorXd values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

Random::Random(std::uint64_t seed, std::uint64_t stream) {
    std::seed_seq sequence{seed, seed >> 32U, stream, stream >> 32U};
    engine_.seed(sequence);
}

VectorXd Random::normal(Index size) {
    // Box–Muller by hand, because std::normal_distribution differs between standard libraries.
    const auto uniform = [&] { return (static_cast<double>(engine_() >> 11U) + 0.5) * 0x1p-53; };
    VectorXd values(size);
    for (double& value : values) {
        const double radius = std::sqrt(-2 * std::log(uniform()));
        value = radius * std::cos(2 * std::numbers::pi * uniform());
    }
    return values;
}

}  // namespace anisopol::detail
