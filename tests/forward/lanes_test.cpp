#include "anisopol/forward/probe.hpp"
#include "forward/src/surface/mode_state.hpp"
#include "forward/src/surface/probe_list.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

struct Answer {
    Prediction prediction;
    PropertyTable derivative;
};

std::vector<Answer> answers(const Model& model, const std::vector<Probe>& probes, Simd simd) {
    std::vector<Answer> result(probes.size());
    probe(model, probes,
          [&](std::size_t i, const Prediction& value, const PropertyTable& table) {
              result[i] = {value, table};
          },
          {.simd = simd});
    return result;
}

std::vector<Probe> probes_of(const std::vector<Series>& series, int azimuths, bool derivatives) {
    std::vector<Probe> probes;
    for (const Series& one : series) {
        for (const Azimuth azimuth : compass(azimuths)) {
            probes.push_back({one, azimuth, derivatives && !is_group_velocity(one.observable)});
        }
    }
    return probes;
}

/// The share of the probes that the lanes finish without the general solver.
double share_in_lanes(const Model& model, const std::vector<Probe>& probes) {
    double done = 0;
    const ProbeVisitor count = [&](std::size_t, const Prediction&, const PropertyTable&) {
        ++done;
    };
    const detail::ProbeList list(probes, count, has_vertical_axis(model));
    detail::probe_in_lanes(detail::checked_profile(model, {}), list, list.tasks(), Simd::best);
    return done / static_cast<double>(probes.size());
}

struct Gaps {
    Worst phase, others, derivatives;
    int statuses = 0;

    void add(const Model& model, const std::vector<Probe>& probes) {
        const std::vector<Answer> scalar = answers(model, probes, Simd::off);
        const PropertyTable sizes =
            node_properties(model).row(property::L).replicate(property::count, 1);
        for (const Simd simd : {Simd::baseline, Simd::best}) {
            const std::vector<Answer> lanes = answers(model, probes, simd);
            for (std::size_t i = 0; i < probes.size(); ++i) {
                statuses += lanes[i].prediction.status != scalar[i].prediction.status ? 1 : 0;
                const double expected = scalar[i].prediction.value.value_or(0);
                const double gap = std::abs(lanes[i].prediction.value.value_or(0) - expected);
                const bool is_phase = !ratio_of(probes[i].series.observable) &&
                                      !is_group_velocity(probes[i].series.observable);
                // A large ratio has a small divisor, and the error of that.
                (is_phase ? phase : others)
                    .add(gap / (is_phase ? std::max(expected, 1e-9) : 1 + expected * expected));
                derivatives.add(
                    probes[i].wants_derivative
                        ? (lanes[i].derivative - scalar[i].derivative).cwiseProduct(sizes).norm() /
                              (1 + scalar[i].derivative.cwiseProduct(sizes).norm())
                        : 0);
            }
        }
    }
};

void compare_on_random_models(unsigned count) {
    Gaps gaps;
    double share = 0;
    for (unsigned seed = 0; seed < count; ++seed) {
        Dice dice(seed);
        Model model = wild_model(dice);
        model.earth = Earth::flat;
        for (Layer& layer : model.layers) {
            layer.nodes.resize(1);
        }
        model.layers.back() = azimuthal_average(model).layers.back();
        model = seed % 3 == 0 ? azimuthal_average(model) : model;
        const double period = std::exp(dice.between(0, 4.5));
        const std::string periods = fmt::format("{},{},{}", period, 1.15 * period, 1.3 * period);
        const std::vector<Probe> probes = probes_of(
            series_of(seed % 6 == 0 ? "velocity" : "all", periods, "0,1"), 3, seed % 2 == 0);
        gaps.add(model, probes);
        share += share_in_lanes(model, probes) / count;
    }
    CHECK(gaps.statuses == 0);
    CHECK(gaps.phase.value() < 1e-7);
    CHECK(gaps.others.value() < 1e-6);
    CHECK(gaps.derivatives.value() < 1e-5);
    CHECK(share > 0.4);
}

}  // namespace

TEST_CASE("the SIMD lanes solve ordinary models alone, and agree with the scalar solver") {
    const Model model = read_model(
        reference_file(GENERATE("isotropic20.model.csv", "tilted20.model.csv", "ocean.model.csv")));
    const std::string observables = GENERATE("velocity", "all");
    const std::vector<Probe> probes = probes_of(series_of(observables, "log:15:90:9"), 5, true);
    CAPTURE(model.layers.size(), observables);
    Gaps gaps;
    gaps.add(model, probes);
    CHECK(share_in_lanes(model, probes) > 0.95);
    CHECK(gaps.statuses == 0);
    CHECK(gaps.phase.value() < 1e-8);
    CHECK(gaps.others.value() < 1e-7);
    CHECK(gaps.derivatives.value() < 1e-6);
}

TEST_CASE("the SIMD lanes agree with the scalar solver on random models") {
    compare_on_random_models(30);
}

TEST_CASE("the SIMD lanes agree with the scalar solver on two thousand random models", "[.long]") {
    compare_on_random_models(2000);
}

}  // namespace anisopol::test
