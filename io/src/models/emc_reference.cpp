// The reference models of EarthScope's Earth Model Collaboration (EMC), in their plain CSV form. It
// has no header, so a layout is accepted only if the numbers of a whole Earth bear it out.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

using EmcRow = std::vector<double>;

/// Empty unless every cell is a number.
EmcRow emc_row(std::string_view line) {
    for (const char delimiter : table_delimiters) {
        std::vector<std::string> cells = split_cells(line, delimiter, 1).texts;
        std::erase(cells, "");
        EmcRow row;
        for (std::string& cell : cells) {
            std::ranges::replace(cell, ',', '.');
            if (const std::optional<double> number = to_number(cell)) {
                row.push_back(*number);
            }
        }
        if (row.size() > 1 && row.size() == cells.size()) {
            return row;
        }
    }
    return {};
}

/// Whether these are the density, vp and vs at the Earth's centre, in units of `unit`. They differ
/// enough for no other order to pass.
bool is_earths_centre(double density, double vp, double vs, double unit = 1) {
    return std::abs(density / unit - 13) < 0.7 && std::abs(vp / unit - 11.25) < 0.7 &&
           std::abs(vs / unit - 3.6) < 0.7;
}

/// EMC's ak135-f calls a column Qκ that holds Qp: ¾ (vp/vs)² Qμ, as with a lossless bulk modulus.
bool holds_qp(std::span<const EmcRow> rows) {
    const auto fitting = std::ranges::count_if(rows, [](const EmcRow& row) {
        return std::abs(0.75 * std::pow(row[2] / row[3], 2) * row[5] / row[4] - 1) < 0.05;
    });
    const auto solid = std::ranges::count_if(rows, [](const EmcRow& row) { return row[3] > 0; });
    return 2 * fitting > solid;
}

/// Empty if the rows are in none of the layouts.
std::string_view emc_columns(std::span<const EmcRow> rows) {
    for (const EmcRow& end : {rows.front(), rows.back()}) {
        // PREM_1s
        if (end.size() == 10 && end[0] == 0 && std::abs(end[1] - 6371) < 10 &&
            is_earths_centre(end[2], end[3], end[5]) && is_earths_centre(end[2], end[4], end[6])) {
            return "radius,depth,density,vpv,vph,vsv,vsh,eta,qmu,qkappa";
        }
        // PREM500 and STW105, which are the knots of Mineos cards
        if (end.size() == 9 && end[0] == 0 && is_earths_centre(end[1], end[2], end[3], 1000) &&
            is_earths_centre(end[1], end[6], end[7], 1000)) {
            return "radius (m),density (kg/m3),vpv (m/s),vsv (m/s),qkappa,qmu,vph (m/s),vsh "
                   "(m/s),eta";
        }
        // AK135F_AVG
        if (end.size() == 6 && std::abs(end[0] - 6371) < 10 &&
            is_earths_centre(end[1], end[2], end[3])) {
            return holds_qp(rows) ? "depth,density,vp,vs,qp,qs" : "depth,density,vp,vs,qkappa,qmu";
        }
    }
    return {};
}

}  // namespace

std::optional<Model> read_emc_reference(const TextFile& file) {
    std::vector<EmcRow> rows;
    std::size_t first = 0;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        const std::string_view text = file.lines()[line].substr(0, longest_row);
        EmcRow row = is_comment(text) ? EmcRow{} : emc_row(text);
        if (row.empty() && rows.empty() && simplified(text).find("vs") != std::string::npos) {
            return std::nullopt;  // It has a header.
        }
        if (!row.empty() && (rows.empty() || row.size() == rows[0].size())) {
            first = rows.empty() ? line : first;
            rows.push_back(std::move(row));
        }
        if (rows.size() > most_model_rows) {
            return std::nullopt;
        }
    }
    const std::string_view columns = rows.size() < 2 ? "" : emc_columns(rows);
    if (columns.empty()) {
        return std::nullopt;
    }
    file.note(first, fmt::format("took the table for an EMC reference model, with the columns {}",
                                 columns));
    const std::vector<std::string_view> names = split(columns, ",");
    return read_model_table(file, std::vector<std::string>(names.begin(), names.end()),
                            Stability::required);
}

}  // namespace anisopol::detail
