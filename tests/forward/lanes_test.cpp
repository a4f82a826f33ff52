#include "anisopol/forward/detail/tuned_probe.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

struct Answer {
    Prediction prediction;
    PropertyTable derivative;
};

struct Answers {
    std::vector<Answer> each;
    detail::ProbeTally tally;
};

Answers answers(const Model& model, const std::vector<Probe>& probes, Simd simd,
                const detail::ProbeEffort& effort = {}) {
    Answers result{std::vector<Answer>(probes.size()), {}};
    result.tally = detail::tuned_probe(
        model, probes,
        [&](std::size_t i, const Prediction& value, const PropertyTable& table) {
            result.each[i] = {value, table};
        },
        {.simd = simd}, effort);
    return result;
}

std::vector<Probe> probes_of(const std::vector<Series>& series, int azimuths, bool derivatives) {
    std::vector<Probe> probes;
    for (const Series& one : series) {
        for (const Azimuth azimuth : compass(azimuths)) {
            probes.push_back({one, azimuth, derivatives});
        }
    }
    return probes;
}

/// How far the SIMD solver is from the scalar one, and how much it left to it.
struct Gaps {
    Worst phase, others, derivatives;
    int statuses = 0;
    std::map<Status, int> seen;
    double modes = 0, scalar_modes = 0;

    [[nodiscard]] double scalar_share() const { return scalar_modes / modes; }

