#pragma once

#include "anisopol/forward/model.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// A model without layers, with what comments such as `# earth: spherical` say of it.
[[nodiscard]] Model model_in_comments(const TextFile& file);

}  // namespace anisopol::detail
