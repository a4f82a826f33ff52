#pragma once

#include <string>
#include <string_view>

namespace anisopol::detail {

[[nodiscard]] bool is_ascii(std::string_view text);

/// UTF-8 text in which each letter and the combining marks after it are one character, as in
/// Unicode's normal form C. It knows Latin, Greek and Cyrillic letters, kana and Hangul.
[[nodiscard]] std::string composed(std::string_view text);

}  // namespace anisopol::detail
