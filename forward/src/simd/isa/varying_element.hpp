#pragma once

#include "simd/isa/lane_material.hpp"
#include "simd/isa/pivot.hpp"
#include "waveguide/energy_density.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// Where a varying element keeps what it works out. The stack owns the memory.
template <System S, bool HasFabric>
struct VaryingStore {
    /// One for each point, or one for all if only the curvature changes.
    Moduli<Real, S>* moduli;
    Curvature* curvatures;
    /// The part of each block that comes from the slopes alone, and so does not depend on k.
    typename Blocks<S, HasFabric>::Even* slope_blocks;
    /// The Z of `Pivot`, for each inner point and each point before it.
    typename Blocks<S, HasFabric>::Matrix* couplings;
    Pivot<S, HasFabric>* pivots;
};

/// An element whose moduli or curvature change with depth. Its unknowns are the motions at the
/// points of a `LobattoRule`, and it knows the material only at those points. So spherical, graded
/// and attenuating models differ only in their data.
///
/// A field in an element is degree + 1 vectors, and an integral is a sum over as many samples.
/// `Degree` is an int, or a constant if the loops over the points should be unrolled.
template <System S, bool HasFabric, class Degree>
class VaryingElement : Blocks<S, HasFabric> {
    using B = Blocks<S, HasFabric>;
    using B::size;
    using typename B::Column;
    using typename B::Entry;
    using typename B::Even;
    using typename B::Matrix;
    using typename B::Scalar;

public:
    using typename B::Ends;
    using typename B::Vector;
    static constexpr bool is_uniform = false;

    ANISOPOL_INLINE VaryingElement(const LaneElement& place, Degree degree,
                                   const VaryingStore<S, HasFabric>& store)
        : place_(place), rule_(*place.rule), degree_(degree), store_(store) {
        if (degree_ < lowest_degree || degree_ > highest_degree) {
            __builtin_unreachable();  // Lets the compiler shorten the loops.
        }
    }

    [[nodiscard]] ANISOPOL_INLINE int degree() const { return degree_; }

    /// Works out what does not depend on the wavenumber. The moduli must be in the store.
    ANISOPOL_INLINE void prepare(const EarthShape& shape) const {
        Even by_point[LobattoRule::most_points];
        const double inverse_size = 1 / place_.size;
        for (int q = 0; q <= degree_; ++q) {
            store_.curvatures[q] = shape.at(place_.top + fraction(q) * place_.size);
            const double weight = rule_.own[q].weight * curvature(q).weight * inverse_size;
            ANISOPOL_EACH(i, size) {
                ANISOPOL_EACH(j, size) {
                    if (j <= i && Even::has(i, j)) {
                        by_point[q].at[i][j] =
                            weight * modulus_between(slope_term(i), moduli(q), slope_term(j));
                    }
                }
            }
        }
        Even* block = store_.slope_blocks;
        for (int n = 0; n <= degree_; ++n) {
            for (int m = 0; m <= n; ++m, ++block) {
                sum_lower(*block, by_point, n, m);
            }
        }
    }

    /// Eliminates the inner points. The mesh makes elements so short that, held at both ends, they
    /// have no mode, and so these pivots add nothing to the count.
    [[nodiscard]] ANISOPOL_INLINE Ends condense(Real k, Real omega_squared) const {
        Matrix mixed[LobattoRule::most_points];  // Joins a point's value to its slope.
        for (int q = 0; q <= degree_; ++q) {
            ANISOPOL_EACH(i, size) {
                ANISOPOL_EACH(j, size) {
                    if (Matrix::has(i, j)) {
                        const Coupling<Entry> c =
                            coupling(q, i, j, omega_squared, rule_.own[q].weight);
                        mixed[q].at[i][j] = c.value_slope + k * c.linear_value_slope;
                    }
                }
            }
        }
        for (int n = degree_; n >= 2; --n) {
            Matrix later[LobattoRule::most_points];
            pivot(n).factor(own_block(n, mixed[n], k, omega_squared, later));
            for (int m = 0; m < n; ++m) {
                ANISOPOL_EACH(j, size) {
                    const Column column = column_between(n, m, j, mixed, later);
                    B::set_column(coupling_to(n, m), j, pivot(n).divide(pivot(n).forward(column)));
                }
            }
        }
        Ends ends;
        Matrix later[LobattoRule::most_points];
        B::widen(ends.top, own_block(0, mixed[0], k, omega_squared, later));
        B::widen(ends.base, own_block(1, mixed[1], k, omega_squared, later));
        Matrix across;
        ANISOPOL_EACH(j, size) {
            B::set_column(across, j, column_between(1, 0, j, mixed, later));
        }
        B::widen(ends.across, across);
        return ends;
    }

