#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include "numerics/basis.hpp"
#include "numerics/complex.hpp"

// Everything here is free of branches on data, so `Scalar` may be real or complex, and may hold
// one value or a lane for each of several problems that share a mesh.

namespace anisopol::detail {

[[nodiscard]] constexpr int triangle(int size) {
    return size * (size + 1) / 2;
}

/// Position of an entry of the lower triangle, stored column after column.
[[nodiscard]] constexpr int packed(int size, int row, int column) {
    return column * size - triangle(column) + row;
}

/// The Hermitian matrix constant + k linear + k² quadratic, as the lower triangles of its element
/// matrices, deepest element first. Unknowns run upward too, `Components` to a shape function, so
/// each element's are contiguous and its last are the next element's first.
template <class Scalar, int Components>
struct Pencil {
    std::vector<int> degrees;
    std::vector<Scalar> constant, linear, quadratic;
};

/// Calls `work(size, first entry, first unknown)` for each element, from the deepest.
template <int Components, class Work>
void for_each_element(const std::vector<int>& degrees, const Work& work) {
    std::size_t entry = 0;
    std::size_t unknown = 0;
    for (const int degree : degrees) {
        with_degree(degree, [&](auto fixed) {
            constexpr int size = Components * (decltype(fixed)::value + 1);
            work(std::integral_constant<int, size>{}, entry, unknown);
            entry += triangle(size);
            unknown += size - Components;
        });
    }
}

/// The product of one of a pencil's three matrices with a vector.
template <int Components, class Scalar>
std::vector<Scalar> multiply(const std::vector<int>& degrees, const std::vector<Scalar>& matrix,
                             const std::vector<Scalar>& vector) {
    std::vector<Scalar> product(vector.size());
    for_each_element<Components>(degrees, [&](auto size, std::size_t entry, std::size_t unknown) {
        const Scalar* a = &matrix[entry];
        const Scalar* x = &vector[unknown];
        Scalar* y = &product[unknown];
        for (int column = 0; column < size; ++column) {
            const Scalar along = x[column];
            Scalar sum = real_part(*a++) * along;
            for (int row = column + 1; row < size; ++row, ++a) {
                y[row] += *a * along;
                sum += conjugate(*a) * x[row];
            }
            y[column] += sum;
        }
    });
    return product;
}

/// The factors L D L* of a pencil at one wavenumber, with the base of the mesh clamped.
template <class Scalar, int Components>
class Factors {
public:
    using Real = RealOf<Scalar>;

    /// `surface_term` is added to the last diagonal entry. Returns the number of negative pivots,
    /// which by Sylvester's law is the number of negative eigenvalues.
    Real factor(const Pencil<Scalar, Components>& pencil, Real wavenumber, Real surface_term) {
        entries_.resize(pencil.constant.size());
        negative_ = Real{};
        std::array<Scalar, triangle(Components)> below{};
        for (int i = 0; i < Components; ++i) {
            below[packed(Components, i, i)] = from_parts<Scalar>(Real{} + clamp);
        }
        for_each_element<Components>(pencil.degrees, [&](auto size, std::size_t entry, auto) {
            constexpr int n = decltype(size)::value;
            Scalar* a = &entries_[entry];
            const Scalar* constant = &pencil.constant[entry];
            const Scalar* linear = &pencil.linear[entry];
            const Scalar* quadratic = &pencil.quadratic[entry];
            for (int i = 0; i < triangle(n); ++i) {
                a[i] = constant[i] + wavenumber * (linear[i] + wavenumber * quadratic[i]);
            }
            for (int column = 0; column < Components; ++column) {
                for (int row = column; row < Components; ++row) {
                    a[packed(n, row, column)] += below[packed(Components, row, column)];
                }
            }
            eliminate<n, n - Components>(a, constant);
            std::copy_n(a + triangle(n) - below.size(), below.size(), below.begin());
        });
        const std::size_t surface = entries_.size() - below.size();
        entries_.back() += from_parts<Scalar>(surface_term);
        eliminate<Components, Components>(&entries_[surface], &pencil.constant[surface]);
        return negative_;
    }

    /// Overwrites a load with the motion that it causes.
    void solve(const std::vector<int>& degrees, std::vector<Scalar>& x) const {
        for_each_element<Components>(degrees, [&](auto size, auto entry, auto unknown) {
            constexpr int n = decltype(size)::value;
            sweep_up<n, n - Components>(&entries_[entry], &x[unknown]);
        });
        const Scalar* a = &entries_[entries_.size() - triangle(Components)];
        Scalar* y = &x[x.size() - Components];
        sweep_up<Components, Components>(a, y);
        sweep_down<Components, Components>(a, y);
        a += triangle(Components);
        for (auto degree = degrees.rbegin(); degree != degrees.rend(); ++degree) {
            with_degree(*degree, [&](auto fixed) {
                constexpr int n = Components * (decltype(fixed)::value + 1);
                a -= triangle(n);
                y -= n - Components;
                sweep_down<n, n - Components>(a, y);
            });
        }
    }

private:
    static constexpr double clamp = 1e100;

    /// Leaves L below the diagonal, 1/D on it, and the Schur complement in the other columns.
    /// A pivot that cancels exactly, as the last often does at a root, becomes one rounding error.
    template <int Size, int Columns>
    void eliminate(Scalar* a, const Scalar* typical) {
#pragma GCC unroll 21
        for (int j = 0; j < Columns; ++j) {
            Scalar* pivots = a + packed(Size, 0, j);
            Real pivot = real_part(pivots[j]);
            const Real least =
                std::numeric_limits<double>::epsilon() * real_part(typical[packed(Size, j, j)]);
            pivot = pivot == 0 ? least : pivot;
            negative_ += pivot < 0 ? Real{} + 1 : Real{};
            const Real inverse = 1 / pivot;
            pivots[j] = from_parts<Scalar>(inverse);
            for (int column = j + 1; column < Size; ++column) {
                Scalar* target = a + packed(Size, 0, column);
                const Scalar multiplier = inverse * pivots[column];
                for (int row = column; row < Size; ++row) {
                    target[row] -= pivots[row] * conjugate(multiplier);
                }
                pivots[column] = multiplier;
            }
        }
    }

    template <int Size, int Columns>
    static void sweep_up(const Scalar* a, Scalar* x) {
        for (int column = 0; column < Columns; ++column) {
            const Scalar along = x[column];
            x[column] = real_part(*a++) * along;
            for (int row = column + 1; row < Size; ++row) {
                x[row] -= *a++ * along;
            }
        }
    }

    template <int Size, int Columns>
    static void sweep_down(const Scalar* a, Scalar* x) {
        for (int column = Columns - 1; column >= 0; --column) {
            Scalar sum = x[column];
            for (int row = Size - 1; row > column; --row) {
                sum -= conjugate(a[packed(Size, row, column)]) * x[row];
            }
            x[column] = sum;
        }
    }

    std::vector<Scalar> entries_;
    Real negative_{};
};

}  // namespace anisopol::detail
