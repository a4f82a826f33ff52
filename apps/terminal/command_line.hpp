#pragma once

#include "support/command.hpp"

namespace anisopol::app {

/// Throws InputError for an unknown or repeated flag, or a stray word. An input named `-` becomes
/// standard input.
[[nodiscard]] Arguments parse(const Command& command, const std::vector<std::string>& words,
                              Host& host);
[[nodiscard]] std::string help(const Command& command);

}  // namespace anisopol::app
