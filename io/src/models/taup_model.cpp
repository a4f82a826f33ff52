// TauP's .nd and .tvel files: knots of a sphere, with speeds that change linearly between them. The
// last depth is the planet's radius. TTBox adds keywords, such as `!radius`, to the .nd format.

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// Each line without its comments, which `#` and `//` start and `/*` and `*/` enclose.
std::vector<std::string> taup_lines(const TextFile& file) {
    std::vector<std::string> lines;
    bool is_enclosed = false;
    for (std::string_view rest : file.lines()) {
        std::string& line = lines.emplace_back();
        while (!rest.empty() && (is_enclosed || !(rest[0] == '#' || rest.starts_with("//")))) {
            const bool is_mark = rest.starts_with(is_enclosed ? "*/" : "/*");
            line += is_enclosed || is_mark ? ' ' : rest[0];
            is_enclosed = is_enclosed != is_mark;
            rest.remove_prefix(is_mark ? 2 : 1);
        }
    }
    return lines;
}

bool is_named_discontinuity(std::string_view line) {
    constexpr std::array names{"mantle",    "moho",  "outercore", "cmb",
                               "innercore", "icocb", "iocb",      "icb"};
    return std::find(names.begin(), names.end(), simplified(line)) != names.end();
}

/// Two titles, and then four numbers at depth 0, with no header above them.
bool is_tvel(const TextFile& file) {
    const std::vector<std::string_view>& lines = file.lines();
    const std::vector<std::size_t> rows = written_lines(file, 2);
    const auto may_be_header = [](std::string_view line) {
        const std::vector<std::string_view> words = split(line.substr(0, 2000), " \t,;|");
        const auto is_column = [](std::string_view word) {
            return match_heading(word, model_columns()).column != nullptr;
        };
        return std::ranges::count_if(words, is_column) >= 3 ||
               (words.size() >= 4 && simplified(line).find("vs") != std::string::npos);
    };
    if (rows.size() < 2 || to_numbers(lines[0]) || to_numbers(lines[1]) ||
        std::ranges::any_of(std::span(lines).first(rows[0]), may_be_header)) {
        return false;
    }
    const auto first = to_numbers(file.lines()[rows[0]]).value_or(std::vector<double>{});
    return first.size() == 4 && first[0] == 0;
}

}  // namespace

std::optional<Model> read_taup(const TextFile& file) {
    const std::vector<std::string> lines = taup_lines(file);
    const bool has_titles = is_tvel(file);
    if (!has_titles && std::ranges::none_of(lines, is_named_discontinuity) &&
        !(file.name().ends_with(".nd") && std::ranges::all_of(lines, [](const std::string& line) {
              return to_numbers(line).has_value();
          }))) {
        return std::nullopt;
    }
    ModelBuilder builder(file);
    Surroundings given{{.layers = {}, .earth = Earth::spherical}, true, RadiusRule::deepest_row};
    for (std::size_t line = has_titles ? 2 : 0; line < lines.size(); ++line) {
        const std::vector<std::string_view> words = split(lines[line]);
        if (words.size() >= 2 && words[0] == "!radius") {
            given.model.radius = file.at(line, [&] { return parse_number(words[1], "radius"); });
            given.radius = RadiusRule::stated;
        }
        const auto is_number = [](std::string_view word) { return to_number(word).has_value(); };
        if (words.empty() || words[0].starts_with('!') ||
            (words.size() <= 3 && std::ranges::none_of(words, is_number) &&
             words[0].find_first_of("0123456789") != 0)) {
            continue;
        }
        const auto row = to_numbers(lines[line]).value_or(std::vector<double>{});
        if (row.size() < 4 || row.size() == 5) {
            file.fail(line, "expected 4 numbers, depth vp vs density, or 6 with qp and qs");
        }
        file.at(line, [&] {
            MaterialInput input = material_from(row[1], row[2], row[3]);
            if (row.size() >= 6) {  // TTBox writes -1 for a Q that it does not know.
                const auto known = [](double q) { return q == -1 ? 0 : q; };
                builder.set_wave_q(input, known(row[4]), known(row[5]), line);
            }
            builder.add_knot({row[0], input, line});
        });
    }
    return std::move(builder).build(given);
}

}  // namespace anisopol::detail
