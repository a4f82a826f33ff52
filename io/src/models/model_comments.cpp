#include "models/model_comments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "anisopol/io/parse.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::array<std::string_view, 4> directive_keys{"earth", "reference_period", "radius",
                                                         "core_depth"};

/// `key: value unit`
struct Directive {
    std::string key, value, unit;

    [[nodiscard]] bool is(std::string_view name) const {
        return simplified(key) == simplified(name);
    }
    [[nodiscard]] bool is_known() const {
        return std::ranges::any_of(directive_keys, [&](std::string_view name) { return is(name); });
    }
    [[nodiscard]] bool is_shape() const {
        return simplified(value) == "spherical" || simplified(value) == "flat";
    }
};

/// The parts of a comment. A comma between digits is a decimal one, and parts nothing.
std::vector<std::string> clauses_of(std::string_view comment) {
    std::string text(comment.substr(0, 1000));
    for (std::size_t i = 1; i + 1 < text.size(); ++i) {
        const auto is_digit = [&](std::size_t at) { return text[at] >= '0' && text[at] <= '9'; };
        text[i] = text[i] == ',' && is_digit(i - 1) && is_digit(i + 1) ? '.' : text[i];
    }
    const std::vector<std::string_view> parts = split(text, ",;()#\"");
    return {parts.begin(), parts.end()};
}

std::optional<Directive> directive_in(std::string_view clause) {
    const std::size_t mark = clause.find_first_of(":=");
    if (mark != std::string_view::npos) {
        std::vector<std::string_view> words = split(clause.substr(mark + 1));
        words.resize(2);
        return Directive{std::string(trimmed(clause.substr(0, mark))), std::string(words[0]),
                         simplified(words[1])};
    }
    // Without a colon, only the plainest form is not prose.
    const std::vector<std::string_view> words = split(clause);
    if (words.size() != 2) {
        return std::nullopt;
    }
    const Directive bare{std::string(words[0]), std::string(words[1]), ""};
    return bare.is_known() &&
                   (bare.is("earth") ? bare.is_shape() : to_number(bare.value).has_value())
               ? std::optional(bare)
               : std::nullopt;
}

void apply_directive(const Directive& directive, Model& model) {
    if (directive.is("earth")) {
        model.earth = parse_earth(directive.value);
        return;
    }
    const double number = parse_number(directive.value, directive.key);
    if (number <= 0) {
        throw InputError(fmt::format("{} is {}; it must be positive", directive.key, number));
    }
    if (directive.is("reference_period")) {
        model.reference_period = directive.unit == "hz" ? 1 / number : number;
        return;
    }
    const double length = directive.unit == "m" ? number / 1000 : number;
    if (length > 1e5) {
        throw InputError(fmt::format("{} is {} km; if it is in metres, write m after it",
                                     directive.key, directive.value));
    }
    if (directive.is("radius")) {
        model.radius = length;
    } else {
        model.core_depth = length;
    }
}

/// Any other comment is the user's own, unless it looks like a directive that is mistyped.
void warn_of_comment(const TextFile& file, std::size_t line, const Directive& comment) {
    const bool is_sphere = simplified(comment.value) == "spherical";
    const std::string hint = suggestion(is_sphere ? "earth" : comment.key, directive_keys);
    if (!hint.empty() && (is_sphere || to_number(comment.value))) {
        file.warn(line, fmt::format("took {} for a mere comment{}", in_quotes(comment.key), hint));
    }
}

}  // namespace

Surroundings model_in_comments(const TextFile& file) {
    Model model;
    std::map<std::string, std::pair<std::size_t, std::string>> given;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        if (!is_comment(file.lines()[line])) {
            continue;
        }
        for (const std::string& clause : clauses_of(uncommented(file.lines()[line]))) {
            const std::optional<Directive> directive = directive_in(clause);
            if (!directive || directive->value.empty()) {
                break;
            }
            if (!directive->is_known()) {
                warn_of_comment(file, line, *directive);
                break;
            }
            file.at(line, [&] { apply_directive(*directive, model); });
            const auto& [first, value] =
                given.try_emplace(simplified(directive->key), line, directive->value).first->second;
            if (value != directive->value) {
                file.fail(line, fmt::format("line {} gives another {}; keep one", first + 1,
                                            directive->key));
            }
        }
    }
    const auto radius = given.find("radius");
    if (radius == given.end()) {
        return {model, given.contains("earth"), RadiusRule::earth};
    }
    return {model, given.contains("earth"), RadiusRule::stated, radius->second.first};
}

}  // namespace anisopol::detail
