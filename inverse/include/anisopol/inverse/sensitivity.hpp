#pragma once

#include <span>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/settings.hpp"

namespace anisopol {

/// The change of a material's properties per unit of one part of a parameter.
struct ParameterChange {
    std::string name;  ///< `vs`, or `Gc` and `Gs`
    int order = 0;
    Properties change;
};

/// One entry for an order-0 parameter and two for a pair. Dotted with `Kernel::at`, each gives the
/// depth kernel of that parameter. Throws InputError for a hexagonal strength, which needs an axis.
[[nodiscard]] std::vector<ParameterChange> parameter_changes(std::span<const Parameter> parameters,
                                                             const Material& material);

}  // namespace anisopol
