#include "terms/surface_waves/predictor.hpp"

#include <Eigen/SparseCore>
#include <utility>

#include "anisopol/forward/detail/tuned_probe.hpp"
#include "anisopol/forward/error.hpp"
#include "numerics/product.hpp"
#include "terms/surface_waves/sensor_curves.hpp"

namespace anisopol::detail {
namespace {

Eigen::Map<const VectorXd> flattened(const PropertyTable& table, Index first_node, Index nodes) {
    return {table.data() + property::count * first_node, property::count * nodes};
}

/// One layer's `NodeRates`. A pair changes one property of the 22, so its rates are quicker
/// to use as a sparse matrix; a hexagonal fabric changes them all.
class LayerRates {
public:
    explicit LayerRates(const MatrixXd& rates) : dense_(rates) {
        if (4 * (rates.array() != 0).count() < rates.size()) {
            sparse_ = rates.sparseView();
        }
    }

    /// The derivative by one of the layer's unknowns, from that by its nodes' properties.
    [[nodiscard]] double along(Index column, const Eigen::Map<const VectorXd>& by_property) const {
        return sparse_.size() > 0 ? sparse_.col(column).dot(by_property)
                                  : dense_.col(column).dot(by_property);
    }

private:
    const MatrixXd& dense_;
    Eigen::SparseMatrix<double> sparse_;
};

/// A probe for each node of each series, and the empty curves that their answers fill.
struct CurveProbes {
    std::vector<Curve> curves;
    std::vector<Probe> probes;
    std::vector<std::pair<std::size_t, Index>> places;  ///< The curve and the node of each probe.

    CurveProbes(std::span<const Series> all, const Samplings& samplings, Index columns) {
        for (const Series& series : all) {
            const std::vector<Azimuth>& nodes = samplings.at(series.period).nodes();
            for (Index node = 0; node < std::ssize(nodes); ++node) {
                probes.push_back({series, nodes[node], columns > 0});
                places.emplace_back(curves.size(), node);
            }
            curves.push_back({std::vector<Status>(nodes.size()), VectorXd::Zero(std::ssize(nodes)),
                              MatrixXd::Zero(std::ssize(nodes), columns)});
        }
    }

