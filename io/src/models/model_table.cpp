#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/material_columns.hpp"
#include "models/model_builder.hpp"
#include "models/model_comments.hpp"
#include "models/model_formats.hpp"
#include "tables/table.hpp"
#include "text/strings.hpp"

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

MaterialCells cells_of(const Row& row) {
    return {[&](std::string_view column) { return row.optional(column); },
            [&](std::string_view column) { return row.text(column); }};
}

/// Other programs' names for what would change the result. They mean different things in each.
void warn_of_columns(const TextFile& file, const Table& table) {
    for (const std::string& name : table.layout().header) {
        const std::string plain = simplified(name.substr(0, name.find_first_of("([")));
        const bool is_axis =
            plain == "strike" || plain == "dip" || plain == "azimuth" || plain == "tilt";
        if (is_axis || plain == "q") {
            file.warn(table.header_line(),
                      fmt::format(
                          "{} is not used; {}", in_quotes(name),
                          is_axis ? "an axis is given by trend, and by plunge below the horizontal"
                                  : "name it qmu or qs"));
        }
    }
}

bool is_endless(std::string_view thickness) {
    const std::string plain = simplified(thickness);
    return plain.starts_with("inf") || plain == "∞" || plain == "halfspace";
}

}  // namespace

Model read_model_table(const TextFile& file, std::span<const std::string> header,
                       Stability stability) {
    static const std::vector<Column> columns = model_columns();
    const Table table(file, {columns, header, "`columns` (for a run, `model_columns`)",
                             "thickness,vp,vs,density", true});
    const bool has_knots = table.require({"thickness", "depth"}) == "depth";
    table.require({"density"});
    warn_of_columns(file, table);
    ModelBuilder builder(file, stability);
    std::vector<double> depths;
    bool has_warned = false;
    table.for_each_row([&](const Row& row) {
        MaterialInput input = material_in_cells(cells_of(row), stability);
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
            set_q(input, q("qkappa"), q("qmu"));
        } else if (q("qkappa") == 0 && q("qmu") == 0) {
            builder.set_wave_q(input, q("qp"), q("qs"), row.line());
        } else {
            throw InputError("a row takes qkappa,qmu or qp,qs, but not both");
        }
        if (has_knots) {
            builder.add_knot({depths.emplace_back(row.number("depth")), input, row.line()});
        } else {
            builder.add_layer(
                is_endless(row.text("thickness")) ? 0 : row.optional("thickness").value_or(0),
                input, row.line());
        }
    });
    if (has_knots && depths.size() > 1 && std::ranges::adjacent_find(depths) == depths.end()) {
        file.note(table.header_line(),
                  "no depth is repeated, so the model has gradients and no discontinuity; for "
                  "uniform layers give thickness");
    }
    return builder.build(model_in_comments(file));
}

}  // namespace anisopol::detail
