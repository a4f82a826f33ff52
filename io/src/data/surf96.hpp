#pragma once

#include "anisopol/inverse/data.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

[[nodiscard]] bool is_surf96(const TextFile& file);

/// Visits the mean that each row of `SURF96 wave type flag mode period value error` gives.
void read_surf96(const TextFile& file,
                 const std::function<void(const HarmonicDatum&, std::size_t line)>& visit);

}  // namespace anisopol::detail
