#pragma once

#include "simd/isa/mode_response.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// The kernel of one observable, integrated against each node of each layer.
template <System S>
class KernelIntegral : Blocks<S> {
    using typename Blocks<S>::Scalar;
    using typename Blocks<S>::Vector;
    using Products = FieldProducts<S, Real>;

public:
    KernelIntegral(const LaneProblem& problem, LanePart part, const ModeIteration<S>& iteration,
                   const ModeResponse<S>& response, const LaneWeights& weights)
        : wave_{part.get(problem.frequency),
                part.get(problem.wavenumber),
                part.get(weights.by_k),
                part.get(weights.by_omega),
                weights.is_group,
                problem.losses != nullptr},
          of_response_(from_parts<Scalar>(part.get(weights.of_response.re),
                                          part.get(weights.of_response.im))),
          of_mode_(from_parts<Scalar>(part.get(weights.of_mode))),
          problem_(problem),
          material_(problem, part),
          elements_(iteration.elements()),
          mode_(iteration.mode()),
          response_(weights.has_response ? response.response() : nullptr) {
        if (weights.has_response) {
            of_mode_ -= of_response_ * response.overlap();
        }
    }

    /// See `LaneStack::differentiate`.
    void write(int elements, bool is_fine, Lane* by_node) const {
        for (int first = 0, end = 0; first < elements; first = end) {
            const LaneElement& place = problem_.elements[first];
            while (end < elements && problem_.elements[end].first_node == place.first_node) {
                ++end;
            }
            Lane* of_layer = by_node + property::count * place.first_node;
            if (place.nodes == 1) {
                write_uniform_layer(first, end, of_layer);
            } else {
                write_graded_layer(first, end, is_fine, of_layer);
            }
        }
    }

private:
    using Field = Vector[LobattoRule::most_points];

    /// Returns the mode's own part of the element.
    ANISOPOL_INLINE const Vector* set_adjoint(int e, Field& adjoint) const {
        const int first = elements_.first_vector(e);
        for (int n = 0; n <= problem_.elements[e].degree; ++n) {
            Vector sum = scaled(of_mode_, mode_[first + n]);
            if (response_ != nullptr) {
                add_scaled(sum, of_response_, response_[first + n]);
            }
            adjoint[n] = sum;
        }
        return mode_ + first;
    }

    void write_uniform_layer(int first, int end, Lane* by_node) const {
        Products products(wave_);
        for (int e = first; e < end; ++e) {
            Field adjoint;
            const Vector* mode = set_adjoint(e, adjoint);
            elements_.visit(e, [&](const auto& element) {
                for (int q = 0; q <= element.degree(); ++q) {
                    products.add(element.sample(adjoint, q), element.sample(mode, q),
                                 element.curvature(q), element.length(q));
                }
            });
        }
        const LaneElement& place = problem_.elements[first];
        material_.put_derivative(
            by_node, products.derivative(material_.loss_at(place, material_.weights_at(place, 0))));
    }

    void write_graded_layer(int first, int end, bool is_fine, Lane* by_node) const {
        Moduli<Real, S> sums[graded_nodes];
        for (int e = first; e < end; ++e) {
            elements_.visit(e, [&](const auto& element) {
                if constexpr (!std::remove_cvref_t<decltype(element)>::is_uniform) {
                    add_graded(e, element, is_fine, e == first, sums);
                }
            });
        }
        for (std::size_t n = 0; n < graded_nodes; ++n) {
            material_.put_derivative(by_node + property::count * n, sums[n]);
        }
    }

    template <class Element>
    void add_graded(int e, const Element& element, bool is_fine, bool is_first,
                    Moduli<Real, S>* sums) const {
        const LaneElement& place = problem_.elements[e];
        Field adjoint;
        const Vector* mode = set_adjoint(e, adjoint);
        const int points = element.degree() + (is_fine ? 2 : 1);
        Moduli<Real, S> kernel[LobattoRule::most_points + 1];
        typename LaneMaterial<S>::Weights weights[LobattoRule::most_points + 1];
        for (int q = 0; q < points; ++q) {
            const LobattoRule::Point& point = is_fine ? place.rule->gauss[q] : place.rule->own[q];
            Products products(wave_);
            products.add(is_fine ? element.sample(adjoint, point) : element.sample(adjoint, q),
                         is_fine ? element.sample(mode, point) : element.sample(mode, q),
                         problem_.shape.at(place.top + point.fraction * place.size),
                         point.weight * place.size);
            weights[q] = material_.weights_at(place, point.fraction);
            const Moduli<Real, S>& here = products.derivative(material_.loss_at(place, weights[q]));
            ANISOPOL_EACH(entry, here.count) {
                kernel[q].entries[entry] = here.entries[entry];
            }
        }
        for (int entry = 0; entry < sums->count; ++entry) {
            Real of_node[graded_nodes];
            ANISOPOL_EACH(n, int{graded_nodes}) {
                of_node[n] = is_first ? Real{} : sums[n].entries[entry];
            }
            for (int q = 0; q < points; ++q) {
                ANISOPOL_EACH(n, int{graded_nodes}) {
                    of_node[n] += weights[q].of[n] * kernel[q].entries[entry];
                }
            }
            ANISOPOL_EACH(n, int{graded_nodes}) {
                sums[n].entries[entry] = of_node[n];
            }
        }
    }

    typename Products::Wave wave_;
    Scalar of_response_, of_mode_;
    const LaneProblem& problem_;
    LaneMaterial<S> material_;
    const ElementList<S>& elements_;
    const Vector* mode_;
    const Vector* response_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
