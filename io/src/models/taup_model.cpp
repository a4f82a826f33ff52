// TauP's .nd and .tvel files: knots of a sphere, with speeds that change linearly between them.

#include <algorithm>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

bool is_named_discontinuity(std::string_view line) {
    constexpr std::array names{"mantle", "moho", "outercore", "cmb", "innercore", "icocb", "iocb"};
    return std::find(names.begin(), names.end(), simplified(line)) != names.end();
}

}  // namespace

std::optional<Model> read_taup(const TextFile& file) {
    const std::vector<std::string_view>& lines = file.lines();
    const auto is_title = [&](std::size_t line) {
        return !to_numbers(lines[line]) && lines[line].find("vs") == std::string_view::npos &&
               lines[line].find("Vs") == std::string_view::npos;
    };
    // A .tvel file has two titles and then depth 0; a .nd file names its discontinuities.
    const bool is_tvel = lines.size() > 3 && is_title(0) && is_title(1) && count_on(file, 2) == 4 &&
                         numbers_on(file, 2, 4, "")[0] == 0;
    if (!is_tvel && std::none_of(lines.begin(), lines.end(), is_named_discontinuity)) {
        return std::nullopt;
    }
    ModelBuilder builder(file);
    Model model{.layers = {}, .earth = Earth::spherical};
    for (std::size_t line = is_tvel ? 2 : 0; line < lines.size(); ++line) {
        const std::vector<std::string_view> words =
            split(lines[line].substr(0, lines[line].find('#')));
        if (words.empty() || (words.size() == 1 && !to_number(words[0]))) {
            continue;
        }
        const std::vector<double> row = numbers_on(file, line, 4, "depth vp vs density");
        file.at(line, [&] {
            MaterialInput input = material_from(row[1], row[2], row[3]);
            if (row.size() >= 6) {
                builder.set_wave_q(input, row[4], row[5], line);
            }
            builder.add_knot({row[0], input, line});
        });
    }
    return builder.build(model);
}

}  // namespace anisopol::detail
