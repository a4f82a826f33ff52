#pragma once

#include <map>
#include <string>
#include <string_view>

#include "anisopol/io/run.hpp"

namespace anisopol::detail {

[[nodiscard]] std::string toml_string(std::string_view text);

template <class Items, class Format>
[[nodiscard]] std::string toml_list(const Items& items, const Format& format) {
    std::string text = "[";
    for (const auto& item : items) {
        text += text.size() > 1 ? ", " : "";
        text += format(item);
    }
    return text + ']';
}

/// As they are written, by key.
using TomlValues = std::map<std::string, std::string, std::less<>>;

/// The first line of a run file that `command` wrote.
[[nodiscard]] std::string run_file_heading(std::string_view command);

/// As `format_run`, with `values` in place of the run's own, or added. An empty one is left out.
[[nodiscard]] std::string format_run_with(const Run& run, Job job, std::string_view command,
                                          TomlValues values);

}  // namespace anisopol::detail
