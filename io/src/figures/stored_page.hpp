#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "results/page.hpp"

namespace anisopol::detail {

/// What `format_page` was given, or would have been.
struct StoredPage {
    std::string kind, title;
    PageTexts texts;
    std::vector<std::string> notes = {};  ///< On what it lacks.
};

/// From a page, or from the folder of a result or a network. `map_depths` replace those of a
/// network's map. Throws InputError if the source is none of these, or is damaged.
[[nodiscard]] StoredPage read_stored_page(const std::filesystem::path& source,
                                          std::span<const double> map_depths);

}  // namespace anisopol::detail
