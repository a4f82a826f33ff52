#include <limits>
#include <tuple>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

/// The model's own edges end in infinity, for its half-space.
std::vector<double> read_edges(const std::string& text, const Model& model) {
    if (text == "model") {
        std::vector<double> edges = layer_tops(model);
        edges.push_back(std::numeric_limits<double>::infinity());
        return edges;
    }
    std::vector<double> edges = parse_list(text, "layers");
    validate(InversionSettings{.layers = edges});
    return edges;
}

Exit run_kernels(const Arguments& arguments) {
    arguments.exclude("terms", {"observables", "parameters", "layers", "azimuth"});
    arguments.exclude("layers", {"depths"});
    const TableOutput output(arguments);
    const PlotOutput plot(arguments);
    const ModelRequest request = read_request(arguments, Theory::first_order);
    const bool is_exact = request.options.theory == Theory::exact;
    if (arguments.has("terms")) {
        if (is_exact) {
            throw InputError("--terms belong to the linear theories, not to the exact one");
        }
        const Model reference =
            request.options.reference.value_or(azimuthal_average(request.model));
        const auto table_at = [&](const std::vector<double>& depths) {
            return tanimoto_table(request.model, reference, request.modes, request.periods, depths);
        };
        const std::vector<double> depths = read_depths(arguments, request);
        const std::string table = table_at(depths);
        if (plot.is_wanted()) {
            std::ignore = plot.draw(PlotTable::Kind::tanimoto_terms,
                                    table_at(depths_across_jumps(
                                        request.model, depths_across_jumps(reference, depths))));
        }
        output.write(table);
        return Exit::done;
    }
    if (arguments.has("azimuth") && !is_exact) {
        throw InputError(
            "--azimuth needs --theory exact; a linear theory gives every azimuth at once");
    }
    KernelRequest kernels{
        is_exact ? request.model
                 : azimuthal_average(request.options.reference.value_or(request.model)),
        request.series, request.options.theory,
        parse_azimuths(arguments.get("azimuth").value_or("0")),
        parse_kernel_parameters(arguments.get("parameters").value_or(""))};
    kernels.slowness = request.options.slowness;
    if (const std::optional<std::string> layers = arguments.get("layers")) {
        kernels.edges = read_edges(*layers, kernels.model);
    } else {
        kernels.depths = read_depths(arguments, request);
    }
    const std::string table = kernels_table(kernels);
    if (plot.is_wanted()) {
        kernels.depths = depths_across_jumps(kernels.model, kernels.depths);
        std::ignore = plot.draw(PlotTable::Kind::kernels,
                                kernels.edges.empty() ? kernels_table(kernels) : table);
    }
    output.write(table);
    return Exit::done;
}

}  // namespace

Command kernels_command() {
    return {
        "kernels",
        "MODEL --periods LIST [FLAGS]",
        "Give the sensitivity of each observable to each parameter, against depth",
        "anisopol kernels ak135 --periods 40 --observables love_vertical --parameters G,B,H,E",
        1,
        1,
        with_plot_flag(model_flags(
            Theory::first_order,
            {{"parameters", "NAMES",
              "those of invert (default), or per GPa c11 to c66, or rho (density at fixed "
              "constants), or constants for all 22"},
             {"depths", "LIST", "km (default: about a hundred that span the modes)"},
             {"layers", "LIST", "integrate between these edges, or with \"model\" over its layers"},
             {"azimuth", "LIST", "of the exact theory (default 0)"},
             {"terms", "", "give Tanimoto's L_i, R_i, M_i, their integrals and E_i",
              Flag::Takes::nothing}})),
        run_kernels};
}

}  // namespace anisopol::app
