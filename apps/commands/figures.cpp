#include <fmt/format.h>

#include "anisopol/io/figure_files.hpp"
#include "anisopol/io/parse.hpp"
#include "support/command.hpp"

namespace anisopol::app {
namespace {

Exit run_figures(const Arguments& arguments) {
    const std::string out = arguments.require("out");
    FigureOptions options{arguments.overwrite(), arguments.get("node").value_or("")};
    if (const std::optional<std::string> depths = arguments.get("map-depths")) {
        options.map_depths = parse_list(*depths, "`map_depths`");
    }
    const FigureFiles files = write_figures(arguments.positional.front(), out, options);
    arguments.host.log_each(Host::Level::note, files.notes);
    arguments.host.log_each(Host::Level::warning, files.failures);
    arguments.host.note(fmt::format("wrote {} SVG file{}, and captions.txt, in {}",
                                    files.written.size(), files.written.size() == 1 ? "" : "s",
                                    out));
    return files.failures.empty() ? Exit::done : Exit::not_converged;
}

}  // namespace

Command figures_command() {
    return {"figures",
            "RESULT_OR_PAGE --out DIR [FLAGS]",
            "Write every figure of a result folder or a page as SVG; needs Node.js 18 or later",
            "anisopol figures result --out figures",
            1,
            1,
            {{"out", "DIR", "the folder for the SVG files and their captions"},
             {"map-depths", "LIST", "of a network's maps, in km (default: as in its map.html)"},
             {"node", "FILE", "the program of Node.js (default: node or nodejs, on the PATH)"}},
            run_figures};
}

}  // namespace anisopol::app
