#include "anisopol/io/results.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

void add_tested_pair(Inversion& result, double top, const std::string& name, double p_value) {
    const auto row = [&](const std::string& ending, double value, double sigma) -> Estimate& {
        return result.best.profile.emplace_back(
            Estimate{{top, top + 10, name + ending}, value, sigma});
    };
    row("c", 0.05, 0.01);
    row("s", 0, 0.01);
    row("", 0.05, 0.01).p_value = p_value;
    row("_direction", 30, 9).p_value = p_value;
}

/// An anisotropic station with G in so many layers. Only the first has a small p-value.
Inversion with_one_standing_out(int layers, double p_value) {
    Inversion result;
    result.converged = true;
    result.verdict.isotropy_p_value = 1e-6;
    for (int layer = 0; layer < layers; ++layer) {
        add_tested_pair(result, 10.0 * layer, "G", layer == 0 ? p_value : 0.5);
    }
    return result;
}

}  // namespace

TEST_CASE("the clearest fabric is judged as the best of all that were tested") {
    const std::string fabric = "G/L = 5.0 ± 1.0 % at 30 ± 9°, at 0–10 km";
    CHECK_THAT(summarise(with_one_standing_out(1, 0.007)),
               Contains("Clearest fabric: " + fabric + " (p = 0.007).") && !Contains("?"));
    CHECK_THAT(summarise(with_one_standing_out(7, 0.007)),
               Contains(fabric + " (p = 0.049 as the best of 7 tests)") && !Contains("?"));
    CHECK_THAT(summarise(with_one_standing_out(72, 0.007)),
               Contains("none is established") &&
                   Contains("p = 0.007 by itself, but p = 0.5 as the best of 72 tests") &&
                   Contains("± 9°?") && Contains("chance among the 72"));
    CHECK_THAT(summarise(with_one_standing_out(72, 0.06)),
               Contains("Clearest fabric: none differs"));
}

TEST_CASE("tied pairs count as one test, and so do all the hexagonal axes") {
    Inversion result = with_one_standing_out(2, 0.01);
    add_tested_pair(result, 10, "B", 0.5);
    CHECK_THAT(summarise(result), Contains("p = 0.02 as the best of 2 tests"));
    for (const double top : {20.0, 30.0}) {
        result.best.profile.push_back({{top, top + 10, "trend"}, 60, 5, {}, top / 1e4});
        result.best.profile.push_back({{top, top + 10, "plunge"}, 20, 4, {}, top / 1e4});
    }
    CHECK_THAT(summarise(result),
               Contains("trend 60 ± 5° and plunge 20 ± 4°, at 20–30 km (p = 0.006 "
                        "as the best of 3 tests)"));
}

}  // namespace anisopol::test
