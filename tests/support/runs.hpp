#pragma once

#include <nlohmann/json.hpp>

#include "support/files.hpp"

namespace anisopol::test {

inline const std::string dipping_flags =
    " --model $SOURCE/tests/reference/dipping.start.csv --layers 15,35,110"
    " --data $SOURCE/tests/reference/dipping.noisy.csv ";
inline const std::string quick_invert = "anisopol invert" + dipping_flags + "--theory first-order ";

inline nlohmann::json summary_in(const fs::path& folder) {
    return nlohmann::json::parse(text_of(folder / "summary.json"));
}

}  // namespace anisopol::test
