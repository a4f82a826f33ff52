#pragma once

#include "simd/isa/mode_iteration.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// The responses of a mode that has been found, which make its adjoint fields. `LaneStack`
/// documents each step.
template <System S>
class ModeResponse : Blocks<S> {
    using B = Blocks<S>;
    using B::size;
    using typename B::Scalar;
    using typename B::Vector;

public:
    ModeResponse(const LaneProblem& problem, LanePart part, const ModeIteration<S>& iteration)
        : problem_(problem), part_(part), iteration_(iteration), elements_(iteration.elements()) {}

    /// Due whenever the mode has changed.
    void forget() { has_flux_load_ = false; }

    /// With `KeepsLoad` it also works out F_ω u, which takes as long again.
    template <bool KeepsLoad>
    void find_rates(LaneRates& rates) {
        frequency_load_.reserve(KeepsLoad ? elements_.vector_count() : 0);
        Rates sums;
        for (int e = 0; e < problem_.element_count; ++e) {
            elements_.visit(e,
                            [&](const auto& element) { add_rates<KeepsLoad>(e, element, sums); });
        }
        Real vertical{};
        add_inner(vertical, sea_floor(), sea_floor());
        part_.put(rates.by_omega, sums.by_omega + part_.get(problem_.ocean_by_omega) * vertical);
        part_.put(rates.by_k_omega, 2.0 * sums.by_k_omega);
        part_.put(rates.curvature, sums.curvature);
    }

    /// F u̇ = −(F_ω + k̇ F_k) u
    void respond_to_frequency(const Lane& wavenumber_rate) {
        prepare();
        const Real rate = part_.get(wavenumber_rate);
        for (int n = 0; n < elements_.vector_count(); ++n) {
            response_[n] = scaled(-rate, flux_load_[n]);
            add_scaled(response_[n], -1.0, frequency_load_[n]);
        }
        edges_[0] = {};
        edges_[0].at[size - 1][0] =
            -(part_.get(problem_.ocean_by_omega) + rate * part_.get(problem_.ocean_by_k)) *
            sea_floor();
        for (int e = 0; e < problem_.element_count; ++e) {
            edges_[e + 1] = {};
            elements_.visit(e, [&](const auto& element) {
                element.reduce(&response_[elements_.first_vector(e)], edges_[e], edges_[e + 1]);
            });
        }
        iteration_.chain().solve(edges_.data());
        expand<true>();
    }

    void respond_to_load(const LaneMotion& load) {
        prepare();
        iteration_.chain().solve_for_surface(iteration_.get(load), edges_.data());
        expand<false>();
    }

    /// F is singular, so the response holds an arbitrary multiple of the mode. This is the multiple
    /// to take away for r* F_k u = 0.
    [[nodiscard]] ANISOPOL_INLINE Scalar overlap() const { return overlap_; }
    [[nodiscard]] ANISOPOL_INLINE const Vector* response() const { return response_.data(); }

private:
    struct Rates {
        Real by_omega{}, by_k_omega{}, curvature{};
    };

    [[nodiscard]] ANISOPOL_INLINE Scalar sea_floor() const {
        return iteration_.surface().at[size - 1][0];
    }

    /// ∂ε/∂k
    ANISOPOL_INLINE static VoigtRows<Scalar> strain_rate(const LocalMotion<Scalar>& u,
                                                         const Curvature& curvature) {
        VoigtRows<Scalar> rate{};
        add_strain(rate, by_wavenumber, curvature.stretch, u.value);
        return rate;
    }

    ANISOPOL_INLINE static Real work(const VoigtRows<Scalar>& strain,
                                     const VoigtRows<Scalar>& stress) {
        Real sum{};
        ANISOPOL_EACH(row, 6) {
            add_inner(sum, strain.row[row], stress.row[row]);
        }
        return sum;
    }

    template <class Element>
    ANISOPOL_INLINE Vector* cleared(const Pool<Vector>& field, int e,
                                    const Element& element) const {
        Vector* part = &field[elements_.first_vector(e)];
        for (int n = 0; n <= element.degree(); ++n) {
            part[n] = {};
        }
        return part;
    }

