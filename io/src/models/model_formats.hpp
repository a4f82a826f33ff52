#pragma once

#include <optional>
#include <span>
#include <string>

#include "anisopol/forward/model.hpp"
#include "anisopol/io/media.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

// Each returns nothing if the file is not of its format.

[[nodiscard]] std::optional<Model> read_mineos(const TextFile& file);
[[nodiscard]] std::optional<Model> read_model96(const TextFile& file);
[[nodiscard]] std::optional<Model> read_taup(const TextFile& file);

[[nodiscard]] Model read_model_table(const TextFile& file, std::span<const std::string> header,
                                     Stability stability);

}  // namespace anisopol::detail
