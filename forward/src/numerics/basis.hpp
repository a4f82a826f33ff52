#pragma once

#include <array>
#include <type_traits>
#include <vector>

namespace anisopol::detail {

inline constexpr int lowest_degree = 2;
inline constexpr int highest_degree = 6;

/// Calls `work` with the degree of an element as a compile-time constant.
template <int Degree = lowest_degree, class Work>
void with_degree(int degree, const Work& work) {
    if (degree == Degree) {
        work(std::integral_constant<int, Degree>{});
    } else if constexpr (Degree < highest_degree) {
        with_degree<Degree + 1>(degree, work);
    }
}

/// The degree + 1 shape functions of an element, and their slopes, on a unit length. The first is
/// 1 at the base and the last is 1 at the top; those between are integrated Legendre polynomials,
/// which vanish at both ends.
struct Shapes {
    std::array<double, highest_degree + 1> value{}, slope{};
};

[[nodiscard]] Shapes shapes_at(int degree, double fraction);

/// One point of a quadrature rule over a unit length, with its weight times the products of the
/// shape functions there.
struct Sample {
    using Products = std::array<std::array<double, highest_degree + 1>, highest_degree + 1>;

    double fraction = 0.5;
    double weight = 1;
    Products value_value{}, value_slope{}, slope_slope{};
};

/// The Gauss rule that is exact for two shape functions times a cubic.
[[nodiscard]] const std::vector<Sample>& graded_rule(int degree);

/// That rule summed into one sample, for an element whose coefficients are constant.
[[nodiscard]] const std::vector<Sample>& uniform_rule(int degree);

}  // namespace anisopol::detail
