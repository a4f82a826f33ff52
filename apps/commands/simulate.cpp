#include "anisopol/inverse/simulate.hpp"

#include <fmt/format.h>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "support/model_request.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

Exit run_simulate(const Arguments& arguments) {
    arguments.exclude("no-noise", {"path-noise"});
    arguments.needs("path-length", "path-noise");
    const TableOutput output(arguments);
    const ModelRequest request = read_request(arguments, Theory::exact);
    const double splitting_sigma =
        arguments.number("splitting-sigma", arguments.number("sigma", SplittingPlan{}.sigma));
    const Data plan = with_splitting_plan(
        plan_data(request.series, parse_azimuths(arguments.get("azimuths").value_or("0:345:15")),
                  arguments.number("sigma", 0.02), arguments.number("velocity-sigma", 0.02)),
        {splitting_sigma, request.options.slowness});
    Data data = simulate(request.model, plan, request.options, arguments.sensor());
    if (data.measurements.empty()) {
        throw InputError("the model has none of these modes at these periods");
    }
    if (const std::size_t lost = plan.measurements.size() - data.measurements.size(); lost > 0) {
        arguments.host.warn(
            fmt::format("left out {} data whose modes the model does not have", lost));
    }
    if (!arguments.has("no-noise")) {
        data = add_noise(std::move(data),
                         {arguments.number("path-noise", 0),
                          Degrees(arguments.number("path-length", 15)), arguments.seed()});
    }
    output.write(format_measurements(data.measurements));
    return Exit::done;
}

}  // namespace

Command simulate_command() {
    return {
        "simulate",
        "MODEL --periods LIST [FLAGS]",
        "Make a table of noisy measurements from a model",
        "anisopol simulate truth.csv --periods log:10:100:8 --sigma 0.01 --out data.csv",
        1,
        1,
        model_flags(
            Theory::exact,
            with_sensor_flags(
                {{"azimuths", "LIST", "of travel, clockwise from north (default 0:345:15)"},
                 {"sigma", "SIGMA", "error of a polarization (default 0.02)"},
                 {"velocity-sigma", "SIGMA", "error of a velocity, km/s (default 0.02)"},
                 {"splitting-sigma", "SIGMA",
                  "error of a splitting intensity, s (default: --sigma if given, or else 0.4)"},
                 {"no-noise", "", "state the errors but add none", Flag::Takes::nothing},
                 {"path-noise", "RATIO", "noise shared by nearby azimuths, as a multiple of sigma"},
                 {"path-length", "DEGREES", "its correlation length (default 15)"}})),
        run_simulate};
}

}  // namespace anisopol::app
