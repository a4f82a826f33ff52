#pragma once

#include <string>
#include <string_view>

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

}  // namespace anisopol::detail
