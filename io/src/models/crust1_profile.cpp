// A profile of CRUST1.0 (Laske et al. 2013), as getCN1point prints it: the height of the surface;
// vp, vs, density and the height of the base of eight layers, from water to lower crust; and the
// mantle's vp, vs and density. Heights are in km above sea level.

#include <algorithm>
#include <cmath>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {

std::optional<Model> read_crust1(const TextFile& file) {
    const std::vector<std::size_t> lines = written_lines(file);
    const auto is_heading = [&](std::size_t line) {
        return simplified(file.lines()[line]) == "layersvpvsrhobottom";
    };
    const auto heading = std::ranges::find_if(lines, is_heading);
    if (heading == lines.end()) {
        return std::nullopt;
    }
    if (const auto second = std::find_if(heading + 1, lines.end(), is_heading);
        second != lines.end()) {
        file.fail(*second, "a second profile starts here; keep one in the file");
    }
    const auto labelled = [&](std::size_t line, std::string_view label, std::size_t count) {
        const std::string_view text = trimmed(file.lines()[line]);
        std::vector<double> numbers = leading_numbers(text.substr(text.find(':') + 1));
        if (!simplified(text).starts_with(simplified(label)) || numbers.size() != count) {
            file.fail(line, "expected the line \"" + std::string(label) + ":\", with its numbers");
        }
        return numbers;
    };
    constexpr std::ptrdiff_t layers = 8;
    if (heading == lines.begin() || lines.end() - heading < layers + 2) {
        file.fail(*heading,
                  "a profile of CRUST1.0 has its topography above this line, and eight layers and "
                  "the mantle beneath it; it may be cut off");
    }
    double top = labelled(heading[-1], "topography", 1)[0];
    ModelBuilder builder(file);
    const auto add = [&](double thickness, const std::vector<double>& row, std::size_t line) {
        const auto material = [&] { return material_from(row[0], row[1], row[2]); };
        file.at(line, [&] { builder.add_layer(thickness, material, line); });
    };
    for (const std::size_t line : std::span(heading + 1, layers)) {
        const std::vector<double> row = numbers_on(file, line, 4, "vp vs rho bottom");
        // The topography is printed in single precision, and the bases to a hundredth of a km.
        constexpr double rounding = 0.005;
        const double thickness = std::abs(top - row[3]) < rounding ? 0 : top - row[3];
        add(thickness, row, line);
        top = row[3];
    }
    add(0, labelled(heading[layers + 1], "pn,sn,rho-mantle", 3), heading[layers + 1]);
    return std::move(builder).build({});
}

}  // namespace anisopol::detail
