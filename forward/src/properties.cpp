#include "anisopol/forward/properties.hpp"

#include "voigt.hpp"

namespace anisopol {
namespace {

using namespace property;

/// c_ij holds `weight` times the property.
struct Share {
    int ij;
    Index index;
    double weight;
};

// The inverse of the definitions in to_properties.
// clang-format off
constexpr std::array<Share, 44> shares{{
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
// clang-format on

}  // namespace

Properties to_properties(const Stiffness& stiffness, double density) {
    const auto c = [&](int ij) { return stiffness(ij / 10 - 1, ij % 10 - 1); };
    Properties p;
    p[A] = 3 * (c(11) + c(22)) / 8 + c(12) / 4 + c(66) / 2;
    p[C] = c(33);
    p[F] = (c(13) + c(23)) / 2;
    p[L] = (c(44) + c(55)) / 2;
    p[N] = (c(11) + c(22)) / 8 - c(12) / 4 + c(66) / 2;
    p[Gc] = (c(55) - c(44)) / 2;
    p[Gs] = c(45);
    p[Bc] = (c(11) - c(22)) / 2;
    p[Bs] = c(16) + c(26);
    p[Hc] = (c(13) - c(23)) / 2;
    p[Hs] = c(36);
    p[Ec] = (c(11) + c(22)) / 8 - c(12) / 4 - c(66) / 2;
    p[Es] = (c(16) - c(26)) / 2;
    p[Jc] = (3 * c(15) + c(25) + 2 * c(46)) / 8;
    p[Js] = (c(14) + 3 * c(24) + 2 * c(56)) / 8;
    p[Kc] = p[Jc] - c(35) / 2;
    p[Ks] = p[Js] - c(34) / 2;
    p[Mc] = (c(15) - c(25) + 2 * c(46)) / 4;
    p[Ms] = (c(24) - c(14) + 2 * c(56)) / 4;
    p[Dc] = (c(15) - c(25) - 2 * c(46)) / 4;
    p[Ds] = (c(14) - c(24) + 2 * c(56)) / 4;
    p[property::density] = density;
    return p;
}

Stiffness to_stiffness(const Properties& properties) {
    Stiffness stiffness = Stiffness::Zero();
    for (const Share& share : shares) {
        const int i = share.ij / 10 - 1;
        const int j = share.ij % 10 - 1;
        stiffness(i, j) += share.weight * properties[share.index];
        stiffness(j, i) = stiffness(i, j);
    }
    return stiffness;
}

Properties turned(const Properties& properties, Degrees angle) {
    return detail::Turn(angle)(properties);
}

Stiffness by_elastic_constant(const Properties& derivative) {
    Stiffness result;
    for (int i = 0; i < 6; ++i) {
        for (int j = i; j < 6; ++j) {
            Stiffness unit = Stiffness::Zero();
            unit(i, j) = unit(j, i) = 1;
            result(i, j) = result(j, i) = derivative.dot(to_properties(unit));
        }
    }
    return result;
}

namespace detail {

Properties by_property(const Stiffness& by_entry, double by_density) {
    Properties result = Properties::Zero();
    for (const Share& share : shares) {
        const int i = share.ij / 10 - 1;
        const int j = share.ij % 10 - 1;
        result[share.index] +=
            share.weight * (i == j ? by_entry(i, i) : by_entry(i, j) + by_entry(j, i));
    }
    result[density] = by_density;
    return result;
}

Turn::Turn(Degrees angle) {
    const std::complex<double> once(angle.cos(), angle.sin());
    by_order_[0] = 1;
    for (std::size_t order = 1; order < by_order_.size(); ++order) {
        by_order_[order] = by_order_[order - 1] * once;
    }
}

Properties Turn::operator()(Properties properties) const {
    for (const Pair& pair : pairs) {
        const std::complex<double> turn = by_order_[pair.order];
        const double cosine = properties[pair.cosine];
        const double sine = properties[pair.cosine + 1];
        properties[pair.cosine] = cosine * turn.real() - sine * turn.imag();
        properties[pair.cosine + 1] = cosine * turn.imag() + sine * turn.real();
    }
    return properties;
}

}  // namespace detail
}  // namespace anisopol
