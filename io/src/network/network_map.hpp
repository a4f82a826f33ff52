#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "results/page.hpp"

namespace anisopol::detail {

struct NetworkMap {
    std::string findings;  ///< Lines for a person to read.
    std::string title = {};
    PageTexts texts = {};  ///< Of a page of the kind `network`. None if no station has coordinates.
};

/// From the tables that lie in a folder. `depths` are as for `read_slices`. Throws InputError if a
/// table cannot be read.
[[nodiscard]] NetworkMap map_of_network(const std::filesystem::path& folder,
                                        std::span<const double> depths);

}  // namespace anisopol::detail