    /// Passes a load on to the two ends, and leaves in it what `expand<true>` needs.
    ANISOPOL_INLINE void reduce(Vector* load, Vector& top, Vector& base) const {
        for (int n = degree_; n >= 2; --n) {
            const Vector passed = pivot(n).forward(load[n]);
            for (int m = 0; m < n; ++m) {
                B::subtract_adjoint(load[m], coupling_to(n, m), passed);
            }
            load[n] = pivot(n).divide(passed);
        }
        add_scaled(top, 1.0, load[0]);
        add_scaled(base, 1.0, load[1]);
    }

    /// The field with the given ends that is in equilibrium, if `IsLoaded` with the load that
    /// `reduce` left in it.
    template <bool IsLoaded>
    ANISOPOL_INLINE void expand(const Vector& top, const Vector& base, Vector* field) const {
        field[0] = top;
        field[1] = base;
        for (int n = 2; n <= degree_; ++n) {
            Vector sum = IsLoaded ? field[n] : Vector{};
            for (int m = 0; m < n; ++m) {
                B::subtract(sum, coupling_to(n, m), field[m]);
            }
            field[n] = pivot(n).backward(sum);
        }
    }

    [[nodiscard]] ANISOPOL_INLINE LocalMotion<Scalar> sample(const Vector* field, int q) const {
        return B::to_local(field[q], scaled(1 / place_.size, mix(rule_.own[q].slope, field)));
    }

    /// The field at a point of another rule.
    [[nodiscard]] ANISOPOL_INLINE LocalMotion<Scalar> sample(const Vector* field,
                                                             const LobattoRule::Point& at) const {
        return B::to_local(mix(at.value, field), scaled(1 / place_.size, mix(at.slope, field)));
    }

    /// The transpose of `sample`, times its length and a weight: adds to a load on the unknowns.
    ANISOPOL_INLINE void scatter(const LocalMotion<Scalar>& per_km, double weight, int q,
                                 Vector* load) const {
        add_scaled(load[q], weight * length(q), B::to_vector(per_km.value));
        const Vector on_slope = scaled(weight * rule_.own[q].weight, B::to_vector(per_km.slope));
        for (int n = 0; n <= degree_; ++n) {
            add_scaled(load[n], rule_.own[q].slope[n], on_slope);
        }
    }

    /// The depths that a sample stands for, in km.
    [[nodiscard]] ANISOPOL_INLINE double length(int q) const {
        return place_.size * rule_.own[q].weight;
    }
    [[nodiscard]] ANISOPOL_INLINE double fraction(int q) const { return rule_.own[q].fraction; }
    [[nodiscard]] ANISOPOL_INLINE const Curvature& curvature(int q) const {
        return store_.curvatures[q];
    }
    [[nodiscard]] ANISOPOL_INLINE const Moduli<Real, S>& moduli(int q) const {
        return store_.moduli[place_.nodes > 1 ? q : 0];
    }

private:
    ANISOPOL_INLINE static const StrainTerm& slope_term(int i) {
        return by_slope.of[component_of(S, i)];
    }
    [[nodiscard]] ANISOPOL_INLINE Pivot<S, HasFabric>& pivot(int n) const {
        return store_.pivots[n - 2];
    }
    [[nodiscard]] ANISOPOL_INLINE Matrix& coupling_to(int n, int m) const {
        return store_.couplings[n * (n - 1) / 2 + m - 1];
    }

