#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "anisopol/io/parse.hpp"
#include "cells.hpp"
#include "model_builder.hpp"
#include "model_formats.hpp"
#include "rock_cells.hpp"
#include "table.hpp"
#include "words.hpp"

namespace anisopol::detail {
namespace {

using Row = Table::Row;

std::vector<Column> model_columns() {
    std::vector<Column> columns{{"thickness", Dimension::length, "h thick thk dz layerthickness"},
                                {"depth", Dimension::length, "z"},
                                {"qkappa", Dimension::ratio, "qk qκ"},
                                {"qmu", Dimension::ratio, "qm qshear qμ"},
                                {"qp", Dimension::ratio, "qalpha"},
                                {"qs", Dimension::ratio, "qbeta"}};
    columns.insert(columns.end(), rock_columns().begin(), rock_columns().end());
    return columns;
}

RockCells cells_of(const Row& row) {
    return {[&](std::string_view column) { return row.optional(column); },
            [&](std::string_view column) { return row.text(column); }};
}

struct Directive {
    std::string key, value;
};

/// Of a comment of the form `# key: value`. The value is one word.
std::optional<Directive> directive_in(std::string_view line) {
    const std::size_t mark = line.find_first_of(":=");
    if (!is_comment(line) || mark == std::string_view::npos) {
        return std::nullopt;
    }
    std::string value(trimmed(line.substr(mark + 1)));
    value.erase(std::min(value.find_first_of(" \t#"), value.size()));
    value.erase(value.find_last_not_of(",;\"") + 1);
    std::ranges::replace(value, ',', '.');
    const std::size_t start = line.find_first_not_of("\"# \t");
    return value.empty() ? std::nullopt
                         : std::optional(Directive{
                               std::string(trimmed(line.substr(start, mark - start))), value});
}

/// False if the key is none of ours.
bool apply_directive(const Directive& directive, Model& model) {
    const std::string key = simplified(directive.key);
    const std::string& value = directive.value;
    const auto positive = [&](std::string_view what) {
        const double number = parse_number(value, what);
        if (number <= 0) {
            throw InputError(fmt::format("{} is {}; it must be positive", what, value));
        }
        return number;
    };
    if (key == "earth") {
        model.earth = parse_earth(value);
    } else if (key == "referenceperiod") {
        model.reference_period = positive("reference_period");
    } else if (key == "radius") {
        model.radius = positive("radius");
    } else if (key == "coredepth") {
        model.core_depth = positive("core_depth");
    } else {
        return false;
    }
    return true;
}

/// What the comments say of the model as a whole.
Model surroundings(const TextFile& file) {
    Model model;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        const std::optional<Directive> directive = directive_in(file.lines()[line]);
        if (!directive || file.at(line, [&] { return apply_directive(*directive, model); })) {
            continue;
        }
        // Any other comment is the user's own, unless it looks like one of these, mistyped.
        constexpr std::array<std::string_view, 4> known{"earth", "reference_period", "radius",
                                                        "core_depth"};
        const bool is_shape = simplified(directive->value) == "spherical";
        const std::string hint = suggestion(is_shape ? "earth" : directive->key, known);
        if (!hint.empty() && (is_shape || to_number(directive->value))) {
            file.warn(line,
                      fmt::format("took {} for a mere comment{}", in_quotes(directive->key), hint));
        }
    }
    return model;
}

}  // namespace

Model read_model_table(const TextFile& file, std::span<const std::string> header,
                       Stability stability) {
    static const std::vector<Column> columns = model_columns();
    const Table table(file, {columns, header, "--columns (for a run, --model-columns)", true,
                             "thickness,vp,vs,density"});
    const bool has_knots = table.require({"thickness", "depth"}) == "depth";
    table.require({"density"});
    ModelBuilder builder(file, stability);
    bool has_warned = false;
    table.for_each_row([&](const Row& row) {
        Rock rock = rock_in(cells_of(row), stability);
        for (const char* column : {"epsilon", "delta", "delta_tilde", "gamma"}) {
            if (std::abs(row.optional(column).value_or(0)) >= 1 &&
                !std::exchange(has_warned, true)) {
                file.warn(row.line(),
                          fmt::format("{0} is {1}, which few rocks reach; if it is in per cent, "
                                      "write the header as \"{0} (%)\"",
                                      column, row.number(column)));
            }
        }
        const auto q = [&](std::string_view column) {
            return simplified(row.text(column)) == "inf" ? 0 : row.optional(column).value_or(0);
        };
        if (q("qp") == 0 && q("qs") == 0) {
            set_q(rock, q("qkappa"), q("qmu"));
        } else if (q("qkappa") == 0 && q("qmu") == 0) {
            builder.set_wave_q(rock, q("qp"), q("qs"), row.line());
        } else {
            throw InputError("a row takes qkappa,qmu or qp,qs, but not both");
        }
        if (has_knots) {
            builder.add_knot({row.number("depth"), rock, row.line()});
        } else {
            const bool is_endless = simplified(row.text("thickness")).starts_with("inf");
            builder.add_layer(is_endless ? 0 : row.optional("thickness").value_or(0), rock,
                              row.line());
        }
    });
    return builder.build(surroundings(file));
}

}  // namespace anisopol::detail
