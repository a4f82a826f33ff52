#pragma once

#include <optional>
#include <string>
#include <vector>

#include "anisopol/inverse/recover.hpp"
#include "numerics/statistics.hpp"
#include "parameters/prior.hpp"

namespace anisopol::detail {

/// A model to make data from, and the state that an inversion should return for it.
struct RecoveryModel {
    std::string name;
    std::optional<Quantity> spike;
    Model model;
    VectorXd state;
};

/// The cases of any pattern but `prior`. Throws InputError if one is not a stable solid.
[[nodiscard]] std::vector<RecoveryModel> fixed_truths(const Unknowns& unknowns,
                                                      const RecoverySettings& settings);

/// A stable draw from the prior, with random axes and a perfect sensor.
[[nodiscard]] RecoveryModel drawn_truth(const Unknowns& unknowns, const Prior& prior,
                                        Random& random);

}  // namespace anisopol::detail
