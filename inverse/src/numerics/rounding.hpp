#pragma once

#include <array>
#include <charconv>

namespace anisopol::detail {

/// The number that one gets by writing `value` with so many significant digits and reading it
/// back. Unlike `std::stod`, this does not depend on the locale.
[[nodiscard]] inline double to_digits(double value, int digits) {
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), value,
                                    std::chars_format::general, digits)
                          .ptr;
    std::from_chars(text.data(), end, value);
    return value;
}

}  // namespace anisopol::detail
