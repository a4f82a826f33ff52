#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

constexpr std::array<std::string_view, 2> wave_names{"rayleigh", "love"};

ModeGrid read_grid(const Arguments& arguments, const Model& model) {
    const bool wants_one = has_vertical_axis(model) || arguments.has("sensitivity");
    ModeGrid grid{parse_modes(arguments.get("mode").value_or("0")),
                  parse_periods(arguments.require("periods")),
                  parse_azimuths(arguments.get("azimuths").value_or(wants_one ? "0" : "0:350:10"))};
    if (const std::optional<std::string> wave = arguments.get("wave")) {
        grid.waves = {grid.waves[parse_choice(*wave, wave_names, "wave")]};
    }
    return grid;
}

Exit run_orbit(const Arguments& arguments) {
    arguments.exclude("switches", {"sensitivity", "points", "azimuths", "depths", "wave", "plot"});
    arguments.exclude("sensitivity", {"points", "depths", "plot"});
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    const Model model = load_model(arguments, arguments.positional.front());
    const ModeGrid grid = read_grid(arguments, model);
    if (arguments.has("switches") || arguments.has("sensitivity")) {
        output.write(arguments.has("switches")
                         ? love_switches_table(model, grid.modes, grid.periods)
                         : orbit_sensitivity_table(model, grid));
        return Exit::done;
    }
    const std::vector<double> depths = parse_depths(arguments.get("depths").value_or("0"));
    const std::optional<std::string> count = arguments.get("points");
    const std::string table =
        count
            ? orbit_points_table(model, grid, depths, parse_integer(*count, "--points", 1, 100'000))
            : orbits_table(model, grid, depths);
    if (plot.is_wanted()) {
        plot.write(
            format_plots(plot.title(),
                         std::array{PlotTable{PlotTable::Kind::orbits,
                                              count ? orbits_table(model, grid, depths) : table}}));
    }
    output.write(table);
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
