#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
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

/// Reads comments of the form `# key: value`.
Model surroundings(const TextFile& file) {
    Model model;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        const std::vector<std::string_view> parts = split(file.lines()[line], ":=");
        if (parts.size() != 2 || !(parts[0].starts_with('#') || parts[0].starts_with("\"#"))) {
            continue;
        }
        const std::string key = simplified(parts[0]);
        std::string value(parts[1].substr(0, parts[1].find_last_not_of(",;\"\t ") + 1));
        value = value.substr(0, value.find_first_of(" \t#"));
        std::replace(value.begin(), value.end(), ',', '.');
        file.at(line, [&] {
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
            }
        });
    }
    return model;
}

}  // namespace

Model read_model_table(const TextFile& file, std::span<const std::string> header,
                       Stability stability) {
    static const std::vector<Column> columns = model_columns();
    const Table table(file, {columns, header, "--columns (for a run, --model-columns)", true});
    const bool has_knots = table.require({"thickness", "depth"}) == "depth";
    table.require({"density"});
    ModelBuilder builder(file, stability);
    table.for_each_row([&](const Row& row) {
        Rock rock = rock_in(cells_of(row), stability);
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
