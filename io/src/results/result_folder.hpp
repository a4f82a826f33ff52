#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "anisopol/io/results.hpp"
#include "run/carried_inputs.hpp"

namespace anisopol::detail {

/// The text of each file, by name.
using Files = std::map<std::string, std::string>;

/// True of a broken link too.
[[nodiscard]] bool is_there(const std::filesystem::path& path);

/// Absolute, with links followed as far as it exists.
[[nodiscard]] std::filesystem::path resolved(const std::filesystem::path& path);

/// Writes all the files aside first, and then moves them in. `stale` files of an earlier result go.
void write_folder(const Run& run, const Files& files, const CarriedInputs& carried,
                  const std::set<std::string>& stale, Overwrite overwrite);

}  // namespace anisopol::detail