    /// F_ω is the form of the moduli's own rate, with 2ω in place of ω².
    template <bool KeepsLoad, class Element>
    ANISOPOL_INLINE void add_rates(int e, const Element& element, Rates& sums) const {
        const LaneElement& place = problem_.elements[e];
        const LaneMaterial<S> material(problem_, part_);
        const Frequency<Real> frequency = part_.get(problem_.frequency);
        const Real k = part_.get(problem_.wavenumber);
        const Vector* mode = iteration_.mode() + elements_.first_vector(e);
        Vector* load = KeepsLoad ? cleared(frequency_load_, e, element) : nullptr;
        Moduli<Real, S> rate;
        for (int q = 0; q <= element.degree(); ++q) {
            if (q == 0 || place.nodes > 1) {
                ANISOPOL_EACH(n, rate.count) {
                    rate.entries[n] = element.moduli(q).entries[n];
                }
                const auto weights = material.weights_at(place, element.fraction(q));
                frequency.relative_rate(material.loss_at(place, weights)).apply(rate);
            }
            const LocalMotion<Scalar> u = element.sample(mode, q);
            const Curvature curvature = element.curvature(q);
            const VoigtRows<Scalar> stress = stress_of(rate, strain_of(u, k, curvature));
            const double weight = element.length(q) * curvature.weight;
            const LocalMotion<Scalar> per_km =
                load_of(u, stress, rate, 2.0 * frequency.omega, k, curvature);
            Real power{};
            ANISOPOL_EACH(i, 3) {
                add_inner(power, u.value[i], per_km.value[i]);
                add_inner(power, u.slope[i], per_km.slope[i]);
            }
            sums.by_omega += weight * power;
            if constexpr (KeepsLoad) {
                const VoigtRows<Scalar> by_k = strain_rate(u, curvature);
                sums.by_k_omega += weight * work(by_k, stress);
                sums.curvature += weight * work(by_k, stress_of(element.moduli(q), by_k));
                element.scatter(per_km, curvature.weight, q, load);
            }
        }
    }

    template <class Element>
    ANISOPOL_INLINE void add_flux_load(int e, const Element& element) {
        const Real k = part_.get(problem_.wavenumber);
        const Vector* mode = iteration_.mode() + elements_.first_vector(e);
        Vector* load = cleared(flux_load_, e, element);
        for (int q = 0; q <= element.degree(); ++q) {
            const LocalMotion<Scalar> u = element.sample(mode, q);
            const Curvature curvature = element.curvature(q);
            LocalMotion<Scalar> per_km{};
            add_load(per_km, stress_of(element.moduli(q), strain_rate(u, curvature)), k, curvature);
            add_traction(per_km.value, by_wavenumber, curvature.stretch,
                         stress_of(element.moduli(q), strain_of(u, k, curvature)));
            element.scatter(per_km, curvature.weight, q, load);
        }
    }

    /// Works out F_k u, once for each mode.
    void prepare() {
        if (has_flux_load_) {
            return;
        }
        has_flux_load_ = true;
        flux_load_.reserve(elements_.vector_count());
        response_.reserve(elements_.vector_count());
        edges_.reserve(problem_.element_count + 1);
        for (int e = 0; e < problem_.element_count; ++e) {
            elements_.visit(e, [&](const auto& element) { add_flux_load(e, element); });
        }
        flux_ = real_part(against_flux_load(iteration_.mode(), sea_floor()));
    }

    /// u* F_k x, given also the vertical motion of x at the surface.
    [[nodiscard]] Scalar against_flux_load(const Vector* x, const Scalar& vertical) const {
        Scalar sums[size]{};
        for (int n = 0; n < elements_.vector_count(); ++n) {
            ANISOPOL_EACH(i, size) {
                multiply_add(sums[i], conjugate(flux_load_[n].at[i][0]), x[n].at[i][0]);
            }
        }
        Scalar sum = part_.get(problem_.ocean_by_k) * (conjugate(sea_floor()) * vertical);
        ANISOPOL_EACH(i, size) {
            sum += sums[i];
        }
        return sum;
    }

    template <bool IsLoaded>
    void expand() {
        for (int e = 0; e < problem_.element_count; ++e) {
            elements_.visit(e, [&](const auto& element) {
                element.template expand<IsLoaded>(edges_[e], edges_[e + 1],
                                                  &response_[elements_.first_vector(e)]);
            });
        }
        overlap_ = (1.0 / flux_) * against_flux_load(response_.data(), edges_[0].at[size - 1][0]);
    }

    Real flux_{};
    Scalar overlap_{};
    const LaneProblem& problem_;
    LanePart part_;
    const ModeIteration<S>& iteration_;
    const ElementList<S>& elements_;
    Pool<Vector> flux_load_, frequency_load_;  ///< F_k u and F_ω u, without the water
    Pool<Vector> response_, edges_;
    bool has_flux_load_ = false;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
