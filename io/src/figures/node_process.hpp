#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace anisopol::detail {

/// Runs a script in Node.js, and returns what it printed. An empty `program` is sought on the PATH.
/// Throws InputError if Node.js is missing or too old, or if the script fails.
[[nodiscard]] std::string run_in_node(const std::filesystem::path& program,
                                      std::string_view script);

}  // namespace anisopol::detail
