// An external model of AxiSEM (.bm): lines of keywords, and the knots of a sphere in either order.

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

struct AxisemKeyword {
    std::size_t line;
    std::vector<std::string> values;  ///< Simplified.
};
using AxisemKeywords = std::map<std::string, AxisemKeyword>;

bool is_axisem_keyword(std::string_view plain) {
    return plain == "name" || plain == "anelastic" || plain == "anisotropic" || plain == "units" ||
           plain == "columns" || plain == "overrideradiuscheck";
}

const AxisemKeyword& axisem_keyword(const TextFile& file, const AxisemKeywords& keywords,
                                    std::string_view name) {
    const auto found = keywords.find(simplified(name));
    if (found == keywords.end() || found->second.values.empty()) {
        file.fail(found == keywords.end() ? keywords.at("columns").line : found->second.line,
                  fmt::format("an AxiSEM model needs a line {} with its value", name));
    }
    return found->second;
}

/// Fortran's T, F, true, false, .true. or .false.
bool axisem_switch(const TextFile& file, const AxisemKeywords& keywords, std::string_view name) {
    const auto& [line, values] = axisem_keyword(file, keywords, name);
    if (!values[0].starts_with('t') && !values[0].starts_with('f')) {
        file.fail(line, fmt::format("{} is {}; it must be T or F", name, in_quotes(values[0])));
    }
    return values[0].starts_with('t');
}

/// Where the length is in a row, and then each number of `material_in_si`. Nothing for a Q that is
/// not used.
std::vector<std::optional<std::size_t>> axisem_places(const TextFile& file,
                                                      const AxisemKeywords& keywords) {
    const AxisemKeyword& columns = axisem_keyword(file, keywords, "COLUMNS");
    const bool has_q = axisem_switch(file, keywords, "ANELASTIC");
    std::vector<std::string_view> wanted{
        "radius depth", "rho", "vpv vp", "vsv vs", has_q ? "qka" : "", has_q ? "qmu" : ""};
    if (axisem_switch(file, keywords, "ANISOTROPIC")) {
        wanted.insert(wanted.end(), {"vph", "vsh", "eta"});
    }
    std::vector<std::optional<std::size_t>> places;
    for (const std::string_view names : wanted) {
        const auto is_it = [&](const std::string& column) {
            return std::ranges::count(split(names), column) > 0;
        };
        if (names.empty()) {
            places.emplace_back();
        } else if (std::ranges::count_if(columns.values, is_it) == 1) {
            places.emplace_back(std::ranges::find_if(columns.values, is_it) -
                                columns.values.begin());
        } else {
            file.fail(columns.line, fmt::format("COLUMNS must name {} once", split(names)[0]));
        }
    }
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < columns.values.size(); ++i) {
        if (std::ranges::count(places, std::optional(i)) == 0) {
            unused.push_back(in_quotes(columns.values[i]));
        }
    }
    if (!unused.empty()) {
        file.note(columns.line, fmt::format("ignored {}, which AxiSEM does not use under these "
                                            "keywords",
                                            in_words(unused)));
    }
    return places;
}

Model axisem_model(const TextFile& file, const AxisemKeywords& keywords,
                   std::span<const std::size_t> rows) {
    const std::vector<std::string>& columns = axisem_keyword(file, keywords, "COLUMNS").values;
    const AxisemKeyword& units = axisem_keyword(file, keywords, "UNITS");
    if (units.values[0] != "m" && units.values[0] != "km") {
        file.fail(units.line, "UNITS must be m or km");
    }
    const std::vector<std::optional<std::size_t>> places = axisem_places(file, keywords);
    const bool has_depths = std::ranges::count(columns, "depth") > 0;
    ModelBuilder builder(file);
    for (const std::size_t line : rows) {
        const std::vector<double> given =
            numbers_on(file, line, columns.size(), "one for each of the COLUMNS");
        std::vector<double> row;
        row.reserve(places.size());
        for (const std::optional<std::size_t>& place : places) {
            row.push_back(place ? given[*place] : 0);
        }
        // With UNITS km, some files keep speeds and density in SI units. No rock is in both ranges.
        if (units.values[0] == "km") {
            const double to_si = row[2] < 30 ? 1000 : 1;
            row[0] *= 1000;
            row[1] *= row[1] < 30 ? 1000 : 1;
            for (const std::size_t speed : {2, 3, 6, 7}) {
                if (speed < row.size()) {
                    row[speed] *= to_si;
                }
            }
        }
        file.at(line, [&] {
            const MaterialInput input = material_in_si(std::span(row).subspan(1));
            has_depths ? builder.add_knot({row[0] / 1000, input, line})
                       : builder.add_knot_at_radius(row[0] / 1000, input, line);
        });
    }
    return std::move(builder).build(
        {{.layers = {}, .earth = Earth::spherical}, true, RadiusRule::deepest_row});
}

}  // namespace

std::optional<Model> read_axisem(const TextFile& file) {
    AxisemKeywords keywords;
    std::vector<std::size_t> rows;
    std::optional<std::size_t> repeated;
    for (const std::size_t line : written_lines(file)) {
        const std::string_view text = file.lines()[line];
        const std::vector<std::string_view> words = split(text.substr(0, text.find('#')), " \t,");
        if (words.empty() || !is_axisem_keyword(simplified(words[0]))) {
            rows.push_back(line);
            continue;
        }
        AxisemKeyword keyword{line, {}};
        std::transform(words.begin() + 1, words.end(), std::back_inserter(keyword.values),
                       simplified);
        if (!keywords.try_emplace(simplified(words[0]), std::move(keyword)).second) {
            repeated = repeated.value_or(line);
        }
    }
    if (!keywords.contains("columns") ||
        !(keywords.contains("anelastic") || keywords.contains("anisotropic"))) {
        return std::nullopt;
    }
    if (repeated) {
        file.fail(*repeated, "this keyword is given twice; keep one");
    }
    if (constexpr std::size_t most = 100; keywords.at("columns").values.size() > most) {
        file.fail(keywords.at("columns").line, fmt::format("COLUMNS may name at most {}", most));
    }
    return axisem_model(file, keywords, rows);
}

}  // namespace anisopol::detail
