
#include <atomic>
#include <mutex>

#include "anisopol/forward/detail/parallel.hpp"
#include "forward/src/solver/elimination.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

struct Survey {
    std::vector<std::string> faults;
    std::map<std::string, int> statuses;
    Worst phase;
};

/// Solves three modes of each wave of one random model, on the usual mesh and one twice as fine.
void survey_model(int seed, Survey& survey, std::mutex& mutex) {
    Dice dice(seed);
    const Model model = wild_model(dice);
    const std::vector<Series> series = series_of(
        "all", fmt::to_string(std::exp(dice.between(std::log(2), std::log(200)))), "0,1,2");
    const std::array azimuth{Azimuth(Degrees(dice.between(0, 360)))};
    const auto kernels = find_kernels(ModeSolver(model), series, Theory::exact, azimuth[0]);
    const auto coarse = predict(model, series, azimuth);
    const auto fine = predict(model, series, azimuth, {.solver = {2}});
    const std::lock_guard lock(mutex);
    for (std::size_t i = 0; i < series.size(); ++i) {
        const Prediction& usual = coarse[i][0];
        const double value = usual.value.value_or(0);
        const double gap = std::abs(value - fine[i][0].value.value_or(0));
        const bool is_phase =
            !ratio_of(series[i].observable) && !is_group_velocity(series[i].observable);
        ++survey.statuses[std::string(name(usual.status))];
        survey.phase.add(is_phase && usual.value ? gap / value : 0);
        if (usual.status != fine[i][0].status || !(gap < 1e-4 * (1 + value * value)) ||
            !kernels[i].by_node().allFinite()) {
            survey.faults.push_back(fmt::format(
                "seed {}: {} is {} ({}), but {} ({}) on a finer mesh", seed, describe(series[i]),
                value, name(usual.status), fine[i][0].value.value_or(0), name(fine[i][0].status)));
        }
    }
}

void survey_models(int count) {
    Survey survey;
    std::mutex mutex;
    detail::in_parallel(count, [&](int seed) { survey_model(seed, survey, mutex); });
    CAPTURE(survey.faults);
    CHECK(survey.faults.empty());
    CHECK(survey.phase.value() < 1e-7);
    for (const char* status : {"ok", "mixed", "absent", "leaky"}) {
        CAPTURE(status);
        CHECK(survey.statuses[status] > 0);
    }
}

}  // namespace

TEST_CASE("random models give the same modes on a mesh twice as fine") {
    survey_models(150);
}

