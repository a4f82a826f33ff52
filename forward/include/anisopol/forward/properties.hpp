#pragma once

#include <Eigen/Core>
#include <array>

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/stiffness.hpp"

namespace anisopol {

namespace property {

/// Rows of `Properties`. After Love's five constants come eight cosine and sine pairs, defined in
/// docs/conventions.md. Turning the medium by an angle turns a pair of order n by n times that.
enum Index : int {  // clang-format off
    A, C, F, L, N,
    Gc, Gs, Bc, Bs, Hc, Hs, Ec, Es, Jc, Js, Kc, Ks, Mc, Ms, Dc, Ds,
    density,
    count
};  // clang-format on

struct Pair {
    Index cosine;  ///< The sine part is the next row.
    int order;
};

inline constexpr std::array<Pair, 8> pairs{
    {{Gc, 2}, {Bc, 2}, {Hc, 2}, {Ec, 4}, {Jc, 1}, {Kc, 1}, {Mc, 1}, {Dc, 3}}};

}  // namespace property

/// The 21 elastic constants, combined by how they vary with azimuth (GPa), and the density (g/cm³).
/// The same type holds a change of these, or a derivative with respect to them.
using Properties = Eigen::Matrix<double, property::count, 1>;

/// One column of `Properties` for each node of a model.
using PropertyTable = Eigen::Matrix<double, property::count, Eigen::Dynamic>;

[[nodiscard]] Properties to_properties(const Stiffness& stiffness, double density = 0);

[[nodiscard]] Stiffness to_stiffness(const Properties& properties);

/// Turns properties, or a derivative with respect to them, clockwise about the vertical.
[[nodiscard]] Properties turned(const Properties& properties, Degrees angle);

/// Restates a derivative with respect to `Properties` as one with respect to each c_ij, where c_ij
/// and c_ji count as one constant and both entries hold its derivative.
[[nodiscard]] Stiffness by_elastic_constant(const Properties& derivative);

}  // namespace anisopol
