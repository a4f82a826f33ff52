#pragma once

#include <utility>

#include "simd/isa/kernel_integral.hpp"

namespace anisopol::detail::ANISOPOL_ISA {

/// Does each step for as many registers as the lanes fill.
template <System S>
class Stack final : public LaneStack {
public:
    explicit Stack(const LaneProblem& problem)
        : Stack(problem, std::make_integer_sequence<int, registers>()) {}

    void load() override {
        for (Register& one : registers_) {
            one.iteration.load();
        }
    }

    Lane factor() override {
        Lane negatives;
        for (Register& one : registers_) {
            one.iteration.factor(negatives);
        }
        return negatives;
    }

    void restart(const Lane& is_chosen, const LaneMotion& surface) override {
        for (Register& one : registers_) {
            one.iteration.restart(is_chosen, surface);
        }
    }

    void improve(int steps, LaneTrial& trial) override {
        for (Register& one : registers_) {
            one.iteration.improve(steps, trial);
            one.response.forget();
        }
    }

    LaneRates rates(bool is_whole) override {
        LaneRates result;
        for (Register& one : registers_) {
            is_whole ? one.response.template find_rates<true>(result)
                     : one.response.template find_rates<false>(result);
        }
        return result;
    }

    void respond_to_frequency(const Lane& wavenumber_rate) override {
        for (Register& one : registers_) {
            one.response.respond_to_frequency(wavenumber_rate);
        }
    }

    void respond_to_load(const LaneMotion& load) override {
        for (Register& one : registers_) {
            one.response.respond_to_load(load);
        }
    }

    void differentiate(const LaneWeights& weights, int elements, bool is_fine,
                       Lane* by_node) override {
        for (Register& one : registers_) {
            KernelIntegral<S>(problem_, one.part, one.iteration, one.response, weights)
                .write(elements, is_fine, by_node);
        }
    }

private:
    static constexpr int registers = lane_count / register_width;

    struct Register {
        Register(const LaneProblem& problem, int index)
            : part(index * register_width),
              iteration(problem, part),
              response(problem, part, iteration) {}

        LanePart part;
        ModeIteration<S> iteration;
        ModeResponse<S> response;
    };

    template <int... Indices>
    Stack(const LaneProblem& problem, std::integer_sequence<int, Indices...> /*indices*/)
        : problem_(problem), registers_{{problem, Indices}...} {}

    const LaneProblem& problem_;
    Register registers_[registers];
};

inline LaneStack* new_stack(System system, const LaneProblem& problem) {
    if (system == System::love) {
        return new Stack<System::love>(problem);
    }
    if (system == System::rayleigh) {
        return new Stack<System::rayleigh>(problem);
    }
    return new Stack<System::coupled>(problem);
}

}  // namespace anisopol::detail::ANISOPOL_ISA
