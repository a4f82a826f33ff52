#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

std::vector<Specimen> read_specimens(const Arguments& arguments) {
    const Model model = load_model(arguments, arguments.positional.front(), Stability::optional);
    SpecimenOptions options;
    if (const std::optional<std::string> reference = arguments.get("reference")) {
        options.reference = load_model(arguments, *reference);
    }
    if (model.ocean) {
        arguments.host.note("the water is left out; depths count from the sea floor");
    }
    if (const std::optional<std::string> depths = arguments.get("depths")) {
        options.depths = parse_depths(*depths);
    }
    if (const std::optional<std::string> change = arguments.get("change")) {
        options.change = parse_parameter_values(*change);
    }
    return specimens_of(model, options);
}

Headings read_headings(const Arguments& arguments) {
    const std::optional<std::string> azimuths = arguments.get("azimuths");
    return {azimuths ? parse_azimuths(*azimuths) : std::vector<Azimuth>{},
            parse_list(arguments.get("plunges").value_or("-90:90:15"), "plunges")};
}

/// Says once, of the first specimen that shows it, each thing that a table would let pass unseen.
void warn_of(Host& host, const std::vector<Specimen>& specimens) {
    const auto log_where = [&](Host::Level level, std::string_view text, auto applies) {
        const auto first = std::find_if(specimens.begin(), specimens.end(), applies);
        if (first != specimens.end()) {
            const auto more = std::count_if(first + 1, specimens.end(), applies);
            host.log(level, fmt::format("at {:g} km{}, {}", first->depth,
                                        more > 0 ? fmt::format(" and {} more", more) : "", text));
        }
    };
    log_where(Host::Level::warning,
              "the elastic constants are not positive definite: this is no stable solid",
              [](const Specimen& one) { return !is_positive_definite(one.material.stiffness); });
    log_where(
        Host::Level::note,
        "the medium is not hexagonal; Love's constants, the speeds and Thomsen's parameters are "
        "those of the nearest that is",
        [](const Specimen& one) { return one.fabric.nearest.share < 1 - 1e-9; });
    log_where(Host::Level::warning,
              "a second axis explains nearly as much as the nearest; see rival_share",
              [](const Specimen& one) { return one.fabric.rival || one.change.rival; });
}

std::vector<std::string_view> read_sets(const Arguments& arguments) {
    std::vector<std::string_view> sets;
    for (const std::string& word : parse_names(arguments.get("sets").value_or(""))) {
        sets.push_back(reading_sets.at(parse_choice(word, reading_sets, "set")));
    }
    return sets;
}

Exit run_medium(const Arguments& arguments) {
    arguments.exclude("waves", {"matrices", "sets", "reference"});
    arguments.exclude("matrices", {"sets", "reference"});
    arguments.exclude("change", {"reference"});
    const bool has_directions = arguments.has("waves") || arguments.has("matrices");
    if (!has_directions && (arguments.has("azimuths") || arguments.has("plunges"))) {
        throw InputError("--azimuths and --plunges need --waves or --matrices");
    }
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    const std::vector<Specimen> specimens = read_specimens(arguments);
    warn_of(arguments.host, specimens);
    const std::string table =
        arguments.has("waves")      ? body_wave_table(specimens, read_headings(arguments))
        : arguments.has("matrices") ? thomsen_matrix_table(specimens, read_headings(arguments))
                                    : readings_table(specimens, read_sets(arguments));
    if (plot.is_wanted()) {
        std::vector<PlotTable> tables = body_wave_plots(specimens);
        tables.push_back({PlotTable::Kind::media, readings_table(specimens, {})});
        plot.write(format_plots(plot.title(), tables));
    }
    output.write(table);
    return Exit::done;
}

}  // namespace

Command medium_command() {
    return {
        "medium",
        "(MEDIUM | MODEL) [FLAGS]",
        "Convert a medium among its descriptions, read it as a fabric, and give its body waves",
        "anisopol medium density=3.3,vp=8,vs=4.5,epsilon=0.1,delta=0.05,gamma=0.08,trend=60,"
        "plunge=35",
        1,
        1,
        with_plot_flag(source_flags(
            {{"sets", "NAMES",
              "stability, isotropic, nearest, love, speeds, thomsen, constants, parameters or "
              "hexagonal (default: all)"},
             {"depths", "LIST", "km (default: every layer)"},
             {"reference", "MODEL", "of the parameters (default: the isotropic average)"},
             {"change", "VALUES", "first apply parameters of invert, like Gc=0.02,Gs=0.01"},
             {"waves", "", "give body waves, exact and for weak anisotropy", Flag::Takes::nothing},
             {"matrices", "", "give Cohen's split of the Christoffel matrix", Flag::Takes::nothing},
             {"azimuths", "LIST", "of travel (default: the trend of the axis)"},
             {"plunges", "LIST", "of travel, below the horizontal (default -90:90:15)"}})),
        run_medium};
}

}  // namespace anisopol::app
