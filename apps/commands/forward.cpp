#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "support/console.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"

namespace anisopol::app {
namespace {

std::string values_table(const ModelRequest& request, const std::vector<Azimuth>& azimuths) {
    check_rows({request.series.size(), azimuths.size()});
    const auto values = predict(request.model, request.series, azimuths, request.options);
    Csv table("observable,mode,period,azimuth,value,status");
    for (std::size_t i = 0; i < values.size(); ++i) {
        for (std::size_t j = 0; j < azimuths.size(); ++j) {
            table.row(request.series[i], azimuths[j].angle().value(), values[i][j].value,
                      name(values[i][j].status));
        }
    }
    return table.text();
}

std::string harmonics_table(const ModelRequest& request) {
    const auto predictions = predict_harmonics(request.model, request.series, request.options);
    Csv table("observable,mode,period,order,cos,sin,amplitude,direction,status");
    for (std::size_t i = 0; i < predictions.size(); ++i) {
        const auto& [status, harmonics] = predictions[i];
        for (int order = 0; order <= highest_order; ++order) {
            if (!harmonics) {
                table.row(request.series[i], order, "", "", "", "", name(status));
            } else if (order == 0) {
                table.row(request.series[i], 0, (*harmonics)[0], 0, (*harmonics)[0], 0,
                          name(status));
            } else {
                const Eigen::Vector2d value = harmonics->segment<2>(cosine_row(order));
                const auto polar = amplitude_and_direction(value, Eigen::Matrix2d::Zero(), order);
                table.row(request.series[i], order, value[0], value[1], polar.amplitude,
                          polar.direction.value(), name(status));
            }
        }
    }
    return table.text();
}

void add_eigenfunction(Csv& table, const ModeSolver& solver, const Series& series, Azimuth azimuth,
                       const std::vector<double>& depths) {
    const Wave wave = wave_of(series.observable);
    const Mode mode = solver.find({wave, series.mode}, series.period, azimuth);
    const std::complex<double> none(std::nan(""), std::nan(""));
    for (const double depth : depths) {
        const auto [R, T, Z] = mode.exists() ? mode.motion(depth) : Motion{none, none, none};
        table.row(wave == Wave::love ? "love" : "rayleigh", series.mode, series.period,
                  azimuth.angle().value(), depth, R.real(), R.imag(), T.real(), T.imag(), Z.real(),
                  Z.imag(), name(mode.status()));
    }
}

std::string eigenfunction_table(const ModelRequest& request, const std::vector<Azimuth>& azimuths,
                                const std::vector<double>& depths) {
    if (request.options.theory != Theory::exact) {
        throw InputError("--eigenfunctions needs the exact theory");
    }
    const std::vector<Series> modes =
        all_series(std::array{Observable::rayleigh_phase_velocity, Observable::love_phase_velocity},
                   request.modes, request.periods);
    check_rows({modes.size(), azimuths.size(), depths.size()});
    const ModeSolver solver(request.model);
    Csv table(
        "wave,mode,period,azimuth,depth,radial_real,radial_imag,transverse_real,transverse_imag,"
        "up_real,up_imag,status");
    for (const Series& series : modes) {
        for (const Azimuth& azimuth : azimuths) {
            add_eigenfunction(table, solver, series, azimuth, depths);
        }
    }
    return table.text();
}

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
        output.write(plot.draw(PlotTable::Kind::harmonics, harmonics_table(request)));
    } else if (arguments.has("eigenfunctions")) {
        output.write(
            plot.draw(PlotTable::Kind::eigenfunctions,
                      eigenfunction_table(request, azimuths, read_depths(arguments, request))));
    } else {
        output.write(plot.draw(PlotTable::Kind::predictions, values_table(request, azimuths)));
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
