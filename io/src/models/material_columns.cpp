#include "models/material_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::array love_columns{"love_A", "love_C", "love_F", "love_L", "love_N"};

[[noreturn]] void refuse_cell(const MaterialCells& cells, std::string_view column,
                              std::string_view rule) {
    const std::string_view text = cells.text(column);
    throw InputError(
        fmt::format("{} is {}; {}", column, text.empty() ? "missing" : in_quotes(text), rule));
}

double number_in(const MaterialCells& cells, std::string_view column) {
    const std::optional<double> value = cells.optional(column);
    if (!value) {
        refuse_cell(cells, column, "it must be a number");
    }
    return *value;
}

bool has_any(const MaterialCells& cells, std::initializer_list<std::string_view> columns) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](std::string_view column) { return cells.optional(column).has_value(); });
}

std::optional<Stiffness> constants_in(const MaterialCells& cells) {
    Stiffness stiffness;
    bool has_one = false;
    for (int i = 0; i < 6; ++i) {
        for (int j = i; j < 6; ++j) {
            const std::optional<double> value = cells.optional(fmt::format("c{}{}", i + 1, j + 1));
            stiffness(i, j) = stiffness(j, i) = value.value_or(0);
            has_one |= value.has_value();
        }
    }
    return has_one ? std::optional(stiffness) : std::nullopt;
}

std::optional<LoveConstants> love_in(const MaterialCells& cells) {
    if (std::none_of(love_columns.begin(), love_columns.end(),
                     [&](const char* column) { return cells.optional(column).has_value(); })) {
        return std::nullopt;
    }
    const auto constant = [&](std::size_t i) { return number_in(cells, love_columns.at(i)); };
    return LoveConstants{constant(0), constant(1), constant(2), constant(3), constant(4)};
}

LoveConstants thomsen_in(const MaterialCells& cells, double vp, double vs, double density) {
    check_speeds(vp, vs);
    const double epsilon = number_in(cells, "epsilon");
    const double gamma = number_in(cells, "gamma");
    const std::optional<double> delta_tilde = cells.optional("delta_tilde");
    if (!delta_tilde) {
        return love_constants(ThomsenSpeeds{vp, vs, epsilon, number_in(cells, "delta"), gamma},
                              density);
    }
    if (cells.optional("delta")) {
        refuse_cell(cells, "delta_tilde", "it stands in place of delta, so give only one of them");
    }
    return love_constants(ThomsenStrength{gamma, epsilon, *delta_tilde},
                          axial_moduli(love_constants(ThomsenSpeeds{vp, vs}, density)));
}

}  // namespace

const std::vector<Column>& rock_columns() {
    static const std::vector<Column> all = [] {
        std::vector<Column> columns{
            {"density", Dimension::density, "rho dens ρ"},
            {"vp", Dimension::speed, "alpha pvelocity velocityp pvel pwavevelocity α"},
            {"vs", Dimension::speed, "beta svelocity velocitys svel swavevelocity β"},
            {"vpv", Dimension::speed},
            {"vph", Dimension::speed},
            {"vsv", Dimension::speed},
            {"vsh", Dimension::speed},
            {"eta", Dimension::ratio, "η"},
            {"epsilon", Dimension::fraction, "eps ε"},
            {"delta", Dimension::fraction, "δ"},
            {"delta_tilde", Dimension::fraction},
            {"gamma", Dimension::fraction, "γ"},
            {"trend", Dimension::angle},
            {"plunge", Dimension::angle}};
        for (const char* column : love_columns) {
            columns.push_back({column, Dimension::modulus});
        }
        for (int i = 1; i <= 6; ++i) {
            for (int j = i; j <= 6; ++j) {
                columns.push_back(
                    {fmt::format("c{}{}", i, j), Dimension::modulus, fmt::format("c{}{}", j, i)});
            }
        }
        return columns;
    }();
    return all;
}

Axis axis_in(const MaterialCells& cells) {
    const std::optional<double> trend = cells.optional("trend");
    const double plunge = cells.optional("plunge").value_or(90);
    if (std::abs(plunge) > 90) {
        refuse_cell(cells, "plunge", "it must be from -90 to 90 degrees below the horizontal");
    }
    if (trend.value_or(0) != 0 && !cells.optional("plunge")) {
        refuse_cell(cells, "plunge",
                    "an axis with a trend needs one: 0 is horizontal and 90 vertical");
    }
    if (!trend && std::abs(plunge) != 90) {
        refuse_cell(cells, "trend", "an axis that is not vertical needs one");
    }
    return {Degrees(trend.value_or(0)), Degrees(plunge)};
}

MaterialInput material_in_cells(const MaterialCells& cells, Stability stability) {
    const double density = cells.optional("density").value_or(0);
    if (density <= 0) {
        refuse_cell(cells, "density", "it must be a positive number of g/cm³");
    }
    const std::optional<Stiffness> constants = constants_in(cells);
    const std::optional<LoveConstants> love = love_in(cells);
    // A column of eta that was filled down through isotropic rows says nothing more.
    const bool has_hexagonal =
        has_any(cells, {"vpv", "vph", "vsv", "vsh"}) || cells.optional("eta").value_or(1) != 1;
    const bool has_thomsen = has_any(cells, {"epsilon", "delta", "delta_tilde", "gamma"});
    const std::array sets{constants.has_value(), love.has_value(), has_hexagonal,
                          has_any(cells, {"vp", "vs"}) || has_thomsen};
    if (std::count(sets.begin(), sets.end(), true) != 1) {
        throw InputError(
            "a medium must fill exactly one set: vp,vs | vpv,vph,vsv,vsh,eta | "
            "vp,vs,epsilon,delta,gamma | love_A…love_N | c11…c66");
    }
    if (constants) {
        if (cells.optional("trend").value_or(0) != 0 ||
            cells.optional("plunge").value_or(90) != 90) {
            throw InputError("c11…c66 are in north, east and down, and take no trend or plunge");
        }
        return material_from(*constants, density, stability);
    }
    if (love) {
        return material_from(hexagonal(*love, axis_in(cells)), density, stability);
    }
    if (has_hexagonal) {
        const HexagonalSpeeds speeds{number_in(cells, "vpv"), number_in(cells, "vph"),
                                     number_in(cells, "vsv"), number_in(cells, "vsh"),
                                     number_in(cells, "eta")};
        return material_from(speeds, density, axis_in(cells), stability);
    }
    const double vp = number_in(cells, "vp");
    const double vs = number_in(cells, "vs");
    if (has_thomsen && vs != 0) {
        const LoveConstants thomsen = thomsen_in(cells, vp, vs, density);
        return material_from(hexagonal(thomsen, axis_in(cells)), density, stability);
    }
    return material_from(vp, vs, density, stability);
}

}  // namespace anisopol::detail
