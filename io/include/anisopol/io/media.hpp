#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/conversion.hpp"
#include "anisopol/io/read.hpp"

namespace anisopol {

/// Whether a medium that is not positive definite is refused, or let through to be examined.
enum class Stability { required, optional };

/// As `read_model`. Only a model table may hold unstable media, and no solver will take them.
[[nodiscard]] Model read_model(const std::filesystem::path& source, const ReadOptions& options,
                               Stability stability);

/// One solid, written with the names and rules of a model table's row:
/// `density=3.3,vp=8,vs=4.5,epsilon=0.1,delta=0.05,gamma=0.08,trend=60,plunge=35`.
/// Love's constants may be named `A`, `C`, `F`, `L` and `N`. Throws InputError.
[[nodiscard]] Material parse_medium(std::string_view text,
                                    Stability stability = Stability::required);

/// Parameters for `with_parameters`, written as `vs=0.01,Gc=0.02` or
/// `gamma=-0.04,trend=60,plunge=35`. Throws InputError.
[[nodiscard]] ParameterValues parse_parameter_values(std::string_view text);

}  // namespace anisopol
