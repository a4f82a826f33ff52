#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "model_builder.hpp"
#include "model_formats.hpp"
#include "table.hpp"
#include "words.hpp"

namespace anisopol::detail {
namespace {

using Row = Table::Row;
using Names = std::initializer_list<std::string_view>;

std::vector<Column> model_columns() {
    std::vector<Column> columns{{"thickness", Dimension::length, "h thick thk dz layerthickness"},
                                {"depth", Dimension::length, "z"},
                                {"density", Dimension::density, "rho dens ρ"},
                                {"vp", Dimension::speed, "alpha pvelocity velocityp"},
                                {"vs", Dimension::speed, "beta svelocity velocitys"},
                                {"vpv", Dimension::speed},
                                {"vph", Dimension::speed},
                                {"vsv", Dimension::speed},
                                {"vsh", Dimension::speed},
                                {"eta", Dimension::ratio, "η"},
                                {"epsilon", Dimension::ratio, "eps ε"},
                                {"delta", Dimension::ratio, "δ"},
                                {"gamma", Dimension::ratio, "γ"},
                                {"trend", Dimension::angle},
                                {"plunge", Dimension::angle},
                                {"qkappa", Dimension::ratio, "qk qκ"},
                                {"qmu", Dimension::ratio, "qm qshear qμ"},
                                {"qp", Dimension::ratio, "qalpha"},
                                {"qs", Dimension::ratio, "qbeta"}};
    for (int i = 1; i <= 6; ++i) {
        for (int j = i; j <= 6; ++j) {
            columns.push_back(
                {fmt::format("c{}{}", i, j), Dimension::modulus, fmt::format("c{}{}", j, i)});
        }
    }
    return columns;
}

bool has_any(const Row& row, Names names) {
    return std::any_of(names.begin(), names.end(),
                       [&](std::string_view column) { return row.optional(column).has_value(); });
}

std::optional<Stiffness> constants_in(const Row& row) {
    Stiffness stiffness;
    bool has_one = false;
    for (int i = 0; i < 6; ++i) {
        for (int j = i; j < 6; ++j) {
            const std::optional<double> value = row.optional(fmt::format("c{}{}", i + 1, j + 1));
            stiffness(i, j) = stiffness(j, i) = value.value_or(0);
            has_one |= value.has_value();
        }
    }
    return has_one ? std::optional(stiffness) : std::nullopt;
}

Axis axis_in(const Row& row) {
    const std::optional<double> trend = row.optional("trend");
    const double plunge = row.optional("plunge").value_or(90);
    if (std::abs(plunge) > 90) {
        row.refuse("plunge", "it must be from -90 to 90 degrees below the horizontal");
    }
    if (trend.value_or(0) != 0 && !row.optional("plunge")) {
        row.refuse("plunge", "an axis with a trend needs one: 0 is horizontal and 90 vertical");
    }
    if (!trend && std::abs(plunge) != 90) {
        row.refuse("trend", "an axis that is not vertical needs one");
    }
    return {Degrees(trend.value_or(0)), Degrees(plunge)};
}

Rock rock_in(const Row& row) {
    const double density = row.positive("density", "g/cm³");
    const std::optional<Stiffness> constants = constants_in(row);
    const bool has_speeds = has_any(row, {"vp", "vs"});
    // A column of eta that was filled down through isotropic rows says nothing more.
    const bool has_hexagonal =
        has_any(row, {"vpv", "vph", "vsv", "vsh"}) || row.optional("eta").value_or(1) != 1;
    const bool has_thomsen = has_any(row, {"epsilon", "delta", "gamma"});
    const std::array sets{constants.has_value(), has_hexagonal, has_speeds || has_thomsen};
    if (std::count(sets.begin(), sets.end(), true) != 1) {
        throw InputError(
            "a row must fill exactly one set: vp,vs | vpv,vph,vsv,vsh,eta | "
            "vp,vs,epsilon,delta,gamma | c11…c66");
    }
    if (constants) {
        if (row.optional("trend").value_or(0) != 0 || row.optional("plunge").value_or(90) != 90) {
            throw InputError("c11…c66 are in north, east and down, and take no trend or plunge");
        }
        return rock_from(*constants, density);
    }
    if (has_hexagonal) {
        const HexagonalSpeeds speeds{row.number("vpv"), row.number("vph"), row.number("vsv"),
                                     row.number("vsh"), row.number("eta")};
        return rock_from(speeds, density, axis_in(row));
    }
    const double vp = row.number("vp");
    const double vs = row.number("vs");
    Rock rock = rock_from(vp, vs, density);
    if (has_thomsen && !rock.is_fluid()) {
        const ThomsenSpeeds speeds{vp, vs, row.number("epsilon"), row.number("delta"),
                                   row.number("gamma")};
        return rock_from(hexagonal(love_constants(speeds, density), axis_in(row)), density);
    }
    return rock;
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

Model read_model_table(const TextFile& file, std::span<const std::string> header) {
    static const std::vector<Column> columns = model_columns();
    const Table table(file, {columns, header, "--columns (for a run, --model-columns)", true});
    const bool has_knots = table.require({"thickness", "depth"}) == "depth";
    table.require({"density"});
    ModelBuilder builder(file);
    table.for_each_row([&](const Row& row) {
        Rock rock = rock_in(row);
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
