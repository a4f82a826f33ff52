#pragma once

#include "simd/isa/uniform_element.hpp"
#include "simd/isa/varying_element.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// The elements of a mesh, of both kinds, and the memory that they work in.
template <System S>
class ElementList {
public:
    ElementList(const LaneProblem& problem, LanePart part) : problem_(problem), part_(part) {}

    /// Lays out the memory for the problem's mesh, and works out the moduli.
    void load() {
        lay_out();
        const LaneMaterial<S> material(problem_, part_);
        for (int e = 0; e < problem_.element_count; ++e) {
            const LaneElement& place = problem_.elements[e];
            Moduli<Real, S>* moduli = &moduli_[offsets_[e].moduli];
            if (place.nodes > 1) {
                for (int q = 0; q <= place.degree; ++q) {
                    material.set(moduli[q], place, place.rule->own[q].fraction);
                }
            } else if (!shares_moduli(e)) {
                material.set(*moduli, place, 0);
            }
            visit<true>(e, [&](const auto& element) {
                if constexpr (!std::remove_cvref_t<decltype(element)>::is_uniform) {
                    element.prepare(problem_.shape);
                }
            });
        }
    }

    /// A field is a list of vectors, element after element. This is where an element's begin.
    [[nodiscard]] ANISOPOL_INLINE int first_vector(int e) const { return offsets_[e].vectors; }
    [[nodiscard]] int vector_count() const { return first_vector(problem_.element_count); }

    /// Calls `work` with an element. Without a fabric the blocks are so small that the loops cost
    /// as much as the arithmetic, so the calls that take most of the time get a constant degree.
    template <bool IsHot = false, class Work>
    ANISOPOL_INLINE void visit(int e, const Work& work) const {
        if constexpr (S == System::coupled) {
            if (problem_.elements[e].has_fabric) {
                visit<false>(with_fabric_, e, work);
                return;
            }
        }
        visit<IsHot>(without_fabric_, e, work);
    }

private:
    /// Where an element's part of each pool begins.
    struct Offsets {
        int vectors, moduli;
        struct {
            int steps, slope_blocks, couplings, pivots;
        } factors;
    };

    template <bool HasFabric>
    struct Factors {
        Pool<typename UniformElement<S, HasFabric>::Step> steps;
        Pool<typename Blocks<S, HasFabric>::Even> slope_blocks;
        Pool<typename Blocks<S, HasFabric>::Matrix> couplings;
        Pool<Pivot<S, HasFabric>> pivots;

        void reserve(const decltype(Offsets::factors)& counts) {
            steps.reserve(counts.steps);
            slope_blocks.reserve(counts.slope_blocks);
            couplings.reserve(counts.couplings);
            pivots.reserve(counts.pivots);
        }
    };

    template <bool IsUnrolled, bool HasFabric, class Work>
    ANISOPOL_INLINE void visit(const Factors<HasFabric>& factors, int e, const Work& work) const {
        const LaneElement& place = problem_.elements[e];
        const Offsets& at = offsets_[e];
        if (place.rule == nullptr) {
            work(UniformElement<S, HasFabric>(place, moduli_[at.moduli],
                                              &factors.steps[at.factors.steps]));
            return;
        }
        const VaryingStore<S, HasFabric> store{&moduli_[at.moduli], &curvatures_[at.vectors],
                                               &factors.slope_blocks[at.factors.slope_blocks],
                                               &factors.couplings[at.factors.couplings],
                                               &factors.pivots[at.factors.pivots]};
        if constexpr (IsUnrolled) {
            with_degree(place.degree, [&](auto degree) {
                work(VaryingElement<S, HasFabric, decltype(degree)>(place, degree, store));
            });
        } else {
            work(VaryingElement<S, HasFabric, int>(place, place.degree, store));
        }
    }

    /// Whether an element is in the same uniform layer as the one above.
    [[nodiscard]] bool shares_moduli(int e) const {
        const LaneElement& place = problem_.elements[e];
        return e > 0 && place.nodes == 1 && place.first_node == problem_.elements[e - 1].first_node;
    }

    void lay_out() {
        offsets_.reserve(problem_.element_count + 1);
        int vectors = 0;
        int moduli = 0;
        decltype(Offsets::factors) counts[2]{};  // Without a fabric, and with one.
        for (int e = 0; e < problem_.element_count; ++e) {
            const LaneElement& place = problem_.elements[e];
            const int points = place.degree + 1;
            auto& next = counts[S == System::coupled && place.has_fabric ? 1 : 0];
            moduli -= shares_moduli(e) ? 1 : 0;
            offsets_[e] = {vectors, moduli, next};
            vectors += points;
            moduli += place.nodes > 1 ? points : 1;
            if (place.rule == nullptr) {
                next.steps += points - 2;
            } else {
                next.slope_blocks += points * (points + 1) / 2;
                next.couplings += points * (points - 1) / 2 - 1;
                next.pivots += points - 2;
            }
        }
        offsets_[problem_.element_count].vectors = vectors;
        moduli_.reserve(moduli);
        curvatures_.reserve(counts[0].pivots + counts[1].pivots > 0 ? vectors : 0);
        without_fabric_.reserve(counts[0]);
        with_fabric_.reserve(counts[1]);
    }

    const LaneProblem& problem_;
    LanePart part_;
    Pool<Offsets> offsets_;
    Pool<Moduli<Real, S>> moduli_;
    Pool<Curvature> curvatures_;
    Factors<false> without_fabric_;
    Factors<S == System::coupled> with_fabric_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
