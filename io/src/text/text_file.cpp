#include "text/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/unicode/encoding.hpp"

namespace anisopol::detail {

TextFile::TextFile(const std::filesystem::path& path, NoteSink on_note, TextLimits limits,
                   NoteSink on_warning)
    : TextFile(path.string(), read_text_bytes(path, limits), std::move(on_note),
               std::move(on_warning)) {}

TextFile::TextFile(std::string name, std::string bytes, NoteSink on_note, NoteSink on_warning)
    : name_(std::move(name)),
      on_note_(std::move(on_note)),
      on_warning_(on_warning ? std::move(on_warning) : on_note_) {
    std::optional<Decoded> decoded = decode_text(std::move(bytes));
    if (!decoded) {
        fail(not_text);
    }
    if (decoded->is_legacy) {
        note(0, "the file is not UTF-8, so its letters are read as Western European");
    }
    text_ = std::move(decoded->text);
    if (text_.find_first_not_of(" \t\n") == std::string::npos) {
        fail("is empty");
    }
    for (std::string_view rest = text_; !rest.empty();) {
        if (lines_.size() == most_lines) {
            fail(too_many_lines);
        }
        lines_.push_back(rest.substr(0, rest.find('\n')));
        rest.remove_prefix(std::min(rest.size(), lines_.back().size() + 1));
    }
}

void TextFile::fail(std::size_t line, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, line + 1, cause));
}

void TextFile::fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", name_, cause));
}

void TextFile::note(std::size_t line, std::string_view message) const {
    if (on_note_) {
        on_note_(fmt::format("{}:{}: {}", name_, line + 1, message));
    }
}

void TextFile::warn(std::size_t line, std::string_view message) const {
    if (on_warning_) {
        on_warning_(fmt::format("{}:{}: {}", name_, line + 1, message));
    }
}

}  // namespace anisopol::detail
