#pragma once

#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/forward/observables.hpp"

namespace anisopol::app {

struct KernelRequest {
    Model model;
    std::vector<Series> series;
    Theory theory;
    std::vector<Azimuth> azimuths;
    /// If empty, the parameters of an inversion that can affect each observable.
    std::vector<std::string> parameters;
    /// One of the two: kernels per km at these depths, or integrated between these edges.
    std::vector<double> depths = {}, edges = {};
};

/// For the exact theory, the kernel at each azimuth; otherwise its harmonics.
[[nodiscard]] std::string kernel_table(const KernelRequest& request);

}  // namespace anisopol::app
