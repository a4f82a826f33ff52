#pragma once

#include <filesystem>
#include <string>

namespace anisopol::detail {

/// A path that a file in the folder `base` gives. It may start with `~/`, or have Windows' `\`.
[[nodiscard]] std::filesystem::path path_from(const std::filesystem::path& base, std::string given);

/// Absolute, and without `.` or `..`. Links are not followed.
[[nodiscard]] std::filesystem::path full_path(const std::filesystem::path& path);

}  // namespace anisopol::detail
