#pragma once

#include <memory>

#include "anisopol/forward/observables.hpp"
#include "eigenmode.hpp"

namespace anisopol::detail {

struct ModeState {
    Medium medium;
    Wave wave;
    Status status;
    std::shared_ptr<const Eigenmode> eigenmode;  ///< Null unless the status is `ok` or `mixed`.
};

}  // namespace anisopol::detail
