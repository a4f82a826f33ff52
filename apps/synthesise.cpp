#include "anisopol/inverse/synthesise.hpp"

#include <fmt/core.h>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/seismograms.hpp"
#include "console.hpp"

namespace anisopol::app {
namespace {

Exit run_synthesise(const Arguments& arguments) {
    SynthesisSettings settings{.sensor = arguments.sensor(), .seed = arguments.seed()};
    settings.band = arguments.range("band").value_or(settings.band);
    settings.interval = arguments.number("interval", settings.interval);
    settings.noise = arguments.number("noise", 0.02);
    settings.turn = Degrees(arguments.number("turn", 0));
    const std::vector<Event> events =
        synthetic_events(static_cast<int>(parse_integer(arguments.get("count").value_or("36"),
                                                        "--count", 1, 100'000)),
                         arguments.range("distance").value_or(Interval{70, 130}), settings);
    const Model model = read_model(
        arguments.positional.front(),
        {.columns = parse_names(arguments.get("columns").value_or("")), .on_note = log_note});
    const std::filesystem::path folder = arguments.require("out");
    const auto file_of = [&](const Event& event, const std::string& channel) {
        return folder / fmt::format("{}.{}.sac", event.name, channel);
    };
    for (const Event& event : events) {
        check_file(file_of(event, "Z"), overwrite(arguments));
    }
    const ProgressLine line(arguments);
    const ProgressCallback progress = line.callback();
    detail::ProgressCounter counter(progress, "event", static_cast<int>(events.size()));
    detail::in_parallel(events.size(), [&](std::size_t i) {
        for (const Channel& channel : synthesise(model, events[i], settings).channels) {
            const ChannelEpoch epoch{.code = {"XX", "SYN", "", "LX" + channel.name},
                                     .location = settings.station,
                                     .orientation = Orientation{channel.azimuth, channel.dip}};
            write_file(file_of(events[i], channel.name),
                       format_sac({epoch, channel.traces.front(), events[i]}),
                       overwrite(arguments));
        }
        counter.step();
    });
    return Exit::done;
}

}  // namespace

Command synthesise_command() {
    return {
        "synthesise",
        "MODEL --out DIR [FLAGS]",
        "Make SAC records of Love and Rayleigh trains from a model",
        "anisopol synthesise truth.csv --count 36 --noise 0.02 --out records",
        1,
        1,
        with_sensor_flags({{"out", "DIR", "for three files an event"},
                           {"count", "N", "of events, evenly round the compass (default 36)"},
                           {"distance", "MIN,MAX", "in degrees (default 70,130)"},
                           {"band", "MIN,MAX", "of the source, in seconds (default 10,200)"},
                           {"interval", "SECONDS", "between samples (default 1)"},
                           {"noise", "RATIO", "rms, over the Rayleigh wave's peak (default 0.02)"},
                           {"turn", "DEGREES",
                            "the first horizontal's azimuth, stated in the headers (default 0)"},
                           {"columns", "NAMES", "of a model that has no header"}}),
        run_synthesise};
}

}  // namespace anisopol::app
