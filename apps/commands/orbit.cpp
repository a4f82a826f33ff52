#include "anisopol/forward/orbit.hpp"

#include <fmt/core.h>

#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "support/console.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"

namespace anisopol::app {
namespace {

constexpr std::array<std::string_view, 2> wave_names{"rayleigh", "love"};

/// One mode at one period and azimuth.
struct OrbitCase {
    ModeName name;
    double period;
    Azimuth azimuth;

    /// Starts a row with `wave,mode,period,azimuth`.
    template <class... Cells>
    void row(Csv& table, const Cells&... cells) const {
        table.row(wave_names.at(static_cast<std::size_t>(name.wave)), name.number, period,
                  azimuth.angle().value(), cells...);
    }
};

struct PlacedOrbit {
    OrbitCase of;
    double depth;
    ModeOrbit found;

    [[nodiscard]] std::string_view status() const {
        const bool has_motion = found.status == Status::ok || found.status == Status::mixed;
        return has_motion && !found.orbit ? "faint" : name(found.status);
    }
};

std::vector<OrbitCase> read_cases(const Arguments& arguments, const Model& model) {
    const std::vector<double> periods = parse_periods(arguments.require("periods"));
    const std::vector<int> modes = parse_modes(arguments.get("mode").value_or("0"));
    const std::vector<Azimuth> azimuths = parse_azimuths(
        arguments.get("azimuths")
            .value_or(has_vertical_axis(model) || arguments.has("sensitivity") ? "0" : "0:350:10"));
    std::vector<Wave> waves{Wave::rayleigh, Wave::love};
    if (const std::optional<std::string> wave = arguments.get("wave")) {
        waves = {waves[parse_choice(*wave, wave_names, "wave")]};
    }
    check_rows({waves.size(), modes.size(), periods.size(), azimuths.size()});
    std::vector<OrbitCase> cases;
    for (const Wave wave : waves) {
        for (const int mode : modes) {
            for (const double period : periods) {
                for (const Azimuth& azimuth : azimuths) {
                    cases.push_back({{wave, mode}, period, azimuth});
                }
            }
        }
    }
    return cases;
}

std::vector<PlacedOrbit> find_orbits(const ModeSolver& solver, const std::vector<OrbitCase>& cases,
                                     const std::vector<double>& depths) {
    std::vector<PlacedOrbit> orbits(cases.size() * depths.size());
    detail::in_parallel(cases.size(), [&](std::size_t i) {
        const Mode mode = solver.find(cases[i].name, cases[i].period, cases[i].azimuth);
        for (std::size_t j = 0; j < depths.size(); ++j) {
            orbits[i * depths.size() + j] = {cases[i], depths[j], orbit_of(mode, depths[j])};
        }
    });
    return orbits;
}

/// Clears the round-off that a turn of phase leaves in components that are zero.
Eigen::Vector3d swept(const Eigen::Vector3d& vector, const Orbit& orbit) {
    return (vector.array().abs() < 1e-14 * orbit.major.norm()).select(0.0, vector);
}

std::string shapes_table(const std::vector<PlacedOrbit>& orbits) {
    Csv table(
        "wave,mode,period,azimuth,depth,major,minor,tilt,out_of_plane,sense,major_radial,"
        "major_transverse,major_up,minor_radial,minor_transverse,minor_up,status");
    for (const PlacedOrbit& one : orbits) {
        if (!one.found.orbit) {
            one.of.row(table, one.depth, "", "", "", "", "", "", "", "", "", "", "", one.status());
            continue;
        }
        const Orbit& orbit = *one.found.orbit;
        const Eigen::Vector3d a = swept(orbit.major, orbit);
        const Eigen::Vector3d b = swept(orbit.minor, orbit);
        const auto angle = [](Degrees d) { return std::abs(d.value()) < 1e-12 ? 0 : d.value(); };
        one.of.row(table, one.depth, a.norm(), b.norm(), angle(orbit.tilt),
                   angle(orbit.out_of_plane), name(orbit.sense), a[0], a[1], a[2], b[0], b[1], b[2],
                   one.status());
    }
    return table.text();
}

std::string points_table(const std::vector<PlacedOrbit>& orbits, std::size_t points) {
    Csv table("wave,mode,period,azimuth,depth,phase,radial,transverse,up,north,east,status");
    for (const PlacedOrbit& one : orbits) {
        const Degrees heading = one.of.azimuth.angle();
        for (std::size_t i = 0; i < points; ++i) {
            const Degrees phase(360.0 * static_cast<double>(i) / static_cast<double>(points));
            const std::optional<Orbit>& orbit = one.found.orbit;
            const Eigen::Vector3d u = orbit ? swept(orbit->at(phase), *orbit)
                                            : Eigen::Vector3d::Constant(std::nan("")).eval();
            one.of.row(table, one.depth, phase.value(), u[0], u[1], u[2],
                       u[0] * heading.cos() - u[1] * heading.sin(),
                       u[0] * heading.sin() + u[1] * heading.cos(), one.status());
        }
    }
    return table.text();
}

void add_switches(Csv& table, int mode, double period, const SenseSwitches& found) {
    for (const SenseSwitch& one : found.switches) {
        table.row(mode, period, one.azimuth.angle().value(), one.azimuth.backazimuth().value(),
                  name(one.after), one.is_jump ? "jump" : "zero", name(one.status));
    }
    if (found.status != Status::ok) {
        table.row(mode, period, "", "", "", "unsearched", name(found.status));
    } else if (found.switches.empty()) {
        table.row(mode, period, "", "", "", "none", name(found.status));
    }
}

std::string switches_table(const ModeSolver& solver, const Arguments& arguments) {
    const std::vector<double> periods = parse_periods(arguments.require("periods"));
    Csv table("mode,period,azimuth,backazimuth,sense_after,kind,status");
    for (const int mode : parse_modes(arguments.get("mode").value_or("0"))) {
        for (const double period : periods) {
            add_switches(table, mode, period, love_switches(solver, period, mode));
        }
    }
    return table.text();
}

/// `scale` divides the derivative in the last column, to make it that of a logarithm.
void add_derivatives(Csv& table, const Model& model, const OrbitCase& of, std::string_view quantity,
                     const Prediction& prediction, const ByLayer& derivative, double scale) {
    const std::vector<double> tops = layer_tops(model);
    for (std::size_t layer = 0; layer < tops.size(); ++layer) {
        const double rigidity =
            voigt_average(material_in(model.layers[layer], 0.5).stiffness).shear;
        const double bottom = layer + 1 < tops.size() ? tops[layer + 1] : std::nan("");
        for (int i = 0; i < 6; ++i) {
            for (int j = i; j < 6; ++j) {
                const double rate = prediction.value ? derivative[layer](i, j) : std::nan("");
                of.row(table, quantity, prediction.value, tops[layer], bottom,
                       fmt::format("c{}{}", i + 1, j + 1), rate, rate * rigidity / scale,
                       name(prediction.status));
            }
        }
    }
}

std::string sensitivity_table(const ModeSolver& solver, const std::vector<OrbitCase>& cases) {
    check_rows({cases.size(), solver.model().layers.size(), 7, 21});
    std::vector<OrbitSensitivity> found(cases.size());
    detail::in_parallel(cases.size(), [&](std::size_t i) {
        found[i] = orbit_sensitivity(solver, cases[i].name, cases[i].period, cases[i].azimuth);
    });
    Csv table("wave,mode,period,azimuth,quantity,value,top,bottom,constant,per_gpa,scaled,status");
    for (std::size_t i = 0; i < cases.size(); ++i) {
        for (const auto& [observable, prediction, derivative] : found[i].observables) {
            add_derivatives(table, solver.model(), cases[i], name(observable), prediction,
                            derivative, has_mean(observable) ? prediction.value.value_or(1) : 1);
        }
        add_derivatives(table, solver.model(), cases[i], "tilt", found[i].tilt,
                        found[i].tilt_derivative, 1);
    }
    return table.text();
}

Exit run_orbit(const Arguments& arguments) {
    arguments.exclude("switches", {"sensitivity", "points", "azimuths", "depths", "wave", "plot"});
    arguments.exclude("sensitivity", {"points", "depths", "plot"});
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    const ModeSolver solver(load_model(arguments, arguments.positional.front()));
    if (arguments.has("switches")) {
        output.write(switches_table(solver, arguments));
        return Exit::done;
    }
    const std::vector<OrbitCase> cases = read_cases(arguments, solver.model());
    if (arguments.has("sensitivity")) {
        output.write(sensitivity_table(solver, cases));
        return Exit::done;
    }
    const std::vector<double> depths = parse_depths(arguments.get("depths").value_or("0"));
    const std::optional<std::string> count = arguments.get("points");
    const std::size_t points = count ? parse_integer(*count, "--points", 1, 100'000) : 1;
    check_rows({cases.size(), depths.size(), points});
    const std::vector<PlacedOrbit> orbits = find_orbits(solver, cases, depths);
    if (plot.is_wanted()) {
        plot.write(format_plots(
            plot.title(), std::array{PlotTable{PlotTable::Kind::orbits, shapes_table(orbits)}}));
    }
    output.write(count ? points_table(orbits, points) : shapes_table(orbits));
    return Exit::done;
}

}  // namespace

Command orbit_command() {
    return {"orbit",
            "MODEL --periods LIST [FLAGS]",
            "Give the particle orbit of a mode, and its sensitivity to the elastic constants",
            "anisopol orbit density=2.7,vp=6,vs=3.5 --periods 10 --wave rayleigh --depths 0:20:5",
            1,
            1,
            with_plot_flag(source_flags(
                {{"periods", "LIST", "in seconds"},
                 {"wave", "NAME", "rayleigh or love (default: both)"},
                 {"mode", "LIST", "0 is the fundamental (default)"},
                 {"azimuths", "LIST",
                  "of travel (default 0:350:10, or 0 if all are alike or with --sensitivity)"},
                 {"depths", "LIST", "km (default 0)"},
                 {"earth", "SHAPE", "flat or spherical (default: as the model says)"},
                 {"points", "N", "give this many points of each orbit, in place of its shape"},
                 {"switches", "", "give the azimuths at which the Love wave's rotation reverses",
                  Flag::Takes::nothing},
                 {"sensitivity", "", "give derivatives with respect to c11 to c66 of each layer",
                  Flag::Takes::nothing}})),
            run_orbit};
}

}  // namespace anisopol::app
