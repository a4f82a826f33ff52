// The workloads of docs/performance.md. Each iteration starts cold, from the model.

#include <benchmark/benchmark.h>
#include <tbb/global_control.h>

#include <string>

#include "anisopol/forward/probe.hpp"
#include "anisopol/inverse/invert.hpp"
#include "anisopol/inverse/simulate.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/read.hpp"

namespace {

using namespace anisopol;

std::filesystem::path reference(const std::string& name) {
    return std::filesystem::path(ANISOPOL_SOURCE) / "tests/reference" / name;
}

struct Workload {
    std::string model, observables, azimuths = "0";
    bool derivatives = false;  ///< Of all but the group velocities.
    Simd simd = Simd::best;
    int periods = 40, layers_per_layer = 1, threads = 1;
};

void solve(benchmark::State& state, const Workload& workload) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, workload.threads);
    Model model =
        read_model(workload.model == "prem" ? "prem" : reference(workload.model + ".model.csv"));
    const std::vector<double> tops = layer_tops(model);
    std::vector<double> edges;
    for (std::size_t i = 1; i < tops.size(); ++i) {
        for (int part = 1; part < workload.layers_per_layer; ++part) {
            edges.push_back(
                std::lerp(tops[i - 1], tops[i], 1.0 * part / workload.layers_per_layer));
        }
    }
    model = split_at(model, edges);
    std::vector<Probe> probes;
    for (const Series& series :
         all_series(parse_observables(workload.observables), std::array{0},
                    parse_periods("log:5:150:" + std::to_string(workload.periods)))) {
        for (const Azimuth azimuth : parse_azimuths(workload.azimuths)) {
            probes.push_back(
                {series, azimuth, workload.derivatives && !is_group_velocity(series.observable)});
        }
    }
    std::vector<double> results(probes.size());
    for ([[maybe_unused]] const auto iteration : state) {
        probe(model, probes,
              [&](std::size_t i, const Prediction& prediction, const PropertyTable& table) {
                  results[i] =
                      prediction.value.value_or(0) + (table.cols() > 0 ? table(property::L, 0) : 0);
              },
              {.simd = workload.simd});
        benchmark::DoNotOptimize(results.data());
    }
}

void invert_dipping(benchmark::State& state, int bootstrap, int threads) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    const Model start = read_model(reference("dipping.start.csv"));
    const Data data = read_data(std::array{reference("dipping.noisy.csv")}).data;
    const InversionSettings settings{.layers = {15, 35, 110},
                                     .parameters = parse_parameters("hexagonal"),
                                     .prior_sigma = 1,
                                     .bootstrap = bootstrap};
    for ([[maybe_unused]] const auto iteration : state) {
        benchmark::DoNotOptimize(invert(start, data, settings));
    }
}

void invert_rows(benchmark::State& state, int events) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 1);
    const Model start = read_model(reference("dipping.start.csv"));
    std::vector<Azimuth> azimuths(events);
    for (int i = 0; i < events; ++i) {
        azimuths[i] = Azimuth(Degrees(137.5 * i));
    }
    const std::vector<Series> series = all_series(parse_observables("love_vertical,rayleigh_hv"),
                                                  std::array{0}, parse_periods("20,30,45,70"));
    const Data data = add_noise(simulate(start, plan_data(series, azimuths, 0.02, 0.02)));
    for ([[maybe_unused]] const auto iteration : state) {
        benchmark::DoNotOptimize(invert(start, data, {.layers = {15, 35, 110}}));
    }
}

}  // namespace

int main(int count, char** words) {
    const auto add = [](const std::string& name, auto work, auto... arguments) {
        benchmark::RegisterBenchmark(name.c_str(), work, arguments...)
            ->Unit(benchmark::kMillisecond)
            ->UseRealTime();
    };
    const Workload phase{"isotropic20", "rayleigh_phase_velocity,love_phase_velocity"};
    const Workload tilted{"tilted20", "all", "0:350:10"};
    for (const auto& [name, base] :
         {std::pair{std::string("isotropic20"), phase}, {"tilted20", tilted}}) {
        const auto variant = [&, name = name, workload = base](const std::string& suffix,
                                                               auto Workload::*member, auto value) {
            Workload changed = workload;
            changed.*member = value;
            add(name + suffix, solve, changed);
        };
        add(name, solve, base);
        variant("/baseline_simd", &Workload::simd, Simd::baseline);
        variant("/scalar", &Workload::simd, Simd::off);
        variant("/10x_layers", &Workload::layers_per_layer, 10);
        variant("/10x_periods", &Workload::periods, 400);
    }
    add("isotropic20/kernels", solve, Workload{"isotropic20", "velocity", "0", true});
    add("tilted20/derivatives", solve, Workload{"tilted20", "all", "0:350:10", true});
    add("tilted20/2_threads", solve,
        Workload{.model = "tilted20", .observables = "all", .azimuths = "0:350:10", .threads = 2});
    add("prem", solve, Workload{"prem", phase.observables});
    add("dipping", invert_dipping, 0, 1);
    add("dipping/bootstrap_200", invert_dipping, 200, 1);
    add("dipping/bootstrap_200/2_threads", invert_dipping, 200, 2);
    add("rows/4000", invert_rows, 500);
    add("rows/40000", invert_rows, 5000);
    benchmark::Initialize(&count, words);
    benchmark::RunSpecifiedBenchmarks();
}
