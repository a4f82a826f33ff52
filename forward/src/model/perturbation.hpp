#pragma once

#include "anisopol/forward/model.hpp"

namespace anisopol::detail {

/// A model as a reference plus a change.
struct Perturbation {
    Model reference;       ///< With the edges and gradients of both.
    PropertyTable change;  ///< One column for each of its nodes.
};

/// Throws InputError unless the reference has a vertical axis and the model's ocean, shape and Q.
[[nodiscard]] Perturbation perturbation_between(const Model& model, const Model& reference);

}  // namespace anisopol::detail
