#include "anisopol/io/media.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "models/material_columns.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

using Assignments = std::map<std::string_view, std::string_view>;

/// The text of each value in `a=1,b=2`, under whichever of `names` its key, once respelled, is.
template <class Respell>
Assignments assignments_in(std::string_view text, const std::vector<std::string_view>& names,
                           const Respell& respelled) {
    Assignments values;
    for (const std::string_view item : detail::split(text, ",")) {
        const std::vector<std::string_view> sides = detail::split(item, "=");
        if (sides.size() != 2) {
            throw InputError(fmt::format("{} must be a name and a number, like vs=4.5",
                                         detail::in_quotes(item)));
        }
        const std::string_view key = names[parse_choice(respelled(sides[0]), names, "name")];
        if (!values.emplace(key, sides[1]).second) {
            throw InputError(fmt::format("{} is given twice", key));
        }
    }
    return values;
}

detail::MaterialCells assigned_cells(const Assignments& values) {
    const auto text = [&](std::string_view key) {
        return values.contains(key) ? values.at(key) : std::string_view();
    };
    return {[text](std::string_view key) {
                return text(key).empty() ? std::nullopt
                                         : std::optional(parse_number(text(key), key));
            },
            text};
}

/// The column that a key names, by any of its aliases; otherwise the key itself.
std::string column_for(std::string_view key) {
    for (const std::string& heading : {std::string(key), fmt::format("love_{}", key)}) {
        const auto [column, factor] = detail::match_heading(heading, detail::rock_columns());
        if (column != nullptr && factor == 1) {
            return column->name;
        }
    }
    return std::string(key);
}

}  // namespace

Material parse_medium(std::string_view text, Stability stability) {
    std::vector<std::string_view> names;
    for (const detail::Column& column : detail::rock_columns()) {
        names.emplace_back(column.name);
    }
    const Assignments values = assignments_in(text, names, column_for);
    const detail::MaterialInput input =
        detail::material_in_cells(assigned_cells(values), stability);
    if (input.is_fluid()) {
        throw InputError("the medium has no rigidity; it must be a solid");
    }
    return input.material;
}

ParameterValues parse_parameter_values(std::string_view text) {
    std::vector<std::string_view> names(parameter_names().begin(), parameter_names().end());
    names.insert(names.end(), {"gamma", "epsilon", "delta_tilde", "trend", "plunge"});
    const Assignments values =
        assignments_in(text, names, [](std::string_view key) { return key; });
    const detail::MaterialCells cells = assigned_cells(values);
    const auto number = [&](std::string_view key) { return cells.optional(key).value_or(0); };
    ParameterValues parameters{
        .strength = {number("gamma"), number("epsilon"), number("delta_tilde")},
        .axis = detail::axis_in(cells)};
    std::transform(parameter_names().begin(), parameter_names().end(), parameters.parts.begin(),
                   number);
    return parameters;
}

}  // namespace anisopol
