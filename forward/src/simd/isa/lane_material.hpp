#pragma once

#include "numerics/node_weights.hpp"
#include "simd/isa/registers.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// The model's material as the waves in one register meet it, and the way back for derivatives.
template <System S>
class LaneMaterial {
public:
    ANISOPOL_INLINE LaneMaterial(const LaneProblem& problem, LanePart part)
        : problem_(problem), part_(part) {}

    /// The weights of the layer's nodes, a fraction of the way down through an element.
    struct Weights {
        double of[graded_nodes];
    };
    ANISOPOL_INLINE static Weights weights_at(const LaneElement& element, double fraction) {
        return __builtin_bit_cast(
            Weights,
            node_weights(element.nodes, element.from + fraction * (element.to - element.from)));
    }

    [[nodiscard]] ANISOPOL_INLINE Loss loss_at(const LaneElement& element,
                                               const Weights& weights) const {
        Loss loss;
        for (int n = 0; n < element.nodes && problem_.losses != nullptr; ++n) {
            const Loss& node = problem_.losses[element.first_node + n];
            loss.inverse_q_kappa += weights.of[n] * node.inverse_q_kappa;
            loss.inverse_q_mu += weights.of[n] * node.inverse_q_mu;
        }
        return loss;
    }

    void set(Moduli<Real, S>& moduli, const LaneElement& element, double fraction) const {
        const Weights weights = weights_at(element, fraction);
        if (S == System::coupled && element.has_fabric) {
            set<true>(moduli, element, weights);
        } else {
            set<false>(moduli, element, weights);
        }
        if (problem_.losses != nullptr) {
            part_.get(problem_.frequency).dispersion(loss_at(element, weights)).apply(moduli);
        }
    }

    /// Writes a derivative as one by `Properties` in the geographic frame.
    void put_derivative(Lane* by_property, const Moduli<Real, S>& derivative) const {
        Real rows[property::count];
        set_by_property(rows, derivative);
        turn<true>(rows);
        ANISOPOL_EACH(row, property::count) {
            part_.put(by_property[row], rows[row]);
        }
    }

private:
    template <bool HasFabric>
    ANISOPOL_INLINE void set(Moduli<Real, S>& moduli, const LaneElement& element,
                             const Weights& weights) const {
        const double* top = problem_.properties + property::count * element.first_node;
        const auto is_used = [](int row) {
            return HasFabric || row < property::Gc || row == property::density;
        };
        double mixed[property::count];
        const double* source = top;
        if (element.nodes > 1) {
            ANISOPOL_EACH(row, property::count) {
                if (is_used(row)) {
                    mixed[row] = 0;
                    ANISOPOL_EACH(n, int{graded_nodes}) {
                        mixed[row] += weights.of[n] * top[n * property::count + row];
                    }
                }
            }
            source = mixed;
        }
        Real rows[property::count];
        ANISOPOL_EACH(row, property::count) {
            rows[row] = is_used(row) ? broadcast(source[row]) : Real{};
        }
        if constexpr (HasFabric) {
            turn<false>(rows);
        }
        set_moduli(moduli, rows);
    }

    template <bool IsBack>
    ANISOPOL_INLINE void turn(Real (&rows)[property::count]) const {
        Complex<Real> by_order[highest_order + 1];
        ANISOPOL_EACH(order, highest_order + 1) {
            const Complex<Real> turn = part_.get(problem_.to_wave_frame[order]);
            by_order[order] = IsBack ? conjugate(turn) : turn;
        }
        turn_pairs(rows, by_order);
    }

    const LaneProblem& problem_;
    LanePart part_;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
