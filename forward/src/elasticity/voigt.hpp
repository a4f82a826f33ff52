#pragma once

#include <array>

#include "anisopol/forward/properties.hpp"
#include "numerics/complex.hpp"

namespace anisopol::detail {

/// The pair of tensor indices behind each Voigt index.
inline constexpr std::array<std::array<int, 2>, 6> voigt_pairs{
    {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}}};

/// c_ij holds `weight` times the property.
struct Share {
    int ij;
    property::Index index;
    double weight;

    [[nodiscard]] ANISOPOL_INLINE constexpr int row() const { return ij / 10 - 1; }
    [[nodiscard]] ANISOPOL_INLINE constexpr int column() const { return ij % 10 - 1; }
};

inline constexpr int share_count = 44;

// The inverse of the definitions in to_properties. The shares of one constant stand together.
// clang-format off
inline constexpr auto shares = [] {
    using namespace property;
    return std::array<Share, share_count>{{
    {11, A, 1}, {11, Bc, 1}, {11, Ec, 1},
    {22, A, 1}, {22, Bc, -1}, {22, Ec, 1},
    {12, A, 1}, {12, N, -2}, {12, Ec, -1},
    {33, C, 1},
    {13, F, 1}, {13, Hc, 1},
    {23, F, 1}, {23, Hc, -1},
    {44, L, 1}, {44, Gc, -1},
    {55, L, 1}, {55, Gc, 1},
    {66, N, 1}, {66, Ec, -1},
    {45, Gs, 1},
    {36, Hs, 1},
    {16, Bs, 0.5}, {16, Es, 1},
    {26, Bs, 0.5}, {26, Es, -1},
    {15, Jc, 2}, {15, Dc, 1},
    {25, Jc, 2}, {25, Mc, -2}, {25, Dc, -1},
    {46, Mc, 1}, {46, Dc, -1},
    {35, Jc, 2}, {35, Kc, -2},
    {24, Js, 2}, {24, Ds, -1},
    {14, Js, 2}, {14, Ms, -2}, {14, Ds, 1},
    {56, Ms, 1}, {56, Ds, 1},
    {34, Js, 2}, {34, Ks, -2}}};
}();
// clang-format on

/// Multiplies each cosine and sine pair by its order's turn, a `Complex` of unit size.
template <class Rows, class Turns>
ANISOPOL_INLINE void turn_pairs(Rows& rows, const Turns& by_order) {
#pragma GCC unroll 8
    for (const property::Pair& pair : property::pairs) {
        const auto& turn = by_order[pair.order];
        const auto cosine = rows[pair.cosine];
        const auto sine = rows[pair.cosine + 1];
        rows[pair.cosine] = cosine * turn.re - sine * turn.im;
        rows[pair.cosine + 1] = cosine * turn.im + sine * turn.re;
    }
}

/// One turn about the vertical, with its sines and cosines worked out once.
class Turn {
public:
    explicit Turn(Degrees angle);
    [[nodiscard]] Properties operator()(Properties properties) const {
        turn_pairs(properties, by_order_);
        return properties;
    }
    [[nodiscard]] Complex<double> by_order(int order) const { return by_order_[order]; }

private:
    std::array<Complex<double>, 5> by_order_;
};

}  // namespace anisopol::detail
