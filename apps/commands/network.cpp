#include <fmt/format.h>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "support/run_request.hpp"

namespace anisopol::app {
namespace {

/// Runs a step in every process. If it throws InputError in any, that is thrown in all, so that
/// none is left waiting for another.
void in_all(const Team& team, const std::function<void()>& step) {
    if (team.size == 1) {
        step();
        return;
    }
    std::string fault;
    try {
        step();
    } catch (const InputError& error) {
        fault = error.what();
    }
    for (int rank = 0; const std::string& one : team.exchange(fault)) {
        if (!one.empty()) {
            throw InputError(rank == 0 ? one : fmt::format("rank {}: {}", rank, one));
        }
        ++rank;
    }
}

NetworkSummary invert_together(const Arguments& arguments, const Team& team, Network& network) {
    Host& host = arguments.host;
    in_all(team, [&] {
        network = {read_request(arguments, Job::invert, "network"),
                   arguments.get("stations").value_or(""), arguments.get("models").value_or("")};
        if (const std::optional<std::string> depths = arguments.get("map-depths")) {
            network.map_depths = parse_list(*depths, "`map_depths`");
        }
    });
    const auto report = [&](const std::string& failure) { host.log(Host::Level::error, failure); };
    return invert_network(
        network, {arguments.overwrite(), team, host.progress(), report, host.around_writing()});
}

Exit run_network(const Arguments& arguments) {
    arguments.host.outlast_reader();
    const Team team = arguments.host.join_team();
    Network network;
    if (team.rank == 0) {
        const NetworkSummary summary = invert_together(arguments, team, network);
        arguments.host.conclude(summarise(summary), summary.warnings, network.run.out);
        return summary.failed + summary.not_converged == 0 ? Exit::done : Exit::not_converged;
    }
    // The first rank reports for all. Were another to fail first, the launcher would cut it short.
    try {
        invert_together(arguments, team, network);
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
