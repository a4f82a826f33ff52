#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"

namespace anisopol {

std::vector<PlotTable> body_wave_plots(std::vector<Specimen> specimens) {
    const auto is_isotropic = [](const Specimen& one) { return one.fabric.anisotropy == 0; };
    if (!specimens.empty() && std::ranges::all_of(specimens, is_isotropic)) {
        specimens.erase(specimens.begin() + 1, specimens.end());
    } else {
        std::erase_if(specimens, is_isotropic);
    }
    std::vector<Specimen> picked;
    for (std::size_t i = 0; i < specimens.size(); i += (specimens.size() + 5) / 6) {
        picked.push_back(specimens[i]);
    }
    const Headings section{{}, parse_list("-90:90:2", "plunges")};
    const Headings cells{parse_azimuths("3:357:6"), parse_list("3:87:6", "plunges")};
    return {{PlotTable::Kind::body_waves, body_wave_table(picked, section)},
            {PlotTable::Kind::body_wave_map, body_wave_table(picked, cells)}};
}

}  // namespace anisopol
