#include "text/strings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace anisopol::detail {

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\f\v";
    const std::size_t first = text.find_first_not_of(blanks);
    return first == std::string_view::npos
               ? std::string_view()
               : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string simplified(std::string_view text) {
    std::string result;
    for (const char letter : text) {
        // <cctype> follows the locale, in which the small form of I need not be i.
        const bool is_kept = static_cast<unsigned char>(letter) >= 0x80 ||
                             (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z');
        if (is_kept || (letter >= 'A' && letter <= 'Z')) {
            result += is_kept ? letter : static_cast<char>(letter - 'A' + 'a');
        }
        // East Asian keyboards give these brackets, which are three bytes each.
        if (static_cast<unsigned char>(letter) >= 0x80 &&
            (result.ends_with("（") || result.ends_with("）") || result.ends_with("［") ||
             result.ends_with("］"))) {
            result.resize(result.size() - 3);
        }
    }
    return result;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators,
                                    bool keep_empty) {
    std::vector<std::string_view> pieces;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        const std::string_view piece = trimmed(text.substr(start, end - start));
        if (keep_empty || !piece.empty()) {
            pieces.push_back(piece);
        }
        start = end + 1;
    }
    return pieces;
}

std::optional<double> to_number(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error == std::errc() && stop != end && (*stop == 'D' || *stop == 'd')) {  // Fortran's
        std::string digits(text);
        digits[stop - text.data()] = 'e';
        return digits.find_first_of("Dd") == std::string::npos ? to_number(digits) : std::nullopt;
    }
    if (error != std::errc() || stop != end || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::optional<std::vector<double>> to_numbers(std::string_view line) {
    std::vector<double> numbers;
    for (const std::string_view word : split(line.substr(0, line.find('#')))) {
        const std::optional<double> number = to_number(word);
        if (!number) {
            return std::nullopt;
        }
        numbers.push_back(*number);
    }
    return numbers;
}

std::string these_rows(std::size_t count) {
    return count == 1 ? "this row" : fmt::format("{} rows, from this one on,", count);
}

std::string first_few(const std::set<std::string>& names) {
    constexpr std::size_t shown = 12;
    return fmt::format(
        "{}{}",
        fmt::join(names.begin(), std::next(names.begin(), std::min(shown, names.size())), ", "),
        names.size() > shown ? ", …" : "");
}

std::string in_words(const std::vector<std::string>& items, std::string_view conjunction) {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (i > 0) {
            text += i + 1 < items.size() ? ", " : fmt::format(" {} ", conjunction);
        }
        text += items[i];
    }
    return text;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::size_t length = std::min(text.size(), longest);
    while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) {
        ++length;  // to the end of a UTF-8 character
    }
    std::string shown(text.substr(0, length));
    std::replace_if(
        shown.begin(), shown.end(),
        [](char letter) { return std::iscntrl(static_cast<unsigned char>(letter)) != 0; }, ' ');
    return '"' + shown + (length < text.size() ? "…\"" : "\"");
}

}  // namespace anisopol::detail
