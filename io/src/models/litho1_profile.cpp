// A profile of LITHO1.0 (Pasyanos et al. 2014), as access_litho prints it or as a node's file holds
// it. From the bottom up, each line has a depth below sea level, the eight properties of a Mineos
// card, all in SI units, and the name of a boundary, such as CRUST1-TOP.

#include <fmt/format.h>

#include <algorithm>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t litho1_numbers = 9;

/// The layer whose top or bottom a line gives. Empty for any other line.
std::string_view litho1_layer(std::string_view line) {
    line = trimmed(line);
    const std::string_view name = line.substr(line.find_last_of(" \t,") + 1);
    return name.ends_with("-TOP") || name.ends_with("-BOTTOM") ? name.substr(0, name.rfind('-'))
                                                               : std::string_view();
}

}  // namespace

std::optional<Model> read_litho1(const TextFile& file) {
    const std::vector<std::string_view>& text = file.lines();
    std::vector<std::size_t> lines = written_lines(file);
    if (std::ranges::none_of(lines, [&](std::size_t line) {
            return !litho1_layer(text[line]).empty() && count_on(file, line) == litho1_numbers;
        })) {
        return std::nullopt;
    }
    if (const std::vector<std::string_view> words = split(text[lines[0]], " \t=");
        words.size() == 2 && words[0] == "nlayers") {
        if (to_number(words[1]) != static_cast<double>(lines.size() - 1)) {
            file.fail(lines[0], fmt::format("the node declares {} lines but has {}",
                                            in_quotes(words[1]), lines.size() - 1));
        }
        lines.erase(lines.begin());
    } else if (count_on(file, lines[0]) == 0) {
        file.note(lines[0], "ignored this line, taken for a title");
        lines.erase(lines.begin());
    }
    const auto row_on = [&](std::size_t line) {
        return numbers_on(file, line, litho1_numbers, "depth density vp vs qkappa qmu vp2 vs2 eta");
    };
    ModelBuilder builder(file);
    std::vector<std::size_t> absent;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::vector<double> row = row_on(lines[i]);
        const std::string_view layer = litho1_layer(text[lines[i]]);
        if (!layer.empty() && i + 1 < lines.size() && litho1_layer(text[lines[i + 1]]) == layer &&
            row_on(lines[i + 1])[0] == row[0]) {
            absent.insert(absent.end(), {lines[i], lines[i + 1]});
            ++i;
            continue;
        }
        file.at(lines[i], [&] {
            builder.add_knot({row[0] / 1000, material_in_si(std::span(row).subspan(1)), lines[i]});
        });
    }
    if (!absent.empty()) {
        file.note(absent.front(),
                  fmt::format("left out {} of no thickness", these_rows(absent.size())));
    }
    if (trimmed(text[lines.back()]).ends_with("-BOTTOM") &&
        row_on(lines.back())[0] < row_on(lines.front())[0]) {
        file.fail(lines.back(), "the top of this layer is missing; the file may be cut off");
    }
    return std::move(builder).build({{.layers = {}, .earth = Earth::spherical}});
}

}  // namespace anisopol::detail
