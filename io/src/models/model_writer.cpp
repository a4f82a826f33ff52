#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/knots.hpp"
#include "anisopol/io/tables.hpp"
#include "models/material_input.hpp"
#include "models/model_shape.hpp"

namespace anisopol {
namespace {

using detail::MaterialInput;

struct WrittenRow {
    double length;  ///< Thickness or depth.
    MaterialInput input;
};

/// As it will be read back.
MaterialInput input_of(const Material& material) {
    const IsotropicModuli moduli = voigt_average(material.stiffness);
    const double vp = std::sqrt((moduli.bulk + 4 * moduli.shear / 3) / material.density);
    const double vs = std::sqrt(moduli.shear / material.density);
    if (isotropic(vp, vs, material.density).isApprox(material.stiffness, 1e-13)) {
        return {material, HexagonalSpeeds{vp, vp, vs, vs, 1}};
    }
    return {material};
}

bool is_near(const Material& a, const Material& b, double tolerance) {
    return std::abs(a.density - b.density) <= tolerance * a.density &&
           (a.stiffness - b.stiffness).cwiseAbs().maxCoeff() <= tolerance * a.stiffness(3, 3) &&
           std::abs(a.inverse_q_mu - b.inverse_q_mu) <= tolerance &&
           std::abs(a.inverse_q_kappa - b.inverse_q_kappa) <= tolerance;
}

/// How many equal parts let straight lines follow the layer's cubic.
int parts_for(const Layer& layer) {
    const auto follows = [&](int parts) {
        for (int part = 0; part < parts; ++part) {
            const auto at = [&](double fraction) {
                return material_in(layer, (part + fraction) / parts);
            };
            const MaterialInput upper = input_of(at(0)), lower = input_of(at(1));
            const Layer straight = layers_between(std::array{
                Knot{0, upper.material, upper.speeds}, Knot{1, lower.material, lower.speeds}})[0];
            for (const double fraction : {0.25, 0.5, 0.75}) {
                if (!is_near(at(fraction), material_in(straight, fraction), 1e-5)) {
                    return false;
                }
            }
        }
        return true;
    };
    int parts = 1;
    while (parts < 256 && !follows(parts)) {
        parts += (parts + 1) / 2;
    }
    return parts;
}

std::vector<WrittenRow> rows_of(const Model& model, bool has_knots) {
    std::vector<WrittenRow> rows;
    double depth = 0;
    if (model.ocean) {
        const MaterialInput water =
            detail::material_from(model.ocean->speed, 0, model.ocean->density);
        rows.assign(has_knots ? 2 : 1, {0, water});
        depth = rows.back().length = model.ocean->thickness;
    }
    for (const Layer& layer : model.layers) {
        const bool is_half_space = &layer == &model.layers.back();
        const Material& top = layer.nodes.front();
        if (!has_knots) {
            rows.push_back({is_half_space ? 0 : layer.thickness, input_of(top)});
            continue;
        }
        if (rows.empty() || !is_near(top, rows.back().input.material, 1e-12)) {
            rows.push_back({depth, input_of(top)});
        }
        const int parts = is_half_space ? 0 : parts_for(layer);
        for (int part = 1; part <= parts; ++part) {
            const double fraction = 1.0 * part / parts;
            rows.push_back(
                {depth + fraction * layer.thickness, input_of(material_in(layer, fraction))});
        }
        depth += layer.thickness;
    }
    return rows;
}

/// The cells `vp,vs`, and `c11` to `c66` if the table has them.
std::string elastic_cells(const MaterialInput& input, bool has_constants) {
    std::string cells = ",,";
    if (input.is_fluid()) {
        const Material& water = input.material;
        cells = fmt::format(",{:.12g},0", std::sqrt(water.stiffness(2, 2) / water.density));
    } else if (input.speeds) {
        cells = fmt::format(",{:.12g},{:.12g}", input.speeds->vpv, input.speeds->vsv);
    }
    const bool is_tensor = cells == ",,";
    for (int i = 0; i < 6 && has_constants; ++i) {
        for (int j = i; j < 6; ++j) {
            cells +=
                is_tensor ? fmt::format(",{:.12g}", input.material.stiffness(i, j) + 0.0) : ",";
        }
    }
    return cells;
}

std::string q_cell(double inverse_q) {
    return inverse_q > 1e-12 ? fmt::format(",{:.12g}", 1 / inverse_q) : ",0";
}

}  // namespace

std::string format_model(const Model& model) {
    validate(model);
    const bool has_knots = std::any_of(model.layers.begin(), model.layers.end(),
                                       [](const Layer& layer) { return layer.nodes.size() > 1; });
    const std::vector<WrittenRow> rows = rows_of(model, has_knots);
    bool has_constants = false;
    bool has_q = false;
    for (const auto& [length, input] : rows) {
        has_constants |= !input.speeds && !input.is_fluid();
        has_q |= input.material.inverse_q_kappa > 0 || input.material.inverse_q_mu > 0;
    }
    std::string text;
    if (model.earth == Earth::spherical) {
        text += fmt::format("# earth: spherical\n# radius: {:.12g}\n", model.radius);
        text += model.core_depth ? fmt::format("# core_depth: {:.12g}\n", *model.core_depth) : "";
    } else if (layer_tops(model).back() + model.ocean.value_or(Ocean{}).thickness >=
               detail::whole_mantle_depth) {
        text += "# earth: flat\n";
    }
    text += has_q ? fmt::format("# reference_period: {:.12g}\n", model.reference_period) : "";
    text += has_knots ? "depth,density,vp,vs" : "thickness,density,vp,vs";
    for (int i = 1; i <= 6 && has_constants; ++i) {
        for (int j = i; j <= 6; ++j) {
            text += fmt::format(",c{}{}", i, j);
        }
    }
    text += has_q ? ",qkappa,qmu\n" : "\n";
    for (const auto& [length, input] : rows) {
        text += fmt::format("{:.12g},{:.12g}", length, input.material.density);
        text += elastic_cells(input, has_constants);
        text += has_q ? q_cell(input.material.inverse_q_kappa) + q_cell(input.material.inverse_q_mu)
                      : "";
        text += '\n';
    }
    return text;
}

}  // namespace anisopol
