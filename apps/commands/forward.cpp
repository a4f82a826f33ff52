#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

Exit run_forward(const Arguments& arguments) {
    arguments.exclude("harmonics", {"azimuths", "eigenfunctions"});
    arguments.exclude("eigenfunctions", {"observables"});
    if (arguments.has("depths") && !arguments.has("eigenfunctions")) {
        throw InputError("--depths needs --eigenfunctions");
    }
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    const ModelRequest request = read_request(arguments, Theory::exact);
    const bool wants_one = has_vertical_axis(request.model) || arguments.has("eigenfunctions");
    const std::vector<Azimuth> azimuths =
        parse_azimuths(arguments.get("azimuths").value_or(wants_one ? "0" : "0:350:10"));
    if (arguments.has("harmonics")) {
        output.write(
            plot.draw(PlotTable::Kind::harmonics,
                      harmonic_predictions_table(request.model, request.series, request.options)));
    } else if (arguments.has("eigenfunctions")) {
        if (request.options.theory != Theory::exact) {
            throw InputError("--eigenfunctions needs the exact theory");
        }
        output.write(plot.draw(
            PlotTable::Kind::eigenfunctions,
            eigenfunctions_table(request.model, {request.modes, request.periods, azimuths},
                                 read_depths(arguments, request))));
    } else {
        output.write(
            plot.draw(PlotTable::Kind::predictions,
                      predictions_table(request.model, request.series, azimuths, request.options)));
    }
    return Exit::done;
}

}  // namespace

Command forward_command() {
    return {"forward",
            "MODEL --periods LIST [FLAGS]",
            "Predict velocities and polarization for a model",
            "anisopol forward prem --periods 20,50,100 --observables rayleigh_phase_velocity",
            1,
            1,
            with_plot_flag(model_flags(
                Theory::exact,
                {{"azimuths", "LIST",
                  "of travel, clockwise from north (default 0:350:10, or 0 if all are alike)"},
                 {"harmonics", "", "give orders 0 to 4 in azimuth", Flag::Takes::nothing},
                 {"eigenfunctions", "", "give the motion against depth", Flag::Takes::nothing},
                 {"depths", "LIST", "of the eigenfunctions, km"}})),
            run_forward};
}

}  // namespace anisopol::app
