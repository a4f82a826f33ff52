#pragma once

#include <string>
#include <string_view>

namespace anisopol::app {

/// A library's message, with each setting that it names spelled as this program's flag:
/// `station_terms = gain` in backticks becomes --station-terms gain.
[[nodiscard]] std::string with_flags(std::string_view message);

}  // namespace anisopol::app
