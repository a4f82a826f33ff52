#include <limits>

#include "anisopol/io/tabulate.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

Exit run_inspect(const Arguments& arguments) {
    arguments.exclude("stations", {"events"});
    const Listing listing = arguments.has("stations") ? Listing::stations
                            : arguments.has("events") ? Listing::events
                                                      : Listing::seismograms;
    const TableOutput output(arguments);
    const std::vector<std::filesystem::path> paths(arguments.positional.begin(),
                                                   arguments.positional.end());
    const auto [table, failures] = list_files(listing, paths, arguments.host.logged());
    arguments.host.log_each(Host::Level::warning, failures);
    output.write(table);
    return failures.empty() ? Exit::done : Exit::not_converged;
}

}  // namespace

Command inspect_command() {
    return {"inspect",
            "[--stations | --events] FILES_OR_FOLDERS... [FLAGS]",
            "List seismograms, channels or events as measure reads them",
            "anisopol inspect records",
            1,
            std::numeric_limits<std::size_t>::max(),
            {{"stations", "", "the files describe stations", Flag::Takes::nothing},
             {"events", "", "the files list events", Flag::Takes::nothing},
             {"out", "FILE", "in place of standard output"}},
            run_inspect};
}

}  // namespace anisopol::app
