#pragma once

#include <string>
#include <string_view>

#include "support/command.hpp"

namespace anisopol::app {

/// A table's destination: the file that a flag names, or else the host.
class TableOutput {
public:
    /// Checks the file at once, before the work that would fill it.
    explicit TableOutput(const Arguments& arguments, std::string_view flag = "out");
    void write(std::string_view text) const;

private:
    const Arguments& arguments_;
    std::optional<std::string> file_;
};

}  // namespace anisopol::app