    [[nodiscard]] ANISOPOL_INLINE Coupling<Entry> coupling(int q, int i, int j, Real omega_squared,
                                                           double length) const {
        return coupling_of<Entry>(component_of(S, i), component_of(S, j), moduli(q), omega_squared,
                                  curvature(q), length);
    }

    [[nodiscard]] ANISOPOL_INLINE Vector mix(const double* weights, const Vector* field) const {
        Vector sum = scaled(weights[0], field[0]);
        for (int n = 1; n <= degree_; ++n) {
            add_scaled(sum, weights[n], field[n]);
        }
        return sum;
    }

    ANISOPOL_INLINE void sum_lower(Even& block, const Even* by_point, int n, int m) const {
        Even sum{};
        for (int q = 0; q <= degree_; ++q) {
            const double weight = rule_.own[q].slope[n] * rule_.own[q].slope[m];
            ANISOPOL_EACH(i, size) {
                ANISOPOL_EACH(j, size) {
                    if (j <= i && Even::has(i, j)) {
                        sum.at[i][j] += weight * by_point[q].at[i][j];
                    }
                }
            }
        }
        ANISOPOL_EACH(i, size) {
            ANISOPOL_EACH(j, size) {
                if (j <= i && Even::has(i, j)) {
                    block.at[i][j] = sum.at[i][j];
                }
            }
        }
    }

    [[nodiscard]] ANISOPOL_INLINE Entry slope_entry(int n, int m, int i, int j) const {
        const Even& block = store_.slope_blocks[n * (n + 1) / 2 + m];
        return Even::has(i, j)
                   ? with_phase<Entry>(slope_term(i), j < i ? block.at[i][j] : block.at[j][i],
                                       slope_term(j))
                   : Entry{};
    }

    /// The first of the inner points that are eliminated before point n.
    ANISOPOL_INLINE static int first_after(int n) { return n < 2 ? 2 : n + 1; }

    /// The lower triangle of the block of point n, once the points after it are eliminated. It also
    /// sets `later` to the D Z that joins each of those to this one.
    [[nodiscard]] ANISOPOL_INLINE Matrix own_block(int n, const Matrix& mixed, Real k,
                                                   Real omega_squared, Matrix* later) const {
        for (int l = first_after(n); l <= degree_; ++l) {
            ANISOPOL_EACH(j, size) {
                B::set_column(later[l], j, pivot(l).multiply(B::column(coupling_to(l, n), j)));
            }
        }
        Matrix block{};
        ANISOPOL_EACH(i, size) {
            ANISOPOL_EACH(j, i + 1) {
                const Coupling<Entry> c = coupling(n, i, j, omega_squared, length(n));
                block.at[i][j] = slope_entry(n, n, i, j) + c.value_value +
                                 k * (c.linear_value_value + k * c.quadratic_value_value) +
                                 rule_.own[n].slope[n] *
                                     (B::entry(mixed, i, j) + conjugate(B::entry(mixed, j, i)));
            }
        }
        for (int l = first_after(n); l <= degree_; ++l) {
            B::subtract_hermitian(block, later[l], coupling_to(l, n));
        }
        ANISOPOL_EACH(i, size) {
            block.at[i][i] = from_parts<Entry>(real_part(block.at[i][i]));
        }
        return block;
    }

    /// Likewise, one column of the block between point n and an earlier one.
    [[nodiscard]] ANISOPOL_INLINE Column column_between(int n, int m, int j, const Matrix* mixed,
                                                        const Matrix* later) const {
        Column column;
        ANISOPOL_EACH(i, size) {
            column.at[i][0] = slope_entry(n, m, i, j) +
                              rule_.own[n].slope[m] * B::entry(mixed[n], i, j) +
                              rule_.own[m].slope[n] * conjugate(B::entry(mixed[m], j, i));
        }
        for (int l = first_after(n); l <= degree_; ++l) {
            B::subtract_adjoint(column, later[l], B::column(coupling_to(l, m), j));
        }
        return column;
    }

    const LaneElement& place_;
    const LobattoRule& rule_;
    Degree degree_;
    VaryingStore<S, HasFabric> store_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
