#pragma once

#include "uniform_element.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// As many lanes of a problem as fit one register, from lane `first` on.
template <int N>
class Stack {
    using Element = UniformElement<N>;
    using Scalar = typename Element::Scalar;
    using Matrix = typename Element::Matrix;
    using Vector = typename Element::Vector;
    using Moduli = typename Element::Moduli;
    static constexpr int width = Real::size;
    static_assert(lane_count % width == 0 &&
                  sizeof(Element) <= sizeof(Real) * LaneProblem::work_per_element);

public:
    static LaneKernels kernels() {
        return {[](LaneProblem& problem, LaneTrial& trial) {
                    for (int first = 0; first < lane_count; first += width) {
                        Stack(problem, first).improve(problem.surface, trial);
                    }
                },
                [](const LaneProblem& problem, LaneComplex* load, LaneLayer* sums) {
                    for (int first = 0; first < lane_count; first += width) {
                        Stack(problem, first).differentiate(load, sums);
                    }
                }};
    }

private:
    // The work holds the stiffness of the surface in the place of one more element.
    Stack(const LaneProblem& problem, int first)
        : problem_(problem),
          first_(first),
          elements_(reinterpret_cast<Element*>(problem.work) +
                    first / width * (problem.element_count + 1)),
          surface_(elements_[problem.element_count].from_top),
          k_(get(problem.wavenumber)) {}

    void improve(LaneComplex* motion, LaneTrial& trial) {
        const Real inside = factor();
        const Cofactors cofactors(surface_);
        Vector top = cofactors.adjugate * get(motion);
        top = scaled(Real(1) / xsimd::sqrt(inner(top, top)), top);
        put(motion, top);
        put(trial.energy, inner(top, surface_ * top));
        put(trial.count, inside + cofactors.negatives());
        // With one eigenvalue near zero, these are the sum and the product of the others.
        const Real sum = trace(surface_);
        const Real product = trace(cofactors.adjugate);
        const Real of_sum = cofactors.is_negative(sum);
        const Real of_three = xsimd::select(product < Real(0), Real(1), Real(2) * of_sum);
        put(trial.others, inside + (N == 1 ? Real(0) : N == 2 ? of_sum : of_three));
        const Real norm = inner(surface_, surface_);
        const auto is_isolated =
            xsimd::abs(product) > Real(1e-4) * norm &&
            xsimd::abs(cofactors.determinant * sum) < Real(1e-2) * product * product;
        put(trial.is_isolated, N < 3 ? Real(1) : xsimd::select(is_isolated, Real(1), Real(0)));

        Real flux(0);
        Real curvature(0);
        Real inertia(0);
        Real transverse(0);
        for (int e = 0; e < problem_.element_count; ++e) {
            const LaneElement& place = problem_.elements[e];
            Element& element = elements_[e];
            element.expand(top, degree_of(place), element.mode);
            const Moduli moments = Element::template moments<true>(element.mode, element.mode,
                                                                   place.size, degree_of(place));
            const LaneLayer& layer = problem_.layers[place.layer];
            const Moduli moduli = get(layer);
            curvature += inner(moduli.Q, moments.Q);
            flux += inner(moduli.R, moments.R);
            inertia += get(layer.density) * trace(moments.Q);
            transverse += get(layer.density) * (N == 2 ? Real(0) : moments.Q.at[N / 2][N / 2]);
        }
        put(trial.flux, flux + Real(2) * k_ * curvature);
        put(trial.curvature, curvature);
        put(trial.inertia, inertia);
        put(trial.transverse, transverse);
    }

    /// Leaves the stiffness of the surface, and returns the number of negative pivots below it.
    Real factor() {
        Matrix below{};
        ANISOPOL_EACH(i, N) {
            below.at[i][i] = Scalar{Real(1e40)};  // clamps the base of the mesh
        }
        Real negatives(0);
        for (int e = problem_.element_count - 1; e >= 0; --e) {
            const LaneElement& place = problem_.elements[e];
            const LaneLayer& layer = problem_.layers[place.layer];
            const Moduli moduli = get(layer);
            typename Element::Even A = scaled(k_ * k_, moduli.Q);
            ANISOPOL_EACH(i, N) {
                A.at[i][i] -= get(problem_.omega_squared) * get(layer.density);
            }
            negatives += elements_[e].condense(A, scaled(k_, moduli.R), moduli.T, place.size,
                                               degree_of(place), below);
        }
        below.at[N - 1][N - 1] += Scalar{get(problem_.ocean)};
        surface_ = below;
        return negatives;
    }

