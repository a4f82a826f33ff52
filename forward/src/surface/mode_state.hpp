#pragma once

#include <memory>

#include "anisopol/forward/modes.hpp"
#include "solver/eigenmode.hpp"

namespace anisopol::detail {

struct ModeState {
    WaveFrameModel medium;
    Wave wave;
    Status status;
    std::shared_ptr<const Eigenmode> eigenmode;  ///< Null unless the status is `ok` or `mixed`.
};

// The steps of `ModeSolver`. The first two throw InputError.
[[nodiscard]] std::shared_ptr<const DepthProfile> checked_profile(Model model,
                                                                  const SolverOptions& options);
void check_request(std::span<const ModeName> names, double period, Azimuth azimuth);
[[nodiscard]] std::vector<Mode> find_modes(const std::shared_ptr<const DepthProfile>& profile,
                                           std::span<const ModeName> names, double period,
                                           Azimuth azimuth);

}  // namespace anisopol::detail