TEST_CASE("ten thousand random models give the same modes on a mesh twice as fine", "[.long]") {
    survey_models(10'000);
}

TEST_CASE("a failure inside nested parallel loops leaves no loop half done") {
    std::atomic<int> unfinished = 0;
    const auto outer = [&](std::size_t index) {
        std::atomic<int> done = 0;
        detail::in_parallel(2000, [&](std::size_t) { ++done; });
        unfinished += done < 2000 ? 1 : 0;
        if (index % 50 == 49) {
            throw InputError(fmt::to_string(index));
        }
    };
    CHECK_THROWS_WITH(detail::in_parallel(100, outer), "49");
    CHECK(unfinished == 0);
}

TEST_CASE("a mode does not depend on what else is asked for") {
    Dice dice(12);
    const ModeSolver solver(with_random_fabric(continent(), 0.05, dice));
    const std::array<ModeName, 3> names{{{Wave::love, 2}, {Wave::rayleigh, 0}, {Wave::love, 0}}};
    const std::vector<Mode> together = solver.find_all(names, 8);
    for (std::size_t i = 0; i < names.size(); ++i) {
        CHECK(together[i].phase_velocity() == solver.find(names[i], 8).phase_velocity());
    }
}

TEST_CASE("a mode is mixed where Love and Rayleigh branches cross") {
    Model model = continent();
    model.layers[1].nodes[0].stiffness +=
        hexagonal(thomsen_terms({0.05, 0.05, 0}, {70, 42}), {Degrees(0), Degrees(30)});
    model.layers[0].nodes[0].stiffness =
        hexagonal(love_constants(HexagonalSpeeds{6, 6, 3.5, 3.1, 1}, 2.7));
    const auto values =
        predict(model, series_of("love_phase_velocity", "log:3:40:200"), compass(1, 40));
    const auto is_mixed = [](const std::vector<Prediction>& row) {
        return row[0].status == Status::mixed && row[0].value;
    };
    CHECK(std::any_of(values.begin(), values.end(), is_mixed));
    CHECK(values.front()[0].status == Status::ok);
    CHECK(values.back()[0].status == Status::ok);
}

TEST_CASE("a mode that leaks, is buried or does not exist says so") {
    const Series love{Observable::love_vertical, 0, 100};
    CHECK(predict_one({{uniform_layer(0, 8, 4.5, 3.3)}}, love).status == Status::absent);

    // The half-space's slow shear wave is polarized vertically, so any tilt lets the Love wave out.
    Model leaking{{uniform_layer(20, 6, 3.5, 2.8), uniform_layer(0, 8, 4.5, 3.3)}};
    const LoveConstants mantle = love_constants(HexagonalSpeeds{8, 8.2, 4.3, 4.7, 1}, 3.3);
    leaking.layers[1].nodes[0].stiffness = hexagonal(mantle, {Degrees(0), Degrees(80)});
    CHECK(predict_one(leaking, love, 60).status == Status::leaky);
    CHECK(predict_one(prem(), {Observable::rayleigh_phase_velocity, 0, 2000}).status ==
          Status::leaky);

    const Model channel{{uniform_layer(100, 8, 4.6, 3.3), uniform_layer(20, 5.5, 3, 3),
                         uniform_layer(0, 8, 4.6, 3.3)}};
    CHECK(predict_one(channel, {Observable::rayleigh_hv, 0, 1}).status == Status::buried);
    CHECK_THAT(value_of(predict_one(channel, {Observable::rayleigh_phase_velocity, 0, 1}).value),
               WithinAbs(3.01, 0.01));
}

TEST_CASE("the solver refuses what it cannot solve, and says why") {
    Model model = continent();
    CHECK_THROWS_WITH(ModeSolver(model).find({}, -3), Contains("positive"));
    CHECK_THROWS_WITH(predict_one(model, {Observable::love_phase_velocity, 0, 1e-6}),
                      Contains("too many wavelengths"));
    CHECK_THROWS_WITH(predict_one(model, {Observable::rayleigh_hv, 0, 20}, 0, {Theory::two_mode}),
                      Contains("no term for rayleigh_hv"));
    CHECK_THROWS_WITH(
        predict_one(model, {Observable::love_vertical, 0, 20}, 0, {Theory::first_order, prem()}),
        Contains("same ocean"));
    model.layers[1].nodes[0].stiffness(3, 3) = -1;
    CHECK_THROWS_WITH(ModeSolver(model), Contains("layer 2") && Contains("positive definite"));
}

TEST_CASE("the elimination gives each SIMD lane what it gives a scalar") {
    using Lanes = double __attribute__((vector_size(16)));
    using detail::Complex;
    Dice dice(13);
    detail::Pencil<Complex<double>, 3> single{{2, 5, 3}, {}, {}, {}};
    detail::Pencil<Complex<Lanes>, 3> paired{single.degrees, {}, {}, {}};
    const auto fill = [&](auto& scalars, auto& lanes, int size) {
        for (int i = 0; i < size; ++i) {
            scalars.push_back({dice.between(-1, 1), dice.between(-1, 1)});
            lanes.push_back({Lanes{} + scalars.back().re, Lanes{} + scalars.back().im});
        }
    };
    const int entries = detail::triangle(9) + detail::triangle(18) + detail::triangle(12);
    fill(single.constant, paired.constant, entries);
    fill(single.linear, paired.linear, entries);
    fill(single.quadratic, paired.quadratic, entries);
    std::vector<Complex<double>> load;
    std::vector<Complex<Lanes>> solutions;
    fill(load, solutions, 33);

    const Lanes wavenumbers{0.3, 1.7};
    detail::Factors<Complex<Lanes>, 3> both;
    const Lanes counts = both.factor(paired, wavenumbers, Lanes{});
    both.solve(paired.degrees, solutions);
    for (const int lane : {0, 1}) {
        detail::Factors<Complex<double>, 3> one;
        CHECK(one.factor(single, wavenumbers[lane], 0) == counts[lane]);
        std::vector<Complex<double>> solution = load;
        one.solve(single.degrees, solution);
        CHECK_THAT(solution[20].im, WithinRel(solutions[20].im[lane], 1e-9));
    }
}

}  // namespace anisopol::test
