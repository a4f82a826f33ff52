#include "commands/kernel_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/predict.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "support/model_request.hpp"

namespace anisopol::app {
namespace {

/// The 21 constants and the density, each changed alone by one unit.
std::vector<ParameterChange> unit_changes() {
    std::vector<ParameterChange> changes;
    for (int i = 0; i < 6; ++i) {
        for (int j = i; j < 6; ++j) {
            Stiffness unit = Stiffness::Zero();
            unit(i, j) = unit(j, i) = 1;
            changes.push_back({fmt::format("c{}{}", i + 1, j + 1), 0, to_properties(unit)});
        }
    }
    changes.push_back({"rho", 0, Properties::Unit(property::density)});
    return changes;
}

std::vector<ParameterChange> changes_at(const std::vector<std::string>& names,
                                        const Material& material) {
    static const std::vector<ParameterChange> units = unit_changes();
    if (names.empty()) {
        return parameter_changes(
            std::span(all_parameters).first(all_parameters.size() - hexagonal_parameters.size()),
            material);
    }
    std::vector<ParameterChange> changes;
    for (const std::string& word : names) {
        const std::size_t before = changes.size();
        std::copy_if(
            units.begin(), units.end(), std::back_inserter(changes),
            [&](const ParameterChange& unit) { return word == "constants" || word == unit.name; });
        if (changes.size() == before && word.size() == 3 && word[0] == 'c') {
            throw InputError(fmt::format(
                "unknown constant \"{}\"; they are c11 to c66, with the smaller digit first",
                word));
        }
        if (changes.size() == before) {
            const auto own = parameter_changes(parse_parameters(word), material);
            changes.insert(changes.end(), own.begin(), own.end());
        }
    }
    return changes;
}

/// A depth, or a node of a layer, with the row that it adds to and what each parameter does there.
struct Site {
    std::size_t row;
    Eigen::Index node;
    std::vector<ParameterChange> changes;
};

class KernelTable {
public:
    explicit KernelTable(const KernelRequest& request)
        : request_(request),
          is_exact_(request.theory == Theory::exact),
          rows_(request.edges.empty() ? request.depths.size() : request.edges.size() - 1),
          solver_(split_at(request.model, request.edges)),
          table_(fmt::format(
              "observable,mode,period,parameter,{},{},{},status", is_exact_ ? "azimuth" : "order",
              request.edges.empty() ? "depth" : "top,bottom", is_exact_ ? "kernel" : "cos,sin")),
          names_(changes_at(request.parameters, material_at(request.model, 0))) {
        check_rows({request.series.size(), request.azimuths.size(), names_.size(), rows_});
        for (std::size_t row = 0; row < request.depths.size(); ++row) {
            sites_.push_back(
                {row, 0,
                 changes_at(request.parameters, material_at(request.model, request.depths[row]))});
        }
        if (!request.edges.empty()) {
            add_nodes();
        }
    }

    std::string text() && {
        for (const Azimuth& azimuth : request_.azimuths) {
            const std::vector<Kernel> kernels =
                find_kernels(solver_, request_.series, request_.theory, azimuth);
            for (std::size_t i = 0; i < kernels.size(); ++i) {
                add_series(request_.series[i], azimuth, kernels[i]);
            }
        }
        return table_.text();
    }

private:
    void add_nodes() {
        const std::vector<double>& edges = request_.edges;
        const std::vector<double> tops = layer_tops(solver_.model());
        Eigen::Index node = 0;
        for (std::size_t i = 0; i < tops.size(); ++i) {
            const double inside =
                i + 1 < tops.size() ? (tops[i] + tops[i + 1]) / 2 : 2 * tops[i] + 1;
            const auto below = std::upper_bound(edges.begin(), edges.end(), inside);
            for (const Material& material : solver_.model().layers[i].nodes) {
                if (below != edges.begin() && below != edges.end()) {
                    sites_.push_back({static_cast<std::size_t>(below - edges.begin() - 1), node,
                                      changes_at(request_.parameters, material)});
                }
                ++node;
            }
        }
    }

    template <class... Values>
    void add_row(const Series& series, std::size_t parameter, double angle_or_order,
                 std::size_t row, const Prediction& prediction, Values... values) {
        const double blank = prediction.value ? 0 : std::nan("");
        if (request_.edges.empty()) {
            table_.row(series, names_[parameter].name, angle_or_order, request_.depths[row],
                       (values + blank)..., name(prediction.status));
        } else {
            table_.row(series, names_[parameter].name, angle_or_order, request_.edges[row],
                       request_.edges[row + 1], (values + blank)..., name(prediction.status));
        }
    }

    /// The orders that a parameter's change holds.
    [[nodiscard]] std::vector<int> orders_of(std::size_t parameter) const {
        const Harmonics held =
            harmonic_response(Properties::LinSpaced(1, 2).array().exp(), names_[parameter].change);
        std::vector<int> orders;
        for (int order = 0; order <= highest_order; ++order) {
            if (held[cosine_row(order)] != 0) {
                orders.push_back(order);
            }
        }
        return orders.empty() ? std::vector{names_[parameter].order} : orders;
    }

    void add_series(const Series& series, Azimuth azimuth, const Kernel& kernel) {
        const PropertyTable by_node = request_.edges.empty() ? PropertyTable() : kernel.by_node();
        std::vector sums(names_.size(), std::vector<Harmonics>(rows_, Harmonics::Zero()));
        for (const Site& site : sites_) {
            const Properties derivative = request_.edges.empty()
                                              ? kernel.at(request_.depths[site.row])
                                              : Properties(by_node.col(site.node));
            for (std::size_t n = 0; n < names_.size(); ++n) {
                const Properties& change = site.changes[n].change;
                sums[n][site.row] += is_exact_ ? derivative.dot(change) * Harmonics::Unit(0)
                                               : harmonic_response(derivative, change);
            }
        }
        for (std::size_t n = 0; n < names_.size(); ++n) {
            add_parameter(series, azimuth, kernel.prediction(), n, sums[n]);
        }
    }

    void add_parameter(const Series& series, Azimuth azimuth, const Prediction& prediction,
                       std::size_t parameter, const std::vector<Harmonics>& sums) {
        if (is_exact_) {
            for (std::size_t row = 0; row < rows_; ++row) {
                add_row(series, parameter, azimuth.angle().value(), row, prediction, sums[row][0]);
            }
            return;
        }
        for (const int order : orders_of(parameter)) {
            const bool can_affect = order == 0 ? has_mean(series.observable)
                                               : is_odd(series.observable) == (order % 2 == 1);
            for (std::size_t row = 0; row < rows_ && (can_affect || !request_.parameters.empty());
                 ++row) {
                add_row(series, parameter, order, row, prediction, sums[row][cosine_row(order)],
                        order > 0 ? sums[row][cosine_row(order) + 1] : 0);
            }
        }
    }

    const KernelRequest& request_;
    bool is_exact_;
    std::size_t rows_;
    ModeSolver solver_;
    Csv table_;
    std::vector<ParameterChange> names_;
    std::vector<Site> sites_;
};

}  // namespace

std::string kernel_table(const KernelRequest& request) {
    return KernelTable(request).text();
}

}  // namespace anisopol::app
