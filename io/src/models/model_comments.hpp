#pragma once

#include "models/model_shape.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// What comments such as `# earth: spherical` say of a model.
[[nodiscard]] Surroundings model_in_comments(const TextFile& file);

}  // namespace anisopol::detail
