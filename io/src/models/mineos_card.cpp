// A Mineos card: SI units, from the centre outward, with cubic splines between its knots.

#include <fmt/format.h>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {

std::optional<Model> read_mineos(const TextFile& file) {
    if (count_on(file, 1) != 3 || count_on(file, 2) < 3 || count_on(file, 2) > 4 ||
        count_on(file, 3) < 6) {
        return std::nullopt;
    }
    const std::vector<double> control = numbers_on(file, 1, 3, "ifanis tref ifdeck");
    if (control[2] != 1) {
        file.fail(1, "this Mineos card holds polynomials; only tabulated ones (ifdeck 1) are read");
    }
    const double declared = numbers_on(file, 2, 3, "n nic noc")[0];
    if (!(declared >= 2 && declared <= static_cast<double>(file.lines().size() - 3))) {
        file.fail(2, fmt::format("the card declares {:g} knots but has {} lines; it may be cut off",
                                 declared, file.lines().size() - 3));
    }
    const std::size_t end = 3 + static_cast<std::size_t>(declared);
    if (count_on(file, end) >= 6) {
        file.fail(end,
                  fmt::format("the card has more than the {:g} knots that it declares", declared));
    }
    const bool is_anisotropic = control[0] != 0;
    const bool disperses = control[1] > 0;
    Model model{.layers = {}, .earth = Earth::spherical};
    model.reference_period = disperses ? control[1] : 1;
    ModelBuilder builder(file);
    for (std::size_t line = end - 1; line >= 3; --line) {
        const std::vector<double> row = numbers_on(file, line, is_anisotropic ? 9 : 6,
                                                   "radius density vpv vsv qkappa qmu vph vsh eta");
        model.radius = line + 1 == end ? row[0] / 1000 : model.radius;
        file.at(line, [&] {
            const double vpv = row[2] / 1000;
            const double vsv = row[3] / 1000;
            MaterialInput input =
                is_anisotropic && vsv > 0
                    ? material_from(HexagonalSpeeds{vpv, row[6] / 1000, vsv, row[7] / 1000, row[8]},
                                    row[1] / 1000)
                    : material_from(vpv, vsv, row[1] / 1000);
            set_q(input, disperses ? row[4] : 0, disperses ? row[5] : 0);
            builder.add_knot({model.radius - row[0] / 1000, input, line});
        });
    }
    return builder.build(model, Interpolation::spline);
}

}  // namespace anisopol::detail
