#include "text/unicode/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace anisopol::detail {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string text;
    text.reserve(bytes.size());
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

/// In place, since nothing that replaces is longer than what it replaces.
void make_plain(std::string& text) {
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
    const auto is_suspect = [](unsigned char byte) {
        return byte == '\r' || byte == 0x1A || byte == 0xC2 || byte == 0xE2 || byte == 0xEF;
    };
    auto out = std::find_if(text.begin(), text.end(), is_suspect);
    for (auto in = out; in != text.end();) {
        const std::string_view rest(in, text.end());
        const auto* change =
            !is_suspect(*in) ? changes.end() : std::ranges::find_if(changes, [&](const auto& pair) {
                return rest.starts_with(pair.first);
            });
        if (change == changes.end()) {
            *out++ = *in++;
        } else {
            out = std::ranges::copy(change->second, out).out;
            in += std::ssize(change->first);
        }
    }
    text.erase(out, text.end());
}

}  // namespace

bool is_wide_text(std::string_view bytes) {
    return encoding_of(bytes) != "UTF-8"sv;
}

std::optional<Decoded> decode_text(std::string bytes) {
    const bool is_wide = is_wide_text(bytes);
    std::optional<std::string> text;
    if (!is_wide && std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
        text.emplace().swap(bytes);
    } else {
        text = to_utf8(bytes, encoding_of(bytes));
    }
    const bool is_legacy = !text && !is_wide;
    if (is_legacy) {
        text = to_utf8(bytes, "WINDOWS-1252");
        if (!text) {  // It leaves five bytes undefined.
            text = to_utf8(bytes, "ISO-8859-1");
        }
    }
    if (text) {
        text->erase(text->find_last_not_of('\0') + 1);
    }
    if (!text || text->find('\0') != std::string::npos) {
        return std::nullopt;
    }
    make_plain(*text);
    return Decoded{std::move(*text), is_legacy};
}

}  // namespace anisopol::detail
