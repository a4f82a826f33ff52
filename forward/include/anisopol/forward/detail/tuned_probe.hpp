#pragma once

#include "anisopol/forward/detail/probe_effort.hpp"
#include "anisopol/forward/probe.hpp"

// Shared by the libraries; not part of their interface.

namespace anisopol::detail {

/// `probe`, with a chosen effort and a count of what it solved.
ProbeTally tuned_probe(const Model& model, std::span<const Probe> probes, const ProbeVisitor& visit,
                       const SolverOptions& options, const ProbeEffort& effort);

}  // namespace anisopol::detail
