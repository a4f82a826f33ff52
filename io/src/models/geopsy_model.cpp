// Geopsy's layered model, as gpdc reads it: the number of layers with the half-space, and then
// thickness, vp, vs and density in SI units, with or without two Q. Further models may follow.

#include <fmt/format.h>

#include <cmath>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {

std::optional<Model> read_geopsy(const TextFile& file) {
    const std::vector<std::size_t> lines = written_lines(file);
    if (lines.size() < 2 || count_on(file, lines[0]) != 1 || !to_numbers(file.lines()[lines[0]])) {
        return std::nullopt;
    }
    // Other programs put a count above the same numbers in km/s and g/cm³, in their own order.
    const std::vector<double> top = leading_numbers(file.lines()[lines[1]]);
    if ((top.size() != 4 && top.size() != 6) || top[1] <= 30 || top[3] <= 30) {
        return std::nullopt;
    }
    const double declared = leading_numbers(file.lines()[lines[0]])[0];
    if (!(declared >= 1 && declared < static_cast<double>(lines.size())) ||
        declared != std::floor(declared)) {
        file.fail(lines[0], fmt::format("the model declares {:g} layers but has {} lines; it may "
                                        "be cut off",
                                        declared, lines.size() - 1));
    }
    const std::size_t end = 1 + static_cast<std::size_t>(declared);
    if (end < lines.size() && count_on(file, lines[end]) != 1) {
        file.fail(
            lines[end],
            fmt::format("the model has more than the {:g} layers that it declares", declared));
    }
    if (end < lines.size()) {
        file.warn(lines[end], "further models start here; only the first is used");
    }
    if (top.size() == 6) {
        file.note(lines[1],
                  "Q is not used, as the format has no period at which the speeds hold; to use "
                  "it, write a table with qp, qs and \"# reference_period\"");
    }
    ModelBuilder builder(file);
    for (std::size_t i = 1; i < end; ++i) {
        const std::vector<double> row = numbers_on(file, lines[i], 4, "thickness vp vs density");
        const auto material = [&] {
            return material_from(row[1] / 1000, row[2] / 1000, row[3] / 1000);
        };
        file.at(lines[i], [&] { builder.add_layer(row[0] / 1000, material, lines[i]); });
    }
    return std::move(builder).build({});
}

}  // namespace anisopol::detail
