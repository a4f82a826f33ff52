#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/seismograms.hpp"
#include "anisopol/io/tables.hpp"
#include "support/console.hpp"
#include "support/flag_spelling.hpp"
#include "support/plot_output.hpp"

namespace anisopol::app {
namespace {

MeasureSettings measure_settings(const Arguments& arguments) {
    MeasureSettings settings{parse_periods(arguments.require("periods"))};
    settings.distance = arguments.range("distance").value_or(settings.distance);
    settings.max_depth = arguments.number("max-depth", settings.max_depth);
    settings.min_snr = arguments.number("min-snr", settings.min_snr);
    settings.max_misfit = arguments.number("max-misfit", settings.max_misfit);
    settings.max_sigma = arguments.number("max-sigma", settings.max_sigma);
    settings.max_overlap = arguments.number("max-overlap", settings.max_overlap);
    settings.group_velocity = arguments.range("group-velocity");
    settings.misorientation = Degrees(arguments.number("misorientation", 0));
    return settings;
}

/// `--rejected`, or else a file beside a regular `--out`.
std::optional<std::filesystem::path> rejection_file(const Arguments& arguments) {
    const std::optional<std::string> out = arguments.get("out");
    if (arguments.has("rejected") || !out || *out == "-" || out->starts_with("/dev/") ||
        std::filesystem::is_other(*out)) {
        return arguments.get("rejected");
    }
    return std::filesystem::path(*out).replace_extension(".rejected.csv");
}

Exit run_measure(const Arguments& arguments) {
    const MeasureSettings settings = measure_settings(arguments);
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    arguments.needs("plot-event", "plot");
    const std::optional<std::filesystem::path> rejected = rejection_file(arguments);
    if (rejected) {
        check_file(*rejected, overwrite(arguments));
    }
    SeismogramFiles files{{arguments.positional.begin(), arguments.positional.end()},
                          arguments.paths("stations"),
                          arguments.paths("events"),
                          arguments.get("station").value_or(""),
                          arguments.get("channels").value_or("")};
    if (plot.is_wanted()) {
        files.shown_event = arguments.get("plot-event").value_or("");
    }
    const StationMeasurements result =
        measure_files(files, settings, ProgressLine(arguments).callback());
    if (!result.measurements.empty()) {
        output.write(format_measurements(result));
    }
    std::ranges::for_each(result.notes, log_note);
    if (rejected) {
        const Uninterrupted writing;
        write_file(*rejected, format_rejections(result.rejections), overwrite(arguments));
        log_note("what was rejected, and why, is in " + rejected->string());
    } else if (!result.rejections.empty()) {
        fmt::print(stderr, "Rejected:\n{}\n", with_flags(format_rejections(result.rejections)));
    }
    if (plot.is_wanted()) {
        plot.write(format_plots(result));
    }
    if (!arguments.has("quiet")) {
        fmt::print(stderr, "{}", summarise(result));
    }
    std::ranges::for_each(result.warnings, log_warning);
    if (result.measurements.empty()) {
        const Rejection& first = result.rejections.front();
        throw InputError(fmt::format("nothing could be measured; {}{}{}: {}", first.event,
                                     first.event.empty() ? "" : ": ", first.reason, first.detail));
    }
    const bool is_partial =
        std::ranges::count(result.rejections, "unreadable", &Rejection::reason) > 0;
    return is_partial ? Exit::not_converged : Exit::done;
}

}  // namespace

Command measure_command() {
    return {
        "measure",
        "FILES_OR_FOLDERS... --periods LIST [FLAGS]",
        "Measure polarization from SAC or miniSEED records of earthquakes",
        "anisopol measure records --stations station.xml --events quakes.ndk --periods 25,40,60 "
        "--out data.csv",
        1,
        std::numeric_limits<std::size_t>::max(),
        with_plot_flag(
            {{"periods", "LIST", "in seconds"},
             {"stations", "FILE...", "StationXML, FDSN text or SAC poles and zeros",
              Flag::Takes::many},
             {"events", "FILE...",
              "QuakeML, ndk, CMTSOLUTION or FDSN text (default: the SAC headers)",
              Flag::Takes::many},
             {"station", "NAME", "which to measure, if there are several"},
             {"channels", "CODE",
              "which sensor, such as LH or 00.BH (default: the best for each event)"},
             {"misorientation", "DEGREES",
              "correct a sensor that is turned clockwise from its metadata"},
             {"distance", "MIN,MAX", "in degrees (default 20,150)"},
             {"max-depth", "KM", "of an event (default 100)"},
             {"min-snr", "RATIO", "of a train to the noise before the event (default 5)"},
             {"max-misfit", "RATIO", "of what the fit leaves to the train (default 0.3)"},
             {"max-sigma", "SIGMA", "of a measurement; twice this for H/V (default 0.1)"},
             {"max-overlap", "RATIO", "of another event's waves to this one's (default 0.3)"},
             {"group-velocity", "MIN,MAX",
              "where to seek the trains, in km/s (default: by period)"},
             {"out", "FILE", "in place of standard output"},
             {"rejected", "FILE", "the list of rejections (default: beside --out)"},
             {"plot-event", "NAME",
              "whose seismograms --plot shows (default: the best measured)"}}),
        run_measure};
}

}  // namespace anisopol::app