    /// Returns the probe's row of its Jacobian.
    auto keep(std::size_t index, const Prediction& prediction) {
        const auto [series, node] = places[index];
        Curve& curve = curves[series];
        curve.status[node] = prediction.status;
        curve.values[node] = prediction.value.value_or(0);
        return curve.jacobian.row(node);
    }
};

}  // namespace

Predictor::Predictor(std::shared_ptr<const Parameterisation> unknowns, std::vector<Series> series,
                     std::shared_ptr<const LinearKernels> kernels)
    : unknowns_(std::move(unknowns)), series_(std::move(series)), kernels_(std::move(kernels)) {
    if (kernels_ && unknowns_->is_linear()) {
        constant_jacobian_ =
            linear_response(unknowns_->expand(unknowns_->origin()).value_or(Expansion{}))
                .leftCols(unknowns_->size());
    }
}

bool Predictor::is_linear() const {
    return constant_jacobian_.size() > 0 && !unknowns_->has_station_terms();
}

std::optional<std::vector<Curve>> Predictor::operator()(const VectorXd& state,
                                                        const Expansion& expansion,
                                                        const Samplings& samplings,
                                                        double tolerance) const {
    std::vector<Curve> curves;
    try {
        curves =
            kernels_ ? linear(state, expansion, samplings) : exact(expansion, samplings, tolerance);
    } catch (const InputError&) {
        return std::nullopt;  // It is unstable between its nodes, or too soft to mesh.
    }
    if (unknowns_->has_station_terms()) {
        record(curves, series_, samplings, expansion.sensor, expansion.station);
    }
    return curves;
}

MatrixXd Predictor::linear_response(const Expansion& expansion) const {
    MatrixXd result = MatrixXd::Zero(kernels_->values().size(), unknowns_->size() + 1);
    result.rightCols<1>() = kernels_->values();
    for (const NodeRates& layer : expansion.rates) {
        const Index columns = std::ssize(layer.columns);
        MatrixXd changes(layer.rates.rows(), columns + 1);
        changes.leftCols(columns) = layer.rates;
        changes.col(columns) =
            flattened(expansion.properties, layer.first_node, layer.nodes) -
            flattened(unknowns_->reference_properties(), layer.first_node, layer.nodes);
        const MatrixXd response = kernels_->response(layer.first_node, changes);
        for (Index j = 0; j < columns; ++j) {
            result.col(layer.columns[j]) = response.col(j);
        }
        result.rightCols<1>() += response.col(columns);
    }
    return result;
}

std::vector<Curve> Predictor::linear(const VectorXd& state, const Expansion& expansion,
                                     const Samplings& samplings) const {
    const bool is_constant = constant_jacobian_.size() > 0;
    const MatrixXd response = is_constant ? MatrixXd() : linear_response(expansion);
    const auto jacobian = (is_constant ? constant_jacobian_ : response).leftCols(state.size());
    const VectorXd values = is_constant ? VectorXd(kernels_->values() + constant_jacobian_ * state)
                                        : VectorXd(response.rightCols<1>());
    const Sampling grid = Sampling::grid(linear_nodes);
    std::vector<Curve> curves;
    for (Index i = 0; i < std::ssize(series_); ++i) {
        const Sampling& sampling = samplings.at(series_[i].period);
        Curve& curve = curves.emplace_back(
            Curve{std::vector(sampling.nodes().size(), kernels_->status(i)), VectorXd(linear_nodes),
                  MatrixXd(linear_nodes, state.size())});
        for (Index node = 0; node < linear_nodes; ++node) {
            curve.values[node] = values[node * std::ssize(series_) + i];
        }
        curve.jacobian =
            jacobian(Eigen::seqN(i, linear_nodes, std::ssize(series_)), Eigen::indexing::all);
        if (sampling != grid) {
            const MatrixXd to_nodes =
                grid.interpolation(sampling.nodes(), is_odd(series_[i].observable));
            curve.values = to_nodes * curve.values;
            const MatrixXd on_grid =
                std::exchange(curve.jacobian, MatrixXd(to_nodes.rows(), state.size()));
            multiply(to_nodes, on_grid, curve.jacobian);
        }
    }
    return curves;
}

std::vector<Curve> Predictor::exact(const Expansion& expansion, const Samplings& samplings,
                                    double tolerance) const {
    CurveProbes list(series_, samplings, unknowns_->size());
    std::vector<LayerRates> rates;
    for (const NodeRates& layer : expansion.rates) {
        rates.emplace_back(layer.rates);
    }
    const auto keep = [&](std::size_t index, const Prediction& prediction,
                          const PropertyTable& table) {
        auto row = list.keep(index, prediction);
        for (std::size_t i = 0; i < rates.size(); ++i) {
            const NodeRates& layer = expansion.rates[i];
            const auto own = flattened(table, layer.first_node, layer.nodes);
            for (Index j = 0; j < std::ssize(layer.columns); ++j) {
                row[layer.columns[j]] = rates[i].along(j, own);
            }
        }
    };
    const NodeRates& deepest = expansion.rates.back();
    const ProbeTally tally = tuned_probe(unknowns_->model(expansion), list.probes, keep, {},
                                         {tolerance, deepest.first_node + deepest.nodes});
    modes_ += tally.modes;
    scalar_modes_ += tally.scalar_modes;
    return std::move(list.curves);
}

std::optional<std::vector<Curve>> Predictor::values(const Model& model, const Sensor& sensor,
                                                    const Samplings& samplings,
                                                    double tolerance) const {
    CurveProbes list(series_, samplings, 0);
    try {
        const auto keep = [&](std::size_t index, const Prediction& prediction,
                              const PropertyTable&) { list.keep(index, prediction); };
        tuned_probe(model, list.probes, keep, {}, {tolerance});
    } catch (const InputError&) {
        return std::nullopt;
    }
    if (unknowns_->has_station_terms()) {
        record(list.curves, series_, samplings, sensor);
    }
    return std::move(list.curves);
}

}  // namespace anisopol::detail
