#pragma once

#include <functional>
#include <span>

#include "anisopol/forward/modes.hpp"

namespace anisopol {

/// One value of the exact theory.
struct Probe {
    Series series;
    Azimuth azimuth = {};
    bool wants_derivative = false;
};

/// Gets a probe's place in the list and its value. The derivative is that of `Kernel::by_node`, or
/// has no columns if it was not wanted; it lasts only for the call. Called from several threads.
using ProbeVisitor =
    std::function<void(std::size_t index, const Prediction&, const PropertyTable& derivative)>;

/// The fastest way to many values and derivatives. Each mode is solved once, and four periods or
/// azimuths are solved at a time. A value depends on the other
/// probes in its tenth digit, but never on their order or on the number of threads.
/// Throws InputError as `ModeSolver` does.
void probe(const Model& model, std::span<const Probe> probes, const ProbeVisitor& visit,
           const SolverOptions& options = {});

}  // namespace anisopol
