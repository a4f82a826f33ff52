#pragma once

#include <array>
#include <string>

#include "anisopol/forward/properties.hpp"
#include "anisopol/inverse/settings.hpp"

namespace anisopol::detail {

/// The parameters of one layer as a flat list: six logarithms, sixteen parts of pairs, three
/// strengths, and the three components of the axis.
inline constexpr int first_pair_slot = 6;
inline constexpr int first_strength_slot = 22;
inline constexpr int first_axis_slot = 25;
inline constexpr int slot_count = 28;
using Slots = Eigen::Matrix<double, slot_count, 1>;

/// A pair's sine part is the next slot.
[[nodiscard]] int slot_of(Parameter parameter);
[[nodiscard]] inline int parts_of(Parameter parameter) {
    return order_of(parameter) > 0 ? 2 : 1;
}
/// `vs`, `Gc` or `Gs`
[[nodiscard]] std::string part_name(Parameter parameter, int part);

struct LocalChange {
    Properties properties;
    Eigen::Matrix<double, property::count, slot_count> rates;
};

/// The parameters of one layer, ready to be applied to each of its nodes.
class MaterialParameters {
public:
    /// An axis of zero means no hexagonal part; any other must be a unit vector.
    explicit MaterialParameters(const Slots& slots);

    /// The material that the parameters make of a reference, and its derivatives.
    [[nodiscard]] LocalChange operator()(const Properties& reference) const;

private:
    /// The derivatives of the hexagonal part by its three strengths and by its axis.
    using HexagonalRates = Eigen::Matrix<double, property::count, slot_count - first_strength_slot>;

    [[nodiscard]] HexagonalRates hexagonal_rates(const IsotropicModuli& host) const;

    Slots slots_;
    bool has_axis_;
    /// That part is linear in the moduli of its host, so the costly tensors are worked out once,
    /// for a unit bulk modulus and for a unit rigidity.
    HexagonalRates per_bulk_, per_shear_;
};

[[nodiscard]] inline LocalChange apply_parameters(const Properties& reference, const Slots& slots) {
    return MaterialParameters(slots)(reference);
}

/// The logarithms and pairs that turn `reference` into `material`.
[[nodiscard]] Slots parameters_between(const Properties& reference, const Properties& material);

}  // namespace anisopol::detail
