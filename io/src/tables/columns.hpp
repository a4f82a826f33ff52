#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace anisopol::detail {

/// What a column holds, which decides the units that its header may name.
enum class Dimension {
    text,
    ratio,
    fraction,  ///< A ratio that may be given in per cent.
    length,
    speed,
    density,
    modulus,
    angle,
    time,
    instant,  ///< A date and time, which must be UTC.
    frequency,
    slowness,
    value
};

struct Column {
    /// The aliases are separated by spaces, and in `simplified` form.
    Column(std::string own_name, Dimension holds, std::string_view aliases = {});

    std::string name;
    Dimension dimension;
    std::vector<std::string> spellings;  ///< The name and the aliases, simplified.
};

/// A header that names a known column.
struct Heading {
    const Column* column = nullptr;
    /// To the project's unit; nothing if the header names a unit that the column cannot have.
    std::optional<double> factor = 1;
};

/// Understands `vs`, `Vs (m/s)`, `vs [km/s]`, `vs_km_s`, `vs in km/s` and `vs[unit="km/s"]`. The
/// column is null if there is no match.
[[nodiscard]] Heading match_heading(std::string_view header, std::span<const Column> columns);

/// Headings that blanks have cut into words, made whole: `Vs`, `(km`, `s-1)` and `vs`, `km/s` are
/// one heading each.
[[nodiscard]] std::vector<std::string> with_units_joined(std::span<const std::string> words,
                                                         std::span<const Column> columns);

}  // namespace anisopol::detail
