#include <algorithm>

#include "anisopol/io/tabulate.hpp"

namespace anisopol {

std::vector<double> depths_across_jumps(const Model& model, std::vector<double> depths) {
    // A smaller jump is thinner than a line, and more of them than this cannot be told apart.
    constexpr double least_jump = 1e-3;
    constexpr std::size_t most_jumps = 200;
    // Far above round-off, and still within the ten digits of a table.
    constexpr double just_above = 1 - 1e-7;
    if (depths.size() < 2) {
        return depths;
    }
    std::ranges::sort(depths);
    const double top = depths.front(), bottom = depths.back();
    std::vector<double> jumps;
    double share = least_jump;
    do {
        jumps = discontinuities(model, share);
        std::erase_if(jumps, [&](double depth) { return depth <= top || depth > bottom; });
        share *= 2;
    } while (jumps.size() > most_jumps);
    for (const double depth : jumps) {
        depths.insert(depths.end(), {just_above * depth, depth});
    }
    std::ranges::sort(depths);
    depths.erase(std::unique(depths.begin(), depths.end()), depths.end());
    return depths;
}

}  // namespace anisopol
