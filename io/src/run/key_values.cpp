#include <fmt/format.h>
#include <fmt/ranges.h>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "run/setting_keys.hpp"
#include "run/toml_text.hpp"
#include "text/paths.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {

std::string Words::text() const {
    return fmt::to_string(fmt::join(all, ","));
}

double Words::number() const {
    return parse_number(text(), key);
}

int Words::count(int least, int most) const {
    return static_cast<int>(parse_integer(text(), key, least, most));
}

bool Words::is_true() const {
    const std::string word = simplified(text());
    if (word != "true" && word != "false") {
        throw InputError(fmt::format("{} is {}; it must be true or false", key, in_quotes(text())));
    }
    return word == "true";
}

std::filesystem::path Words::path(const std::string& word) const {
    if (word.empty()) {
        throw InputError(fmt::format("{} is empty; it must be a path", key));
    }
    return base.empty() ? std::filesystem::path(word) : path_from(base, word);
}

void read_prior_sigmas(const Words& words, std::optional<double>& general,
                       std::map<Parameter, double>& own, bool* automatic) {
    const std::string text = words.text();
    for (const std::string_view item : split(text, ",", true)) {
        const std::vector<std::string_view> sides = split(item, "=", true);
        if (automatic != nullptr && simplified(item) == "auto") {
            *automatic = true;
        } else if (sides.size() == 2) {
            for (const Parameter parameter : parse_parameters(sides[0])) {
                own[parameter] = parse_number(sides[1], words.key);
            }
        } else if (!general) {
            general = parse_number(item, words.key);
        } else {
            throw InputError(
                fmt::format("{} is {}; give one number, and others by name: 0.03,G=0.05", words.key,
                            in_quotes(text)));
        }
    }
}

std::vector<Tie> read_ties(const Words& words) {
    const std::string text = words.text();
    std::vector<Tie> ties;
    for (const std::string_view item : split(text, ",")) {
        ties.push_back(parse_tie(item));
    }
    return ties;
}

std::string toml_prior_sigmas(std::optional<double> general, const std::map<Parameter, double>& own,
                              bool automatic) {
    std::vector<std::string> items;
    if (automatic) {
        items.push_back(toml_string("auto"));
    }
    if (general) {
        items.push_back(fmt::to_string(*general));
    }
    for (const auto& [parameter, sigma] : own) {
        items.push_back(toml_string(fmt::format("{}={}", name(parameter), sigma)));
    }
    return items.size() == 1 ? items.front() : fmt::format("[{}]", fmt::join(items, ", "));
}

std::string toml_parameters(const std::vector<Parameter>& parameters) {
    return toml_list(parameters, [](Parameter one) { return toml_string(name(one)); });
}

std::string toml_ties(const std::vector<Tie>& ties) {
    return toml_list(ties, [](const Tie& tie) {
        return toml_string(fmt::format("{}={}*{}", name(tie.target), tie.factor, name(tie.source)));
    });
}

}  // namespace anisopol::detail
