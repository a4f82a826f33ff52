#include <fmt/core.h>

#include <algorithm>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "commands/medium_plot.hpp"
#include "commands/medium_report.hpp"
#include "commands/medium_waves.hpp"
#include "support/console.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"

namespace anisopol::app {
namespace {

/// As `material_at`, but on a discontinuity the material above.
Material material_above(const Model& model, double depth) {
    const std::vector<double> tops = layer_tops(model);
    const auto below = std::lower_bound(tops.begin() + 1, tops.end(), depth * (1 - 1e-9));
    const std::size_t index = below - tops.begin() - 1;
    const Layer& layer = model.layers[index];
    return material_in(layer, below == tops.end() ? 0 : (depth - tops[index]) / layer.thickness);
}

/// The top of each layer, and the base of a graded one too, each beside the reference there.
std::vector<Specimen> layer_specimens(const Model& model, const Model& reference) {
    const std::vector<double> tops = layer_tops(model);
    std::vector<Specimen> specimens;
    for (std::size_t i = 0; i < tops.size(); ++i) {
        const std::vector<Material>& nodes = model.layers[i].nodes;
        const int layer = static_cast<int>(i) + 1;
        specimens.push_back({layer, tops[i], nodes.front(), material_at(reference, tops[i])});
        if (nodes.size() > 1) {
            specimens.push_back(
                {layer, tops[i + 1], nodes.back(), material_above(reference, tops[i + 1])});
        }
    }
    return specimens;
}

std::vector<Specimen> depth_specimens(const Model& model, const Model& reference,
                                      const std::vector<double>& depths) {
    const std::vector<double> tops = layer_tops(model);
    std::vector<Specimen> specimens;
    for (const double depth : depths) {
        const auto next = std::upper_bound(tops.begin(), tops.end(), depth * (1 + 1e-9));
        specimens.push_back({static_cast<int>(next - tops.begin()), depth, solid_at(model, depth),
                             material_at(reference, depth)});
    }
    return specimens;
}

std::vector<Specimen> read_specimens(const Arguments& arguments) {
    const std::optional<std::string> change = arguments.get("change");
    const std::optional<std::string> given = arguments.get("reference");
    const std::optional<std::string> depths = arguments.get("depths");
    const Model model = load_model(arguments, arguments.positional.front(), Stability::optional);
    const Model reference = given ? load_model(arguments, *given) : model;
    if (model.ocean) {
        log_note("the water is left out; depths count from the sea floor");
    }
    std::vector<Specimen> specimens = depths
                                          ? depth_specimens(model, reference, parse_depths(*depths))
                                          : layer_specimens(model, reference);
    const ParameterValues values = change ? parse_parameter_values(*change) : ParameterValues{};
    detail::in_parallel(specimens.size(), [&](std::size_t i) {
        Specimen& specimen = specimens[i];
        if (change) {
            specimen.material = with_parameters(specimen.material, values);
        } else if (!given) {
            specimen.reference.stiffness = isotropic(voigt_average(specimen.material.stiffness));
        }
        analyse(specimen);
    });
    return specimens;
}

/// Says once, of the first specimen that shows it, each thing that a table would let pass unseen.
void remark_on(const std::vector<Specimen>& specimens) {
    const auto remark = [&](void (*log)(const std::string&), std::string_view text, auto applies) {
        const auto first = std::find_if(specimens.begin(), specimens.end(), applies);
        if (first != specimens.end()) {
            const auto more = std::count_if(first + 1, specimens.end(), applies);
            log(fmt::format("at {:g} km{}, {}", first->depth,
                            more > 0 ? fmt::format(" and {} more", more) : "", text));
        }
    };
    remark(log_warning, "the elastic constants are not positive definite: this is no stable solid",
           [](const Specimen& one) { return !is_positive_definite(one.material.stiffness); });
    remark(log_note,
           "the medium is not hexagonal; Love's constants, the speeds and Thomsen's parameters are "
           "those of the nearest that is",
           [](const Specimen& one) { return one.fabric.nearest.share < 1 - 1e-9; });
    remark(log_warning, "a second axis explains nearly as much as the nearest; see rival_share",
           [](const Specimen& one) { return one.fabric.rival || one.change.rival; });
}

std::vector<std::string_view> read_sets(const Arguments& arguments) {
    std::vector<std::string_view> sets;
    for (const std::string& word : parse_names(arguments.get("sets").value_or(""))) {
        sets.push_back(reading_sets.at(parse_choice(word, reading_sets, "set")));
    }
    return sets;
}

/// No sets means all.
std::string readings_table(const std::vector<Specimen>& specimens,
                           const std::vector<std::string_view>& sets) {
    check_rows({specimens.size(), 100});
    Csv table("layer,depth,set,name,value,unit");
    for (const Specimen& specimen : specimens) {
        for (const Reading& one : readings_of(specimen)) {
            if (sets.empty() || std::find(sets.begin(), sets.end(), one.set) != sets.end()) {
                table.row(specimen.layer, specimen.depth, one.set, one.name, one.value, one.unit);
            }
        }
    }
    return table.text();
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
    remark_on(specimens);
    const std::string table = arguments.has("waves") ? body_wave_table(specimens, arguments)
                              : arguments.has("matrices")
                                  ? thomsen_matrix_table(specimens, arguments)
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
