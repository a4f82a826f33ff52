#pragma once

#include "folder.hpp"

namespace anisopol::detail {

[[nodiscard]] Files tables_of(const Inversion& result);
[[nodiscard]] Files tables_of(const Resolution& result);
[[nodiscard]] Files tables_of(const Recovery& result);

}  // namespace anisopol::detail
