#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace anisopol::detail {

inline constexpr std::size_t most_lines = 2'000'000;
inline constexpr std::size_t longest_row = 100'000;  ///< In characters.

inline constexpr std::string_view too_many_lines = "has more than the limit of 2 million lines";
inline constexpr std::string_view too_long_a_row =
    "the line is longer than the limit of 100,000 characters";
inline constexpr std::string_view not_text =
    "is not text; save a spreadsheet as CSV, and unpack a compressed file";

struct TextLimits {
    std::size_t megabytes = 128;
    bool limits_rows = false;  ///< A table's lines are short; XML and TOML may be one long line.
};

inline constexpr TextLimits table_limits{.limits_rows = true};

/// The bytes of a text file. Throws InputError if it cannot be read, and as soon as the part read
/// so far shows that it is past a limit or is not text.
[[nodiscard]] std::string read_text_bytes(const std::filesystem::path& path,
                                          TextLimits limits = {});

}  // namespace anisopol::detail
