#include <fmt/format.h>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/tanimoto.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "anisopol/io/tabulate.hpp"
#include "tabulate/row_limit.hpp"

namespace anisopol {
namespace {

void add_terms(Csv& table, int mode, double period, std::span<const double> depths,
               const TanimotoAnalysis& analysis) {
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

}  // namespace

std::vector<KernelParameter> parse_kernel_parameters(std::string_view text) {
    std::vector<KernelParameter> parameters;
    for (const std::string& word : parse_names(text)) {
        const std::size_t before = parameters.size();
        for (int i = 1; i <= 6; ++i) {
            for (int j = i; j <= 6; ++j) {
                if (word == "constants" || word == fmt::format("c{}{}", i, j)) {
                    parameters.emplace_back(ElasticConstant{i, j});
                }
            }
        }
        if (word == "constants" || word == "rho") {
            parameters.emplace_back(ElasticConstant{});
        }
        if (parameters.size() > before) {
            continue;
        }
        if (word.size() == 3 && word[0] == 'c') {
            throw InputError(fmt::format(
                "unknown constant \"{}\"; they are c11 to c66, with the smaller digit first",
                word));
        }
        for (const Parameter parameter : parse_parameters(word)) {
            parameters.emplace_back(parameter);
        }
    }
    return parameters;
}

std::string kernels_table(const KernelRequest& request) {
    const bool is_exact = request.theory == Theory::exact;
    Csv table(fmt::format(
        "observable,mode,period,parameter,{},{},{},status", is_exact ? "azimuth" : "order",
        request.edges.empty() ? "depth" : "top,bottom", is_exact ? "kernel" : "cos,sin"));
    for (const ParameterKernel& kernel : parameter_kernels(request)) {
        for (std::size_t row = 0; row < kernel.cosine.size(); ++row) {
            const auto add = [&](auto... place) {
                if (is_exact) {
                    table.row(kernel.series, kernel.parameter, kernel.azimuth.angle().value(),
                              place..., kernel.cosine[row], name(kernel.status));
                } else {
                    table.row(kernel.series, kernel.parameter, kernel.order, place...,
                              kernel.cosine[row], kernel.sine[row], name(kernel.status));
                }
            };
            request.edges.empty() ? add(request.depths[row])
                                  : add(request.edges[row], request.edges[row + 1]);
        }
    }
    return table.text();
}

std::string tanimoto_table(const Model& model, const Model& reference, std::span<const int> modes,
                           std::span<const double> periods, std::span<const double> depths) {
    detail::check_rows({modes.size(), periods.size(), depths.size(), 15});
    Csv table("mode,period,term,depth,value,status");
    for (const int mode : modes) {
        for (const double period : periods) {
            add_terms(table, mode, period, depths,
                      tanimoto_terms(model, reference, period, depths, mode));
        }
    }
    return table.text();
}

}  // namespace anisopol
