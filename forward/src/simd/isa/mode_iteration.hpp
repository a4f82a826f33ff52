#pragma once

#include "simd/isa/edge_chain.hpp"
#include "simd/isa/element_list.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// Factors F and improves an estimate of a mode, for the lanes of one register. `LaneStack`
/// documents each step.
///
/// Inverse iteration runs on the edges alone, with each element's mass lumped at its ends. That
/// costs a small part of a factorisation, and it finds a mode at any depth. The lumping does not
/// matter at a root, where F has a null vector whatever the load.
template <System S>
class ModeIteration : Blocks<S> {
    using B = Blocks<S>;
    using B::size;
    using typename B::Scalar;

public:
    using typename B::Vector;

    ModeIteration(const LaneProblem& problem, LanePart part)
        : problem_(problem), part_(part), elements_(problem, part) {}

    void load() {
        const int count = problem_.element_count;
        elements_.load();
        chain_.resize(count);
        mode_.reserve(elements_.vector_count());
        edges_.reserve(count + 1);
        solution_.reserve(count + 1);
        masses_.reserve(count + 1)[0] = Real{};
        for (int e = 0; e < count; ++e) {
            const LaneElement& place = problem_.elements[e];
            const double density =
                problem_.properties[property::count * place.first_node + property::density];
            masses_[e + 1] = broadcast(density * place.size / 2);
            masses_[e] += masses_[e + 1];
        }
    }

    void factor(Lane& negatives) const {
        const Real k = part_.get(problem_.wavenumber);
        const Real omega = part_.get(problem_.frequency.omega);
        typename EdgeChain<S>::Front front;
        for (int e = problem_.element_count - 1; e >= 0; --e) {
            elements_.template visit<true>(e, [&](const auto& element) {
                chain_.eliminate(e, element.condense(k, omega * omega), front);
            });
        }
        part_.put(negatives, chain_.finish(front, part_.get(problem_.ocean)));
    }

    void restart(const Lane& is_chosen, const LaneMotion& surface) const {
        const auto chosen = part_.get(is_chosen) != 0;
        const Vector top = get(surface);
        const Real k = part_.get(problem_.wavenumber);
        edges_[problem_.element_count] = {};
        for (int e = 0; e < problem_.element_count; ++e) {
            const Real distance = 1.0 + k * (problem_.elements[e].top / 3);
            const Vector guess = scaled(1.0 / (distance * distance), top);
            ANISOPOL_EACH(i, size) {
                Scalar& entry = edges_[e].at[i][0];
                entry = from_parts<Scalar>(
                    chosen ? real_part(guess.at[i][0]) : real_part(entry),
                    chosen ? imaginary_part(guess.at[i][0]) : imaginary_part(entry));
            }
        }
    }

    void improve(int steps, LaneTrial& trial) const {
        const Real water =
            -0.5 * part_.get(problem_.ocean_by_omega) / part_.get(problem_.frequency.omega);
        for (int step = 0; step < steps; ++step) {
            iterate(water, trial);
        }
        Integrals sums;
        for (int e = 0; e < problem_.element_count; ++e) {
            elements_.template visit<S != System::coupled>(e, [&](const auto& element) {
                Vector* field = &mode_[elements_.first_vector(e)];
                element.template expand<false>(edges_[e], edges_[e + 1], field);
                integrate(element, field, sums);
            });
        }
        Real vertical{};
        add_inner(vertical, edges_[0].at[size - 1][0], edges_[0].at[size - 1][0]);
        part_.put(trial.flux, 2.0 * sums.flux + part_.get(problem_.ocean_by_k) * vertical);
        part_.put(trial.curvature, sums.curvature);
        part_.put(trial.inertia, sums.in_plane + sums.transverse + water * vertical);
        part_.put(trial.transverse, sums.transverse);
        const LocalMotion<Scalar> surface = B::to_local(edges_[0], edges_[0]);
        ANISOPOL_EACH(i, 3) {
            part_.put(trial.surface.of[i].re, real_part(surface.value[i]));
            part_.put(trial.surface.of[i].im, imaginary_part(surface.value[i]));
        }
    }

    [[nodiscard]] ANISOPOL_INLINE const ElementList<S>& elements() const { return elements_; }
    [[nodiscard]] ANISOPOL_INLINE const EdgeChain<S>& chain() const { return chain_; }
    /// The field of the mode, and its motion at the surface.
    [[nodiscard]] ANISOPOL_INLINE const Vector* mode() const { return mode_.data(); }
    [[nodiscard]] ANISOPOL_INLINE const Vector& surface() const { return edges_[0]; }

    [[nodiscard]] ANISOPOL_INLINE Vector get(const LaneMotion& motion) const {
        Vector vector;
        ANISOPOL_EACH(n, size) {
            const Complex<Real> entry = part_.get(motion.of[component_of(S, n)]);
            vector.at[n][0] = from_parts<Scalar>(entry.re, entry.im);
        }
        return vector;
    }

private:
    struct Integrals {
        Real flux{}, curvature{}, in_plane{}, transverse{};
    };

    /// Solves F x = M u, and scales x to unit size. Then x* F x needs no more than x* M u.
    void iterate(Real water, LaneTrial& trial) const {
        const int count = problem_.element_count;
        for (int e = 0; e <= count; ++e) {
            edges_[e] = solution_[e] = e > 0 ? scaled(masses_[e], edges_[e]) : surface_load(water);
        }
        chain_.solve(solution_.data());
        Real square{};
        Real work{};
        for (int e = 0; e < count; ++e) {
            square += inner(solution_[e], solution_[e]);
            work += inner(solution_[e], edges_[e]);
        }
        const Real scale = inverse_root(square);
        for (int e = 0; e <= count; ++e) {
            edges_[e] = scaled(scale, solution_[e]);
        }
        part_.put(trial.energy, scale * scale * work);
    }

    [[nodiscard]] ANISOPOL_INLINE Vector surface_load(Real water) const {
        Vector load = scaled(masses_[0], edges_[0]);
        load.at[size - 1][0] += water * edges_[0].at[size - 1][0];
        return load;
    }

    template <class Element>
    ANISOPOL_INLINE void integrate(const Element& element, const Vector* field,
                                   Integrals& total) const {
        const Real k = part_.get(problem_.wavenumber);
        Integrals sums = total;
        for (int q = 0; q <= element.degree(); ++q) {
            const LocalMotion<Scalar> u = element.sample(field, q);
            const Moduli<Real, S>& moduli = element.moduli(q);
            const Curvature curvature = element.curvature(q);
            const double weight = element.length(q) * curvature.weight;
            Scalar traction[3]{};
            add_traction(traction, by_wavenumber, 1.0,
                         stress_of(moduli, strain_of(u, k, curvature)));
            Real flux{};
            Real stiffness{};
            Real squares[3]{};
            ANISOPOL_EACH(i, 3) {
                add_inner(flux, u.value[i], traction[i]);
                add_inner(squares[i], u.value[i], u.value[i]);
                stiffness +=
                    squares[i] * modulus_between(by_wavenumber.of[i], moduli, by_wavenumber.of[i]);
            }
            sums.flux += weight * curvature.stretch * flux;
            sums.curvature += element.length(q) * stiffness;
            sums.in_plane += weight * moduli.density() * (squares[0] + squares[2]);
            sums.transverse += weight * moduli.density() * squares[1];
        }
        total = sums;
    }

    const LaneProblem& problem_;
    LanePart part_;
    ElementList<S> elements_;
    EdgeChain<S> chain_;
    Pool<Vector> mode_, edges_, solution_;
    Pool<Real> masses_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
