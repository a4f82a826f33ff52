#include "anisopol/forward/properties.hpp"

#include "elasticity/voigt.hpp"

namespace anisopol {

Properties to_properties(const Stiffness& stiffness, double density) {
    using namespace property;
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
#pragma GCC unroll 44
    for (const detail::Share& share : detail::shares) {
        const int i = share.row();
        const int j = share.column();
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

Turn::Turn(Degrees angle) {
    const Complex<double> once{angle.cos(), angle.sin()};
    by_order_[0] = {1, 0};
    for (std::size_t order = 1; order < by_order_.size(); ++order) {
        by_order_[order] = by_order_[order - 1] * once;
    }
}

}  // namespace detail
}  // namespace anisopol
