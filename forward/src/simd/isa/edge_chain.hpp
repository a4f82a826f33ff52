#pragma once

#include "simd/isa/pivot.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// What is left of F once the insides of the elements are eliminated: a chain of edges, each joined
/// to the one above. Edge 0 is the surface, and the last is clamped.
template <System S>
class EdgeChain : Blocks<S> {
    using B = Blocks<S>;
    using B::size;
    using typename B::Ends;
    using typename B::Matrix;
    using typename B::Scalar;

public:
    using typename B::Vector;

    /// Carries the elimination upward.
    struct Front {
        ANISOPOL_INLINE Front() {
            constexpr double clamp = 1e40;  // Far above any stiffness, and far below overflow.
            ANISOPOL_EACH(i, size) {
                stiffness.at[i][i] = from_parts<Scalar>(broadcast(clamp));
            }
        }
        Matrix stiffness{};  ///< The lower triangle of that of everything below.
        Real least{}, negatives{};
    };

    void resize(int elements) {
        elements_ = elements;
        edges_.reserve(elements + 1);
    }

    /// Eliminates the base of an element. The elements must come from the deepest.
    ANISOPOL_INLINE void eliminate(int element, const Ends& ends, Front& front) const {
        constexpr double round_off = 2e-16;
        Edge& edge = edges_[element + 1];
        front.least = round_off * real_part(ends.top.at[0][0]);
        add_scaled(front.stiffness, 1.0, ends.base);
        edge.pivot.template factor<true>(front.stiffness, front.least);
        front.negatives += edge.pivot.negatives();
        Matrix passed;
        ANISOPOL_EACH(j, size) {
            const Vector column = edge.pivot.forward(B::column(ends.across, j));
            B::set_column(passed, j, column);
            B::set_column(edge.to_above, j, edge.pivot.divide(column));
        }
        front.stiffness = {};
        ANISOPOL_EACH(i, size) {
            ANISOPOL_EACH(j, i + 1) {
                front.stiffness.at[i][j] = ends.top.at[i][j];
            }
        }
        B::subtract_hermitian(front.stiffness, edge.to_above, passed);
    }

    /// Adds the water to the surface and factors that. Returns the number of negative pivots.
    ANISOPOL_INLINE Real finish(Front& front, Real ocean) const {
        front.stiffness.at[size - 1][size - 1] += from_parts<Scalar>(ocean);
        edges_[0].pivot.template factor<true>(front.stiffness, front.least);
        return front.negatives + edges_[0].pivot.negatives();
    }

    /// Overwrites a load on each edge with the motion that it causes.
    void solve(Vector* x) const {
        Vector carried = x[elements_];
        for (int e = elements_; e > 0; --e) {
            const Vector passed = edges_[e].pivot.forward(carried);
            x[e] = edges_[e].pivot.divide(passed);
            carried = x[e - 1];
            B::subtract_adjoint(carried, edges_[e].to_above, passed);
        }
        descend<true>(carried, x);
    }

    /// The motion of each edge under a load on the surface alone.
    void solve_for_surface(const Vector& load, Vector* x) const { descend<false>(load, x); }

private:
    struct Edge {
        Pivot<S> pivot;
        Matrix to_above;
    };

    template <bool IsLoaded>
    ANISOPOL_INLINE void descend(const Vector& on_surface, Vector* x) const {
        const Pivot<S>& surface = edges_[0].pivot;
        Vector above = x[0] = surface.backward(surface.divide(surface.forward(on_surface)));
        for (int e = 1; e <= elements_; ++e) {
            Vector sum = IsLoaded ? x[e] : Vector{};
            B::subtract(sum, edges_[e].to_above, above);
            above = x[e] = edges_[e].pivot.backward(sum);
        }
    }

    int elements_ = 0;
    Pool<Edge> edges_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
