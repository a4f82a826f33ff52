#include <csignal>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "support/ranks.hpp"
#include "support/run_request.hpp"

namespace anisopol::app {
namespace {

NetworkSummary invert_showing_progress(const Arguments& arguments, Network network,
                                       const Team& team) {
    const ProgressLine line(arguments);
    network.run.reading.on_note = [&](const std::string& note) {
        line.wipe();
        log_note(note);
    };
    const auto report = [&](const std::string& failure) {
        line.wipe();
        log_error(failure);
    };
    const auto uninterrupted = [&](const std::function<void()>& write) {
        const Uninterrupted writing;
        write();
    };
    return invert_network(network,
                          {overwrite(arguments), team, line.callback(), report, uninterrupted});
}

Exit lead_network(const Arguments& arguments, const Network& network, const Team& team) {
    const NetworkSummary summary = invert_showing_progress(arguments, network, team);

    if (arguments.has("quiet")) {
        std::ranges::for_each(summary.warnings, log_warning);
    } else {
        print(with_flags(summarise(summary)));
        log_note("wrote " + network.run.out.string());
    }
    return summary.failed + summary.not_converged == 0 ? Exit::done : Exit::not_converged;
}

Exit run_network(const Arguments& arguments) {
    // Hours of work must not end because the reader of the log has gone.
    std::signal(SIGPIPE, SIG_IGN);
    const Ranks ranks;
    Network network;
    const auto read = [&] {
        network = {read_request(arguments, Job::invert, "network"),
                   arguments.get("stations").value_or(""), arguments.get("models").value_or("")};
        if (const std::optional<std::string> depths = arguments.get("map-depths")) {
            network.map_depths = parse_list(*depths, "`map_depths`");
        }
    };
    if (ranks.team().rank == 0) {
        ranks.in_all(read);
        return lead_network(arguments, network, ranks.team());
    }
    // The first rank reports for all. Were another to fail first, the launcher would cut it short.
    try {
        ranks.in_all(read);
        invert_showing_progress(arguments, network, ranks.team());
    } catch (const InputError&) {
        // It was thrown in the first rank too.
    }
    return Exit::done;
}

std::vector<Flag> network_flags() {
    std::vector<Flag> flags =
        flags_for(with_sampler(settings_of(Job::invert)),
                  {{"stations", "FILE", "a table of station, longitude, latitude and model"},
                   {"models", "DIR", "reference models, each named for its station"},
                   {"map-depths", "LIST", "of the maps of fast directions, in km (default 75)"},
                   {"force", "", "invert every station afresh, keeping no earlier result",
                    Flag::Takes::nothing}});
    std::erase_if(flags, [](const Flag& flag) { return flag.name == "truth"; });
    for (Flag& flag : flags) {
        if (flag.name == "data") {
            flag.help = "tables with a station column, or a folder with a file for each station";
        } else if (flag.name == "model") {
            flag.help = "for the stations that have none of their own: a file, prem or ak135";
        }
    }
    return flags;
}

}  // namespace

Command network_command() {
    return {"network",
            "[RUN.toml] --model MODEL --data TABLE_OR_FOLDER... --out DIR [FLAGS]",
            "Invert or sample many stations or map nodes; run it again to resume, or under mpirun",
            "anisopol network --model ak135 --data array.csv --layers 0,35,80,150 --out map",
            0,
            1,
            network_flags(),
            run_network};
}

}  // namespace anisopol::app
