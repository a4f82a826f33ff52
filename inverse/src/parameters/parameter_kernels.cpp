#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/predict.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "numerics/rounding.hpp"
#include "parameters/kernel_parameters.hpp"
#include "parameters/splitting_kernel.hpp"

namespace anisopol {
namespace {

using detail::changes_at;

/// More numbers than this would take gigabytes as text.
constexpr double most_kernel_values = 1e7;

/// A depth, or a node of a layer, with the row that it adds to and what each parameter does there.
struct KernelSite {
    std::size_t row;
    Eigen::Index node;
    std::vector<ParameterChange> changes;
};

class KernelGatherer {
public:
    explicit KernelGatherer(const KernelRequest& request)
        : request_(request),
          is_exact_(request.theory == Theory::exact),
          rows_(request.edges.empty() ? request.depths.size() : request.edges.size() - 1),
          solver_(split_at(request.model, request.edges)),
          names_(changes_at(request.parameters, material_at(request.model, 0))) {
        const double values = static_cast<double>(request.series.size() * request.azimuths.size()) *
                              static_cast<double>(names_.size() * rows_);
        if (values > most_kernel_values) {
            throw InputError(fmt::format(
                "the kernels would have {:.3g} rows, over the limit of 10 million; ask for less",
                values));
        }
        if (request.edges.empty()) {
            for (std::size_t row = 0; row < rows_; ++row) {
                sites_.push_back({row, 0,
                                  changes_at(request.parameters,
                                             material_at(request.model, request.depths[row]))});
            }
        } else {
            add_nodes();
        }
    }

    std::vector<ParameterKernel> gather() && {
        std::vector<Series> modes = request_.series;
        std::erase_if(modes, [](const Series& one) { return is_splitting(one.observable); });
        for (const Azimuth& azimuth : request_.azimuths) {
            const std::vector<Kernel> kernels =
                find_kernels(solver_, modes, request_.theory, azimuth);
            for (auto next = kernels.begin(); const Series& series : request_.series) {
                if (is_splitting(series.observable)) {
                    add_series(series, azimuth,
                               detail::SplittingKernel(solver_.model(), series, azimuth,
                                                       request_.slowness));
                } else {
                    add_series(series, azimuth, *next++);
                }
            }
        }
        return std::move(result_);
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

    template <class AnyKernel>
    void add_series(const Series& series, Azimuth azimuth, const AnyKernel& kernel) {
        const PropertyTable by_node = request_.edges.empty() ? PropertyTable() : kernel.by_node();
        std::vector sums(names_.size(), std::vector<Harmonics>(rows_, Harmonics::Zero()));
        for (const KernelSite& site : sites_) {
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
        const double blank = prediction.value ? 0 : std::nan("");
        for (const int order : is_exact_ ? std::vector{0} : orders_of(parameter)) {
            const bool can_affect = order == 0 ? has_mean(series.observable)
                                               : is_splitting(series.observable) ||
                                                     is_odd(series.observable) == (order % 2 == 1);
            if (!is_exact_ && !can_affect && request_.parameters.empty()) {
                continue;
            }
            ParameterKernel kernel{series, azimuth, names_[parameter].name, prediction.status,
                                   order};
            for (const Harmonics& sum : sums) {
                kernel.cosine.push_back(sum[cosine_row(order)] + blank);
                kernel.sine.push_back((order > 0 ? sum[cosine_row(order) + 1] : 0) + blank);
            }
            result_.push_back(std::move(kernel));
        }
    }

    const KernelRequest& request_;
    bool is_exact_;
    std::size_t rows_;
    ModeSolver solver_;
    std::vector<ParameterChange> names_;
    std::vector<KernelSite> sites_;
    std::vector<ParameterKernel> result_;
};

}  // namespace

std::vector<ParameterKernel> parameter_kernels(const KernelRequest& request) {
    return KernelGatherer(request).gather();
}

std::vector<double> depths_spanning(const Model& model, std::span<const Series> series) {
    const ModeSolver solver(azimuthal_average(model));
    double deepest = 0;
    for (const Series& one : series) {
        if (is_splitting(one.observable)) {
            deepest = std::max(deepest, 400.0);
            continue;
        }
        const Mode mode = solver.find({wave_of(one.observable), one.mode}, one.period);
        if (mode.exists()) {
            // Below this share of the energy, a kernel cannot be told from zero on a plot.
            constexpr double shown_energy = 0.998;
            const double wavelength = mode.phase_velocity() * one.period;
            deepest = std::max(
                deepest, std::min(mode.depth_holding(shown_energy), wavelength * (2 + one.mode)));
        }
    }
    if (deepest == 0) {
        return {0};
    }
    const double decade = std::pow(10, std::floor(std::log10(deepest / 100)));
    const double leading = deepest / 100 / decade;
    const double step = decade * (leading >= 5 ? 5 : std::min(2.0, std::floor(leading)));
    std::vector<double> depths(static_cast<std::size_t>(deepest / step) + 2);
    for (std::size_t i = 0; i < depths.size(); ++i) {
        depths[i] = detail::to_digits(static_cast<double>(i) * step, 12);
    }
    return depths;
}

}  // namespace anisopol
