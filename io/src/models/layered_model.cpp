#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/layers.hpp"
#include "anisopol/io/parse.hpp"
#include "models/material_columns.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Throws InputError for an unknown column, or one of the wrong length.
std::size_t count_layer_rows(const LayerColumns& columns) {
    static const std::vector<std::string_view> known = [] {
        std::vector<std::string_view> names{"thickness", "qkappa", "qmu", "qp", "qs"};
        for (const Column& column : rock_columns()) {
            names.emplace_back(column.name);
        }
        return names;
    }();
    std::size_t rows = 0;
    for (const auto& [name, numbers] : columns) {
        if (std::ranges::count(known, name) == 0) {
            throw InputError(
                fmt::format("a model has no column \"{}\"{}", name, suggestion(name, known)));
        }
        rows = std::max(rows, numbers.size());
    }
    for (const auto& [name, numbers] : columns) {
        const std::size_t size = numbers.size();
        if (name == "thickness" ? size + 1 < rows : size != rows && size != 1) {
            throw InputError(
                fmt::format("{} has {} values, but there are {} layers", name, size, rows));
        }
    }
    return rows;
}

class LayerRow {
public:
    LayerRow(const LayerColumns& columns, std::size_t row) : columns_(columns), row_(row) {}

    [[nodiscard]] std::optional<double> number(std::string_view name) const {
        const auto column = columns_.find(name);
        const double value = column == columns_.end() || column->second.empty()
                                 ? NAN
                                 : column->second[std::min(row_, column->second.size() - 1)];
        if (std::isinf(value) && !name.starts_with('q')) {
            throw InputError(fmt::format("{} is {}; it must be finite", name, value));
        }
        return std::isnan(value) ? std::nullopt : std::optional(value);
    }

    [[nodiscard]] MaterialInput material() const {
        std::string shown;
        const auto text = [&](std::string_view name) -> std::string_view {
            const std::optional<double> value = number(name);
            return shown = value ? fmt::to_string(*value) : "";
        };
        MaterialInput input = material_in_cells(
            {[this](std::string_view name) { return number(name); }, text}, Stability::required);
        const auto q = [&](std::string_view name) { return number(name).value_or(0); };
        if (q("qp") == 0 && q("qs") == 0) {
            set_q(input, q("qkappa"), q("qmu"));
        } else if (q("qkappa") != 0 || (q("qmu") != 0 && q("qs") != 0)) {
            throw InputError("a row takes qkappa,qmu or qp,qs, but not both");
        } else if (!input.is_fluid()) {
            // A Qp that is higher than Qs allows leaves the bulk modulus lossless.
            static_cast<void>(set_wave_q(input, q("qp"), q("qs") + q("qmu")));
        }
        return input;
    }

private:
    const LayerColumns& columns_;
    std::size_t row_;
};

void add_layer_row(Model& model, const LayerRow& row, bool is_last) {
    const MaterialInput input = row.material();
    const Material& material = input.material;
    const double thickness = is_last ? 0 : row.number("thickness").value_or(0);
    if (!is_last && !(thickness > 0 && thickness < model.radius)) {
        throw InputError(fmt::format(
            "thickness is {:g}; it must be a positive number of km in every row but the last",
            thickness));
    }
    if (!input.is_fluid()) {
        model.layers.push_back({thickness, {material}});
    } else if (model.layers.empty() && !model.ocean && !is_last) {
        model.ocean = {thickness, std::sqrt(material.stiffness(0, 0) / material.density),
                       material.density};
    } else {
        throw InputError("vs is 0, but only the top row may be water, and a solid must lie below");
    }
}

}  // namespace

Model layered_model(const LayerColumns& columns) {
    const std::size_t rows = count_layer_rows(columns);
    Model model;
    for (std::size_t row = 0; row < rows; ++row) {
        try {
            add_layer_row(model, {columns, row}, row + 1 == rows);
        } catch (const InputError& error) {
            throw InputError(fmt::format("row {} of the model: {}", row, error.what()));
        }
    }
    validate(model);
    return model;
}

}  // namespace anisopol
