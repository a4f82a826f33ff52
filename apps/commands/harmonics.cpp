#include "anisopol/inverse/harmonics.hpp"

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/tables.hpp"
#include "support/plot_output.hpp"
#include "support/run_request.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

std::vector<Setting> settings() {
    constexpr std::array keys{"observables", "robust",        "path_errors",      "path_ratio",
                              "path_length", "station",       "angles_from_east", "columns",
                              "slowness",    "intensity_sign"};
    std::vector<Setting> chosen = settings_of(Job::invert);
    std::erase_if(chosen, [&](const Setting& setting) {
        return std::find(keys.begin(), keys.end(), setting.key) == keys.end();
    });
    return chosen;
}

Exit run_harmonics(const Arguments& arguments) {
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    const TableOutput covariance(arguments, "covariance");
    const TableOutput coverage(arguments, "coverage");
    Run request;
    apply_flags(request, arguments, settings());
    request.reading = arguments.host.logged(request.reading);
    const std::vector<std::filesystem::path> files(arguments.positional.begin(),
                                                   arguments.positional.end());
    Data data = read_data(files, request.reading).data;
    if (!std::ranges::all_of(data.harmonics, [](const HarmonicDatum& one) {
            return is_splitting(one.series.observable);
        })) {
        throw InputError(
            "the data hold harmonics already; this command needs per-event measurements");
    }
    const std::vector<Observable>& wanted = request.observables;
    const auto is_unwanted = [&](const auto& one) {
        return !wanted.empty() &&
               std::find(wanted.begin(), wanted.end(), one.series.observable) == wanted.end();
    };
    std::erase_if(data.measurements, is_unwanted);
    std::erase_if(data.harmonics, is_unwanted);
    const HarmonicAnalysis analysis = fit_station_harmonics(data, request.settings.errors);
    output.write(format_harmonics(analysis));
    if (arguments.has("covariance")) {
        covariance.write(format_harmonic_covariance(analysis));
    }
    if (arguments.has("coverage")) {
        coverage.write(format_errors(analysis.errors));
    }
    if (plot.is_wanted()) {
        plot.write(format_plots(request.reading.station.value_or(plot.title()), analysis,
                                data.measurements));
    }
    arguments.host.describe(summarise(analysis));
    arguments.host.log_each(Host::Level::warning, analysis.errors.warnings);
    return Exit::done;
}

}  // namespace

Command harmonics_command() {
    return {"harmonics",
            "DATA... [FLAGS]",
            "Fit orders 0 to 4 in azimuth to measurements, and judge their coverage",
            "anisopol harmonics data.csv --out harmonics.csv",
            1,
            std::numeric_limits<std::size_t>::max(),
            flags_for(
                settings(),
                with_plot_flag(
                    {{"out", "FILE", "in place of standard output"},
                     {"covariance", "FILE", "also write the covariance between all the terms"},
                     {"coverage", "FILE", "also write the coverage, errors and symmetry tests"}})),
            run_harmonics};
}

}  // namespace anisopol::app
