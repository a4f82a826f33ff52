#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/orbit.hpp"
#include "anisopol/io/tables.hpp"
#include "anisopol/io/tabulate.hpp"
#include "tabulate/row_limit.hpp"

namespace anisopol {
namespace {

/// One mode at one period and azimuth.
struct OrbitCase {
    ModeName name;
    double period;
    Azimuth azimuth;

    /// Starts a row with `wave,mode,period,azimuth`.
    template <class... Cells>
    void row(Csv& table, const Cells&... cells) const {
        table.row(name.wave == Wave::love ? "love" : "rayleigh", name.number, period,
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

std::vector<OrbitCase> cases_of(const ModeGrid& grid) {
    const auto& [modes, periods, azimuths, waves] = grid;
    detail::check_rows({waves.size(), modes.size(), periods.size(), azimuths.size()});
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

/// Each orbit will fill `rows_each` rows of a table.
std::vector<PlacedOrbit> find_orbits(const Model& model, const ModeGrid& grid,
                                     std::span<const double> depths, std::size_t rows_each) {
    const ModeSolver solver(model);
    const std::vector<OrbitCase> cases = cases_of(grid);
    detail::check_rows({cases.size(), depths.size(), rows_each});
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

}  // namespace

std::string orbits_table(const Model& model, const ModeGrid& grid, std::span<const double> depths) {
    Csv table(
        "wave,mode,period,azimuth,depth,major,minor,tilt,out_of_plane,sense,major_radial,"
        "major_transverse,major_up,minor_radial,minor_transverse,minor_up,status");
    for (const PlacedOrbit& one : find_orbits(model, grid, depths, 1)) {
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

std::string orbit_points_table(const Model& model, const ModeGrid& grid,
                               std::span<const double> depths, std::size_t points) {
    Csv table("wave,mode,period,azimuth,depth,phase,radial,transverse,up,north,east,status");
    for (const PlacedOrbit& one : find_orbits(model, grid, depths, points)) {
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

std::string love_switches_table(const Model& model, std::span<const int> modes,
                                std::span<const double> periods) {
    const ModeSolver solver(model);
    Csv table("mode,period,azimuth,backazimuth,sense_after,kind,status");
    for (const int mode : modes) {
        for (const double period : periods) {
            add_switches(table, mode, period, love_switches(solver, period, mode));
        }
    }
    return table.text();
}

std::string orbit_sensitivity_table(const Model& model, const ModeGrid& grid) {
    const ModeSolver solver(model);
    const std::vector<OrbitCase> cases = cases_of(grid);
    detail::check_rows({cases.size(), solver.model().layers.size(), 7, 21});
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

}  // namespace anisopol