    void add(const Model& model, const std::vector<Probe>& probes) {
        const std::vector<Answer> scalar = answers(model, probes, Simd::off).each;
        const PropertyTable sizes =
            node_properties(model).row(property::L).replicate(property::count, 1);
        for (const Simd simd : {Simd::baseline, Simd::best}) {
            const auto [lanes, tally] = answers(model, probes, simd);
            modes += static_cast<double>(tally.modes);
            scalar_modes += static_cast<double>(tally.scalar_modes);
            for (std::size_t i = 0; i < probes.size(); ++i) {
                statuses += lanes[i].prediction.status != scalar[i].prediction.status ? 1 : 0;
                ++seen[lanes[i].prediction.status];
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

/// Lets Qκ differ from Qμ, and both change from node to node.
Model with_uneven_q(Model model, Dice& dice) {
    for (Layer& layer : model.layers) {
        for (Material& node : layer.nodes) {
            node.inverse_q_mu *= dice.between(0.8, 1.2);
            node.inverse_q_kappa = 0.3 * node.inverse_q_mu;
        }
    }
    return model;
}

void compare_on_random_models(unsigned count) {
    Gaps gaps;
    std::array<unsigned, 4> kinds{};
    for (unsigned seed = 0; seed < count; ++seed) {
        Dice dice(seed);
        Model model = with_uneven_q(wild_model(dice), dice);
        model = seed % 3 == 0 ? azimuthal_average(model) : model;
        const double period = std::exp(dice.between(0, 4.5));
        const std::string periods = fmt::format("{},{},{}", period, 1.15 * period, 1.3 * period);
        gaps.add(model, probes_of(series_of(seed % 6 == 0 ? "velocity" : "all", periods, "0,1"), 3,
                                  seed % 2 == 0));
        kinds[0] += model.earth == Earth::spherical ? 1 : 0;
        kinds[1] += node_properties(model).cols() > std::ssize(model.layers) ? 1 : 0;
        kinds[2] += model.layers[0].nodes[0].inverse_q_mu > 0 ? 1 : 0;
        kinds[3] += model.ocean ? 1 : 0;
    }
    for (const unsigned spherical_graded_attenuating_or_oceanic : kinds) {
        CHECK(spherical_graded_attenuating_or_oceanic > count / 12);
    }
    for (const Status status : {Status::ok, Status::mixed, Status::absent, Status::leaky}) {
        CHECK(gaps.seen[status] > 0);
    }
    CHECK(gaps.statuses == 0);
    CHECK(gaps.phase.value() < 1e-7);
    CHECK(gaps.others.value() < 1e-6);
    CHECK(gaps.derivatives.value() < 1e-5);
    CHECK(gaps.scalar_share() < 0.05);
}

/// `prem` with a dipping fabric from 24 to 220 km.
Model prem_with_fabric() {
    Model model = prem();
    for (Layer& layer : std::span(model.layers).subspan(2, 2)) {
        for (Material& node : layer.nodes) {
            node.stiffness +=
                hexagonal(thomsen_terms({-0.03, -0.04, -0.03}, voigt_average(node.stiffness)),
                          {Degrees(40), Degrees(25)});
        }
    }
    return model;
}

}  // namespace

TEST_CASE("the SIMD lanes solve ordinary models alone, and agree with the scalar solver") {
    const std::string name = GENERATE("isotropic20", "tilted20", "ocean", "ak135", "prem");
    const Earth earth = GENERATE(Earth::flat, Earth::spherical);
    Model model = name == "ak135"  ? ak135()
                  : name == "prem" ? prem_with_fabric()
                                   : read_model(reference_file(name + ".model.csv"));
    model.earth = earth;
    const std::string observables = GENERATE("velocity", "all");
    CAPTURE(name, earth, observables);
    Gaps gaps;
    gaps.add(model, probes_of(series_of(observables, "log:15:90:9"), 5, true));
    CHECK(gaps.scalar_modes == 0);
    CHECK(gaps.statuses == 0);
    CHECK(gaps.phase.value() < 1e-8);
    CHECK(gaps.others.value() < 1e-7);
    CHECK(gaps.derivatives.value() < 1e-6);
}

TEST_CASE("the SIMD lanes follow overtones through a channel and past their cut-off") {
    const Model model =
        read_model(reference_file(GENERATE("isotropic20.model.csv", "tilted20.model.csv")));
    Gaps gaps;
    gaps.add(model, probes_of(series_of("all", "log:5:150:14", "1,3"), 3, false));
    CHECK(gaps.seen[Status::ok] > 0);
    CHECK(gaps.seen[Status::absent] > 0);
    CHECK(gaps.scalar_share() < 0.02);
    CHECK(gaps.statuses == 0);
    CHECK(gaps.phase.value() < 1e-8);
    CHECK(gaps.others.value() < 1e-7);
}

TEST_CASE("the looser effort of an inversion keeps five digits, and only the nodes asked for") {
    const Model model = prem_with_fabric();
    const std::vector<Probe> probes = probes_of(series_of("all", "20,45,100"), 5, true);
    constexpr int nodes = 10;
    const Answers full = answers(model, probes, Simd::best);
    const Answers loose = answers(model, probes, Simd::best, {1e-7, nodes});
    const PropertyTable sizes =
        node_properties(model).row(property::L).head(nodes).replicate(property::count, 1);
    Worst values;
    Worst derivatives;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        REQUIRE(loose.each[i].derivative.cols() == nodes);
        const double value = value_of(full.each[i].prediction.value);
        values.add(std::abs(value_of(loose.each[i].prediction.value) - value) /
                   (1 + value * value));
        // The sum over the nodes is the derivative by a change that is smooth in depth.
        const Properties whole =
            full.each[i].derivative.leftCols(nodes).cwiseProduct(sizes).rowwise().sum();
        const Properties rough = loose.each[i].derivative.cwiseProduct(sizes).rowwise().sum();
        derivatives.add((rough - whole).norm() / (1 + whole.norm()));
    }
    CHECK(loose.tally.scalar_modes == 0);
    CHECK(values.value() > 0);
    CHECK(values.value() < 1e-5);
    CHECK(derivatives.value() < 1e-4);
}

TEST_CASE("the SIMD lanes agree with the scalar solver on random models") {
    compare_on_random_models(60);
}

TEST_CASE("the SIMD lanes agree with the scalar solver on two thousand random models", "[.long]") {
    compare_on_random_models(2000);
}

}  // namespace anisopol::test
