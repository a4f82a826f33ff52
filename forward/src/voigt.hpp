#pragma once

#include <array>
#include <complex>

#include "anisopol/forward/properties.hpp"

namespace anisopol::detail {

/// The pair of tensor indices behind each Voigt index.
inline constexpr std::array<std::array<int, 2>, 6> voigt_pairs{
    {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}}};

/// Restates a derivative with respect to the 36 entries of the stiffness matrix, each taken as
/// independent, as one with respect to `Properties`.
[[nodiscard]] Properties by_property(const Stiffness& by_entry, double by_density);

/// One turn about the vertical, with its sines and cosines worked out once.
class Turn {
public:
    explicit Turn(Degrees angle);
    [[nodiscard]] Properties operator()(Properties properties) const;

private:
    std::array<std::complex<double>, 5> by_order_;
};

}  // namespace anisopol::detail
