#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace anisopol::detail {

/// Whether a file that starts with these bytes is in UTF-16 or UTF-32.
[[nodiscard]] bool is_wide_text(std::string_view bytes);

struct Decoded {
    std::string text;
    bool is_legacy = false;  ///< Whether it was not Unicode, and was taken for Windows-1252.
};

/// UTF-8 with `\n` between lines, and without what word processors do to plain text: curly quotes,
/// dashes for minus signs, unbreakable spaces. Nothing if the bytes are not text.
[[nodiscard]] std::optional<Decoded> decode_text(std::string bytes);

}  // namespace anisopol::detail
