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
    const auto is_suspect = [](unsigned char byte) {
        return byte == '\r' || byte == 0x1A || byte >= 0x80;
    };
    while (!text.empty()) {
        if (const auto safe = std::find_if(text.begin(), text.end(), is_suspect) - text.begin();
            safe > 0) {
            result += text.substr(0, safe);
            text.remove_prefix(safe);
            continue;
        }
        const auto* change = std::find_if(changes.begin(), changes.end(), [&](const auto& pair) {
            return text.starts_with(pair.first);
        });
        result += change != changes.end() ? change->second : text.substr(0, 1);
        text.remove_prefix(change != changes.end() ? change->first.size() : 1);
    }
    return result;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t most_megabytes) {
    const std::size_t largest_file = most_megabytes << 20U;
    const auto refuse = [&](std::string_view cause) {
        throw InputError(fmt::format("{}: {}", path.string(), cause));
    };
    const std::string too_large = fmt::format("is larger than the limit of {} MB", most_megabytes);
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

TextFile::TextFile(const std::filesystem::path& path, NoteSink on_note, std::size_t most_megabytes)
    : TextFile(path.string(), read_bytes(path, most_megabytes), std::move(on_note)) {}

TextFile::TextFile(std::string name, const std::string& bytes, NoteSink on_note)
    : name_(std::move(name)), on_note_(std::move(on_note)) {
    const auto check_lines = [&](const std::string& text) {
        if (static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) > most_lines) {
            fail("has more than the limit of 2 million lines");
        }
    };
    check_lines(bytes);
    const char* encoding = encoding_of(bytes);
    const bool is_ascii =
        encoding == "UTF-8"sv &&
        std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; });
    std::optional<std::string> decoded = is_ascii ? bytes : to_utf8(bytes, encoding);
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
    check_lines(text_);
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
