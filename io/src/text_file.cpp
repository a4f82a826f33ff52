#include "text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include "words.hpp"

namespace anisopol::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t largest_file = std::size_t{128} << 20U;
constexpr std::size_t most_lines = 2'000'000;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string text;
    char* in = bytes.data();
    std::size_t in_left = bytes.size();
    bool is_valid = true;
    while (in_left > 0 && is_valid) {
        std::array<char, 1U << 14U> buffer{};
        char* out = buffer.data();
        std::size_t out_left = buffer.size();
        is_valid =
            iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1) ||
            errno == E2BIG;
        text.append(buffer.data(), out);
    }
    iconv_close(converter);
    return is_valid ? std::optional(std::move(text)) : std::nullopt;
}

/// By the byte-order mark, or by the zeros that ASCII has in wider encodings.
const char* encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return "UTF-32";
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return "UTF-16";
    }
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) &&
        (bytes[2] == 0) != (bytes[3] == 0)) {
        return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return "UTF-8";
}

/// Undoes what word processors and spreadsheets do to plain text.
std::string plain(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 12> changes{
        {{"\r\r\n", "\n"},
         {"\r\n", "\n"},
         {"\r", "\n"},
         {"\x1A", ""},
         {"\uFEFF", ""},
         {"\u200B", ""},
         {"\u00A0", " "},
         {"\u202F", " "},
         {"\u2212", "-"},
         {"\u2013", "-"},
         {"\u201C", "\""},
         {"\u201D", "\""}}};
    std::string result;
    result.reserve(text.size());
    while (!text.empty()) {
        const auto* change = changes.end();
        if (text[0] == '\r' || text[0] == '\x1A' || static_cast<unsigned char>(text[0]) >= 0x80) {
            change = std::find_if(changes.begin(), changes.end(),
                                  [&](const auto& pair) { return text.starts_with(pair.first); });
        }
        result += change != changes.end() ? change->second : text.substr(0, 1);
        text.remove_prefix(change != changes.end() ? change->first.size() : 1);
    }
    return result;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
    const auto refuse = [&](std::string_view cause) {
        throw InputError(fmt::format("{}: {}", path.string(), cause));
    };
    constexpr std::string_view too_large = "is larger than the limit of 128 MB";
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        refuse("is a folder, not a file");
    }
    if (std::filesystem::is_regular_file(path, ignored) &&
        std::filesystem::file_size(path, ignored) > largest_file) {
        refuse(too_large);
    }
    std::ifstream stream(path, std::ios::binary);
    if (!stream) {
        refuse("cannot be opened: " + std::generic_category().message(errno));
    }
    std::string bytes;
    std::array<char, 1U << 16U> buffer{};
    while (stream.read(buffer.data(), buffer.size()) || stream.gcount() > 0) {
        bytes.append(buffer.data(), stream.gcount());
        if (bytes.size() > largest_file) {
            refuse(too_large);
        }
    }
    if (stream.bad()) {
        refuse("could not be read to its end");
    }
    return bytes;
}

TextFile::TextFile(const std::filesystem::path& path, NoteSink on_note)
    : TextFile(path.string(), read_bytes(path), std::move(on_note)) {}

TextFile::TextFile(std::string name, const std::string& bytes, NoteSink on_note)
    : name_(std::move(name)), on_note_(std::move(on_note)) {
    const char* encoding = encoding_of(bytes);
    std::optional<std::string> decoded = to_utf8(bytes, encoding);
    if (!decoded && encoding == "UTF-8"sv) {
        decoded = to_utf8(bytes, "WINDOWS-1252");
        decoded = decoded ? decoded : to_utf8(bytes, "ISO-8859-1");
        note(0, "the file is not UTF-8, so its letters are read as Western European");
    }
    if (decoded) {
        decoded->erase(decoded->find_last_not_of('\0') + 1);
    }
    if (!decoded || decoded->find('\0') != std::string::npos) {
        fail("is not text; save a spreadsheet as CSV, and unpack a compressed file");
    }
    text_ = plain(*decoded);
    if (text_.find_first_not_of(" \t\n") == std::string::npos) {
        fail("is empty");
    }
    if (static_cast<std::size_t>(std::count(text_.begin(), text_.end(), '\n')) > most_lines) {
        fail("has more than the limit of 2 million lines");
    }
    for (std::string_view rest = text_; !rest.empty();) {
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

void TextFile::note(std::size_t line, std::string_view remark) const {
    if (on_note_) {
        on_note_(fmt::format("{}:{}: {}", name_, line + 1, remark));
    }
}

}  // namespace anisopol::detail
