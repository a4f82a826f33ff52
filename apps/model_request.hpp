#pragma once

#include <vector>

#include "anisopol/forward/predict.hpp"
#include "command.hpp"

namespace anisopol::app {

/// What `forward`, `kernels` and `simulate` are asked about.
struct ModelRequest {
    Model model;
    PredictOptions options;
    std::vector<double> periods;
    std::vector<int> modes;
    std::vector<Series> series;
};

/// The flags that make one, followed by the command's own.
[[nodiscard]] std::vector<Flag> model_flags(Theory default_theory, const std::vector<Flag>& own);

[[nodiscard]] ModelRequest read_request(const Arguments& arguments, Theory default_theory);

/// `--depths`, or about a hundred that span the modes.
[[nodiscard]] std::vector<double> read_depths(const Arguments& arguments,
                                              const ModelRequest& request);

/// Throws InputError if a table would have too many rows to hold.
void check_rows(std::initializer_list<std::size_t> factors);

}  // namespace anisopol::app
