#pragma once

#include "support/command.hpp"

namespace anisopol::app {

/// Throws InputError if a file to be written is also an input, or is named by two flags. `--force`
/// does not lift this.
void guard_outputs(const Command& command, const Arguments& arguments);

}  // namespace anisopol::app
