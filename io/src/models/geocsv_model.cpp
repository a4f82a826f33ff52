// A profile in GeoCSV, in which EarthScope's Earth Model Collaboration gives tomographic models: a
// table whose units and marks for a missing value stand in comments above it. They are given for
// all columns at once (`# field_unit: km|km/s`) or for each variable (`# vs_units: km/s`).

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "models/model_formats.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// Each `# key: value` above the header, by its simplified key.
using GeoKeys = std::map<std::string, std::string>;

GeoKeys geocsv_keys(const TextFile& file, std::size_t header_line) {
    GeoKeys keys;
    for (std::size_t line = 0; line < header_line; ++line) {
        std::string_view text = uncommented(file.lines()[line]);
        text = text.substr(0, text.find_last_not_of(" \t,;\"") + 1);  // A spreadsheet pads it.
        if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
            keys.try_emplace(simplified(text.substr(0, colon)), trimmed(text.substr(colon + 1)));
        }
    }
    return keys;
}

/// What the comments say of one column.
struct GeoField {
    std::string heading;             ///< With its unit.
    std::vector<std::string> marks;  ///< For a missing value.
    bool is_property = false;        ///< Whether it is a speed, the density or the like.
};

GeoField geocsv_field(const GeoKeys& keys, const std::string& name, std::size_t index,
                      char delimiter) {
    std::string variable = simplified(name);
    for (const auto& [key, value] : keys) {
        if (key.ends_with("column") && value == name) {
            variable = key.substr(0, key.size() - std::string_view("column").size());
        }
    }
    const auto own = [&](const char* attribute) {
        const auto found = keys.find(variable + attribute);
        return found == keys.end() ? "" : found->second;
    };
    const auto listed = [&](const char* key) -> std::string {
        const auto found = keys.find(key);
        if (found == keys.end()) {
            return "";
        }
        const auto* own_delimiter = std::ranges::find_if(table_delimiters, [&](char mark) {
            return found->second.find(mark) != std::string::npos;
        });
        const std::vector<std::string> cells =
            split_cells(found->second,
                        own_delimiter == table_delimiters.end() ? delimiter : *own_delimiter, 1000)
                .texts;
        return index < cells.size() ? cells[index] : "";
    };
    GeoField field{name, {"nan", own("missingvalue"), own("fillvalue"), listed("fieldmissing")}};
    const Column* column = match_heading(name, model_columns()).column;
    const std::string unit = own("units").empty() ? listed("fieldunit") : own("units");
    if (column != nullptr && !unit.empty() && name.find_first_of("([") == std::string::npos) {
        field.heading = fmt::format("{} ({})", column->name, unit);
    }
    field.is_property = column != nullptr && (column->dimension == Dimension::speed ||
                                              column->dimension == Dimension::density);
    return field;
}

/// The first line that names two columns of a model, as a title may come before it; or else the
/// first.
std::vector<std::size_t>::const_iterator geocsv_header(const TextFile& file,
                                                       const std::vector<std::size_t>& lines) {
    const auto last = lines.begin() + std::min<std::ptrdiff_t>(std::ssize(lines), 20);
    const auto found = std::find_if(lines.begin(), last, [&](std::size_t line) {
        const std::vector<std::string_view> words =
            split(file.lines()[line].substr(0, 2000), " \t,;|");
        return std::ranges::count_if(words, [](std::string_view word) {
                   return match_heading(word, model_columns()).column != nullptr;
               }) >= 2;
    });
    return found == last ? lines.begin() : found;
}

bool lacks_a_property(std::span<const GeoField> fields, std::span<const std::string> cells) {
    for (std::size_t i = 0; i < std::min(fields.size(), cells.size()); ++i) {
        const auto is_cell = [&](const std::string& mark) {
            const std::optional<double> number = to_number(mark);
            return number ? number == to_number(cells[i])
                          : simplified(mark) == simplified(cells[i]);
        };
        if (fields[i].is_property && std::ranges::any_of(fields[i].marks, is_cell)) {
            return true;
        }
    }
    return false;
}

}  // namespace

std::optional<Model> read_geocsv(const TextFile& file, const ReadOptions& options) {
    const std::vector<std::size_t> lines = written_lines(file);
    const auto is_mark = [](std::string_view line) {
        return is_comment(line) && simplified(line.substr(0, 100)).starts_with("datasetgeocsv");
    };
    const auto mark = std::ranges::find_if(file.lines(), is_mark);
    if (mark == file.lines().end() || lines.empty()) {
        return std::nullopt;
    }
    const auto header = geocsv_header(file, lines);
    const auto cells_on = [&](std::size_t line, char delimiter) {
        return split_cells(file.lines()[line].substr(0, longest_row), delimiter, 1).texts;
    };
    const auto* found = std::ranges::find_if(
        table_delimiters, [&](char one) { return cells_on(*header, one).size() > 1; });
    const char delimiter = found == table_delimiters.end() ? ',' : *found;
    const GeoKeys keys = geocsv_keys(file, *header);
    const std::vector<std::string> names = cells_on(*header, delimiter);
    if (constexpr std::size_t most = 1000; names.size() > most || keys.size() > 10 * most) {
        file.fail(*header, "GeoCSV may have at most 1,000 columns and 10,000 keys");
    }
    std::vector<GeoField> fields;
    std::vector<std::string> headings;
    for (const std::string& name : names) {
        fields.push_back(geocsv_field(keys, name, fields.size(), delimiter));
        headings.push_back(fields.back().heading);
    }
    // The same table with the units in its header, line for line, so that errors name the right
    // one.
    std::vector<std::string_view> plain = file.lines();
    const std::string with_units =
        fmt::to_string(fmt::join(headings, std::string_view(&delimiter, 1)));
    plain[*header] = with_units;
    std::vector<std::size_t> missing;
    for (const std::size_t line : std::span(header + 1, lines.end())) {
        if (lacks_a_property(fields, cells_on(line, delimiter))) {
            missing.push_back(line);
            plain[line] = "";
        }
    }
    if (!missing.empty()) {
        file.warn(missing.front(), fmt::format("skipped {} without a speed or the density",
                                               these_rows(missing.size())));
    }
    const TextFile table(
        file.name(),
        fmt::format("{}{}", fmt::join(plain, "\n"), file.text().ends_with('\n') ? "\n" : ""),
        options.on_note, options.on_warning);
    return read_model_table(table, {}, Stability::required, TableSource::tomography);
}

}  // namespace anisopol::detail
