#include "tables/number_style.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// As in 35,000 or 2.500.
bool looks_grouped(std::string_view text, std::size_t mark) {
    return mark >= 1 && mark <= 3 && text.size() == mark + 4 && text[0] != '0' &&
           text.find_first_not_of("0123456789.,") == std::string_view::npos;
}

}  // namespace

std::optional<double> NumberStyle::read(std::string_view text, std::size_t line,
                                        bool may_be_thousands) {
    const std::size_t place =
        std::ranges::find_if(text, [](char c) { return c == '.' || c == ','; }) - text.begin();
    if (place == text.size()) {
        return to_number(text);
    }
    const char mark = text[place];
    const std::optional<double> value =
        mark == '.' ? to_number(text) : to_number(std::string(text).replace(place, 1, "."));
    if (!value) {
        return value;
    }
    if (mark_ != 0 && mark != mark_) {
        throw InputError(fmt::format(
            "{} has a '{}' where earlier numbers have a '{}'; use one decimal mark, and none "
            "between thousands",
            in_quotes(text), mark, mark_));
    }
    mark_ = mark;
    is_decimal_ = is_decimal_ || !may_be_thousands || !looks_grouped(text, place);
    if (!is_decimal_ && doubtful_.empty()) {
        doubtful_ = text;
        doubtful_line_ = line;
    }
    return value;
}

void NumberStyle::check(const TextFile& file) const {
    if (!is_decimal_ && !doubtful_.empty()) {
        file.fail(doubtful_line_,
                  fmt::format("the '{}' in {} may be a decimal mark or stand between thousands; "
                              "remove it, or add a fourth decimal",
                              mark_, in_quotes(doubtful_)));
    }
}

}  // namespace anisopol::detail
