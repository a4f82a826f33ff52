#pragma once

#include <memory>

#include "solver/eigenmode.hpp"
#include "solver/energy_form.hpp"

namespace anisopol::detail {

/// Converges on the mode with `index` slower ones, whose wavenumber lies between `low` and `high`.
/// Steps are by the Rayleigh functional, which converges cubically. The count at each step shrinks
/// the bracket, and a step that leaves it or stalls becomes a bisection.
template <System S>
[[nodiscard]] std::shared_ptr<const Eigenmode> converge(
    const std::shared_ptr<const EnergyForm<S>>& discrete, int index, double low, double high);

}  // namespace anisopol::detail