    void differentiate(LaneComplex* load, LaneLayer* sums) const {
        Vector top{};
        if (load != nullptr) {
            // Stiffening the mode's own motion makes the surface regular, and changes no response.
            const Vector mode = get(problem_.surface);
            Matrix regular = surface_;
            add_product<true>(regular, scaled(xsimd::sqrt(inner(surface_, surface_)), mode),
                              adjoint(mode));
            top = Cofactors(regular).negated_inverse() * scaled(Real(-1), get(load));
            put(load, top);
        }
        for (int e = 0; e < problem_.element_count; ++e) {
            const LaneElement& place = problem_.elements[e];
            const Element& element = elements_[e];
            if (load == nullptr) {
                add(sums[place.layer],
                    Element::template moments<true>(element.mode, element.mode, place.size,
                                                    degree_of(place)));
            } else if constexpr (Element::is_coupled) {
                typename Element::Field response;
                element.expand(top, degree_of(place), response);
                add(sums[place.layer], Element::template moments<false>(
                                           response, element.mode, place.size, degree_of(place)));
            }
        }
    }

    ANISOPOL_INLINE void add(LaneLayer& sum, const Moduli& moments) const {
        ANISOPOL_EACH(i, N) {
            ANISOPOL_EACH(j, N) {
                if (moments.Q.has(i, j)) {
                    put(sum.Q[i][j], get(sum.Q[i][j]) + k_ * k_ * moments.Q.at[i][j]);
                    put(sum.T[i][j], get(sum.T[i][j]) + moments.T.at[i][j]);
                }
                if (moments.R.has(i, j)) {
                    put(sum.R[i][j], get(sum.R[i][j]) + k_ * moments.R.at[i][j]);
                }
            }
        }
        put(sum.density, get(sum.density) - get(problem_.omega_squared) * trace(moments.Q));
    }

    [[nodiscard]] ANISOPOL_INLINE int degree_of(const LaneElement& place) const {
        return place.degree < problem_.highest_degree ? place.degree : problem_.highest_degree;
    }

    [[nodiscard]] ANISOPOL_INLINE Real get(const Lane& lane) const {
        return Real::load_aligned(lane.of + first_);
    }
    ANISOPOL_INLINE void put(Lane& lane, Real value) const {
        value.store_aligned(lane.of + first_);
    }

    [[nodiscard]] ANISOPOL_INLINE Moduli get(const LaneLayer& layer) const {
        Moduli moduli;
        ANISOPOL_EACH(i, N) {
            ANISOPOL_EACH(j, N) {
                const int low = i < j ? i : j;
                moduli.Q.at[i][j] = get(layer.Q[low][i + j - low]);
                moduli.R.at[i][j] = get(layer.R[i][j]);
                moduli.T.at[i][j] = get(layer.T[low][i + j - low]);
            }
        }
        return moduli;
    }

    [[nodiscard]] Vector get(const LaneComplex* motion) const {
        Vector vector{};
        ANISOPOL_EACH(i, N) {
            if constexpr (Element::is_coupled) {
                vector.at[i][0] = {get(motion[i].re), get(motion[i].im)};
            } else {
                vector.at[i][0] = get(motion[i].re);
            }
        }
        return vector;
    }

    void put(LaneComplex* motion, const Vector& vector) const {
        ANISOPOL_EACH(i, N) {
            put(motion[i].re, real_part(vector.at[i][0]));
            if constexpr (Element::is_coupled) {
                put(motion[i].im, vector.at[i][0].im);
            }
        }
    }

    const LaneProblem& problem_;
    int first_;
    Element* elements_;
    Matrix& surface_;
    Real k_;
};

inline LaneKernels kernels_for(int components) {
    return components == 1   ? Stack<1>::kernels()
           : components == 2 ? Stack<2>::kernels()
                             : Stack<3>::kernels();
}

}  // namespace anisopol::detail::ANISOPOL_ISA
