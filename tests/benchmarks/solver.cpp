#include <tbb/global_control.h>

#include <cmath>
#include <functional>

#include "anisopol/forward/detail/tuned_probe.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/read.hpp"
#include "benchmarks/workloads.hpp"

namespace anisopol::bench {
namespace {

struct Workload {
    Model model;
    std::string observables, azimuths = "0";
    std::function<bool(Observable)> wants_derivative = [](Observable) { return false; };
    Simd simd = Simd::best;
    int mode = 0, periods = 40, threads = 1;

    template <class Value>
    [[nodiscard]] Workload with(Value Workload::*member, std::type_identity_t<Value> value) const {
        Workload changed = *this;
        changed.*member = std::move(value);
        return changed;
    }
};

void solve(benchmark::State& state, const Workload& workload) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, workload.threads);
    std::vector<Probe> probes;
    for (const Series& series :
         all_series(parse_observables(workload.observables), std::array{workload.mode},
                    parse_periods("log:5:150:" + std::to_string(workload.periods)))) {
        for (const Azimuth azimuth : parse_azimuths(workload.azimuths)) {
            probes.push_back({series, azimuth, workload.wants_derivative(series.observable)});
        }
    }
    std::vector<double> results(probes.size());
    const ProbeVisitor keep = [&](std::size_t i, const Prediction& prediction,
                                  const PropertyTable& table) {
        results[i] = prediction.value.value_or(0) + (table.cols() > 0 ? table(property::L, 0) : 0);
    };
    detail::ProbeTally tally;
    for ([[maybe_unused]] const auto iteration : state) {
        tally = detail::tuned_probe(workload.model, probes, keep, {.simd = workload.simd}, {});
        benchmark::DoNotOptimize(results.data());
    }
    report(state, tally);
}

Model on_sphere(Model model) {
    model.earth = Earth::spherical;
    return model;
}

/// The speeds rise by 2 % through each layer.
Model graded(Model model) {
    for (Layer& layer : std::span(model.layers).first(model.layers.size() - 1)) {
        layer = graded_layer(layer.thickness, [&](double fraction) {
            Material material = layer.nodes.front();
            material.stiffness *= std::pow(0.99 + 0.02 * fraction, 2);
            return material;
        });
    }
    return model;
}

Model with_tilted_half_space(Model model) {
    Stiffness& stiffness = model.layers.back().nodes.front().stiffness;
    stiffness += hexagonal(thomsen_terms({-0.04, -0.04, -0.04}, voigt_average(stiffness)),
                           {Degrees(75), Degrees(20)});
    return model;
}

/// Qμ is 600 in the top eight layers, which are the crust, and 100 below.
Model with_q(Model model) {
    for (std::size_t i = 0; i < model.layers.size(); ++i) {
        model.layers[i].nodes.front().inverse_q_mu = i < 8 ? 1.0 / 600 : 1.0 / 100;
    }
    return model;
}

Model with_tenfold_layers(const Model& model) {
    const std::vector<double> tops = layer_tops(model);
    std::vector<double> edges;
    for (std::size_t i = 1; i < tops.size(); ++i) {
        for (int part = 1; part < 10; ++part) {
            edges.push_back(std::lerp(tops[i - 1], tops[i], part / 10.0));
        }
    }
    return split_at(model, edges);
}

void add_velocity_derivatives(const std::string& name, const Workload& base) {
    const Workload all = base.with(&Workload::wants_derivative, [](Observable) { return true; });
    add(name + "/phase_derivatives", solve,
        all.with(&Workload::observables, "rayleigh_phase_velocity,love_phase_velocity"));
    add(name + "/group_derivatives", solve,
        all.with(&Workload::observables, "rayleigh_group_velocity,love_group_velocity"));
}

void add_with_variants(const std::string& name, const Workload& base) {
    add(name, solve, base);
    add(name + "/sphere", solve, base.with(&Workload::model, on_sphere(base.model)));
    add(name + "/graded", solve, base.with(&Workload::model, graded(base.model)));
    add(name + "/q", solve, base.with(&Workload::model, with_q(base.model)));
    add(name + "/overtones", solve, base.with(&Workload::mode, 1));
    add_velocity_derivatives(name, base);
    add(name + "/baseline_simd", solve, base.with(&Workload::simd, Simd::baseline));
    add(name + "/scalar", solve, base.with(&Workload::simd, Simd::off));
    add(name + "/10x_layers", solve, base.with(&Workload::model, with_tenfold_layers(base.model)));
    add(name + "/10x_periods", solve, base.with(&Workload::periods, 400));
}

}  // namespace

void add_solver_workloads() {
    const auto unless_group = [](Observable one) { return !is_group_velocity(one); };
    const Workload isotropic{read_model(reference("isotropic20.model.csv")),
                             "rayleigh_phase_velocity,love_phase_velocity"};
    add_with_variants("isotropic20", isotropic);
    add("isotropic20/kernels", solve, Workload{isotropic.model, "velocity", "0", unless_group});

    const Workload tilted{read_model(reference("tilted20.model.csv")), "all", "0:350:10"};
    add_with_variants("tilted20", tilted);
    add("tilted20/tilted_half_space", solve,
        tilted.with(&Workload::model, with_tilted_half_space(tilted.model)));
    add("tilted20/derivatives", solve, tilted.with(&Workload::wants_derivative, unless_group));
    add("tilted20/2_threads", solve, tilted.with(&Workload::threads, 2));

    add("ak135", solve, isotropic.with(&Workload::model, ak135()));
    add_velocity_derivatives("ak135", isotropic.with(&Workload::model, ak135()));
    add("prem", solve, isotropic.with(&Workload::model, prem()));
    for (const auto& [name, file] : {std::pair("prem_card", "models/prem_noocean.txt"),
                                     std::pair("nomelt_card", "nomelt/nomelt.card")}) {
        if (const auto path = external(file)) {
            add(name, solve, Workload{read_model(*path), "velocity"});
        }
    }
}

}  // namespace anisopol::bench
