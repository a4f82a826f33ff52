#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/io/media.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

// Each returns nothing if the file is not of its format.

[[nodiscard]] std::optional<Model> read_mineos(const TextFile& file);
[[nodiscard]] std::optional<Model> read_model96(const TextFile& file);
[[nodiscard]] std::optional<Model> read_taup(const TextFile& file);

[[nodiscard]] Model read_model_table(const TextFile& file, std::span<const std::string> header,
                                     Stability stability);

// What those readers share.

/// The numbers on a line, which must be at least `least`. `meaning` names them in the error.
[[nodiscard]] std::vector<double> numbers_on(const TextFile& file, std::size_t line,
                                             std::size_t least, std::string_view meaning);
/// How many numbers a line holds; zero if it holds anything else, or does not exist.
[[nodiscard]] std::size_t count_on(const TextFile& file, std::size_t line);

}  // namespace anisopol::detail
