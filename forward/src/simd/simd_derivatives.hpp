#pragma once

#include <optional>
#include <utility>

#include "kernels/adjoint_weights.hpp"
#include "simd/simd_search.hpp"

namespace anisopol::detail {

/// The observables of the modes that a `SimdSearch` has just found, and their derivatives.
class SimdDerivatives {
public:
    SimdDerivatives(const SimdSearch& search, const ProbeEffort& effort)
        : search_(search), effort_(effort) {}

    /// Due after each `find`.
    void forget();

    /// The lane must have a mode.
    [[nodiscard]] double value(int lane, Observable observable);

    /// Works out the derivative in every lane. That of a polarization needs a coupled system.
    void differentiate(Observable observable);
    /// Copies that of one lane, times a sign, into a table of zeros or one that an earlier call
    /// filled.
    void copy_derivative(int lane, double sign, PropertyTable& table);

private:
    [[nodiscard]] BranchPoint branch_point(int lane) const;
    [[nodiscard]] const LaneRates& rates(bool is_whole);
    [[nodiscard]] double wavenumber_rate(int lane);
    void respond(const Ratio& ratio);
    [[nodiscard]] AdjointWeights weights(int lane, Observable observable);

    const SimdSearch& search_;
    ProbeEffort effort_;
    std::optional<LaneRates> rates_;
    bool has_whole_rates_ = false;
    /// The ratio whose response the stack holds.
    std::optional<std::pair<Component, Component>> response_;
    std::vector<Lane> by_node_;
    Eigen::Index reached_ = 0;  ///< How many nodes `by_node_` covers.
    Eigen::Index filled_ = 0;   ///< How many columns of the caller's table may not be zero.
};

}  // namespace anisopol::detail
