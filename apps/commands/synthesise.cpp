#include "anisopol/inverse/synthesise.hpp"

#include <fmt/format.h>

#include <mutex>
#include <set>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/seismograms.hpp"
#include "support/model_request.hpp"

namespace anisopol::app {
namespace {

void warn_of_others(Host& host, const std::filesystem::path& folder,
                    const std::set<std::filesystem::path>& own) {
    std::vector<std::filesystem::path> others;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == ".sac" && !own.contains(entry.path())) {
            others.push_back(entry.path());
        }
    }
    if (!others.empty()) {
        host.warn(fmt::format(
            "{} other SAC files are there, such as {}; measure would take them with these",
            others.size(), std::ranges::min(others).string()));
    }
}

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
    const Model model = load_model(arguments, arguments.positional.front());
    const std::filesystem::path folder = arguments.require("out");
    const auto file_of = [&](const Event& event, const std::string& channel) {
        return folder / fmt::format("{}.{}.sac", event.name, channel);
    };
    for (const Event& event : events) {
        check_file(file_of(event, "Z"), arguments.overwrite());
    }
    std::set<std::filesystem::path> written;
    std::mutex mutex;
    const auto write = [&](const Record& record) {
        for (const Channel& channel : record.channels) {
            const ChannelEpoch epoch{.code = {"XX", "SYN", "", "LX" + channel.name},
                                     .location = settings.station,
                                     .orientation = Orientation{channel.azimuth, channel.dip}};
            const std::filesystem::path file = file_of(record.event, channel.name);
            write_file(file, format_sac({epoch, channel.traces.front(), record.event}),
                       arguments.overwrite());
            const std::lock_guard lock(mutex);
            written.insert(file);
        }
    };
    const ProgressCallback progress = arguments.host.progress();
    detail::ProgressCounter counter(progress, "event", static_cast<int>(events.size()));
    detail::in_parallel(events.size(), [&](std::size_t i) {
        const Record record = synthesise(model, events[i], settings);
        arguments.host.uninterrupted([&] { write(record); });
        counter.step();
    });
    arguments.host.note(fmt::format("wrote {} events in {}", events.size(), folder.string()));
    warn_of_others(arguments.host, folder, written);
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
