#pragma once

#include <vector>

#include "anisopol/forward/predict.hpp"
#include "anisopol/io/media.hpp"
#include "support/command.hpp"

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

/// A command's own flags, followed by those of any command that turns a model into a table.
[[nodiscard]] std::vector<Flag> source_flags(std::vector<Flag> own);

/// A model file, a built-in model, or a half-space written out as `vp=6,vs=3.5,density=2.7`.
/// Applies `--columns` and `--earth`.
[[nodiscard]] Model load_model(const Arguments& arguments, const std::string& source,
                               Stability stability = Stability::required);

[[nodiscard]] ModelRequest read_request(const Arguments& arguments, Theory default_theory);

/// A list of depths in km, none above the station.
[[nodiscard]] std::vector<double> parse_depths(std::string_view text);

/// `--depths`, or about a hundred that span the modes.
[[nodiscard]] std::vector<double> read_depths(const Arguments& arguments,
                                              const ModelRequest& request);

}  // namespace anisopol::app
