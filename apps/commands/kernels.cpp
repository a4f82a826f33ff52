#include <fmt/core.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/tanimoto.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "commands/kernel_table.hpp"
#include "support/console.hpp"
#include "support/model_request.hpp"
#include "support/plot_output.hpp"

namespace anisopol::app {
namespace {

void add_terms(Csv& table, const ModelRequest& request, int mode, double period,
               const std::vector<double>& depths) {
    const TanimotoAnalysis analysis = tanimoto_terms(
        request.model, request.options.reference.value_or(azimuthal_average(request.model)), period,
        depths, mode);
    const auto add = [&](const std::string& term, std::optional<double> depth, double value) {
        table.row(mode, period, term, depth,
                  analysis.status == Status::ok ? std::optional(value) : std::nullopt,
                  name(analysis.status));
    };
    add("wavenumber", {}, analysis.wavenumber);
    add("rayleigh_period", {}, analysis.rayleigh_period);
    for (std::size_t i = 1; i < analysis.E.size(); ++i) {
        add(fmt::format("E_{}", i), {}, analysis.E.at(i));
    }
    for (const auto& [letter, member] :
         {std::pair('L', &TanimotoTerms::L), std::pair('R', &TanimotoTerms::R),
          std::pair('M', &TanimotoTerms::M)}) {
        for (std::size_t i = 0; i < analysis.E.size(); ++i) {
            add(fmt::format("integral_{}_{}", letter, i), {}, (analysis.integrals.*member).at(i));
            for (std::size_t n = 0; n < analysis.at_depth.size(); ++n) {
                add(fmt::format("{}_{}", letter, i), depths[n],
                    (analysis.at_depth[n].*member).at(i));
            }
        }
    }
}

std::string terms_table(const ModelRequest& request, const std::vector<double>& depths) {
    check_rows({request.modes.size(), request.periods.size(), depths.size(), 15});
    Csv table("mode,period,term,depth,value,status");
    for (const int mode : request.modes) {
        for (const double period : request.periods) {
            add_terms(table, request, mode, period, depths);
        }
    }
    return table.text();
}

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
        output.write(plot.draw(PlotTable::Kind::tanimoto_terms,
                               terms_table(request, read_depths(arguments, request))));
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
        parse_names(arguments.get("parameters").value_or(""))};
    if (const std::optional<std::string> layers = arguments.get("layers")) {
        kernels.edges = read_edges(*layers, kernels.model);
    } else {
        kernels.depths = read_depths(arguments, request);
    }
    output.write(plot.draw(PlotTable::Kind::kernels, kernel_table(kernels)));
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
