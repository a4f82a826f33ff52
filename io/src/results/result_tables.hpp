#pragma once

#include "results/result_folder.hpp"

namespace anisopol::detail {

[[nodiscard]] std::string profile_table(std::span<const Estimate> profile);
[[nodiscard]] std::string trade_off_table(const Resolution& result);

[[nodiscard]] Files tables_of(const Inversion& result);
[[nodiscard]] Files tables_of(const Resolution& result);
[[nodiscard]] Files tables_of(const Recovery& result);

}  // namespace anisopol::detail
