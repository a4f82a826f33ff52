#include "terms/surface_waves/predictor.hpp"

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/forward/predict.hpp"
#include "anisopol/forward/probe.hpp"
#include "terms/surface_waves/sensor_curves.hpp"

namespace anisopol::detail {
namespace {

Eigen::Map<const VectorXd> flattened(const PropertyTable& table, Index first_node, Index nodes) {
    return {table.data() + property::count * first_node, property::count * nodes};
}

}  // namespace

LinearKernels::LinearKernels(const Unknowns& unknowns, std::span<const Series> series,
                             Theory theory)
    : status(series.size()),
      values(linear_nodes * std::ssize(series)),
      first_node(unknowns.layers().front().first_node) {
    const UnknownLayer& last = unknowns.layers().back();
    const Index nodes = last.first_node + last.nodes - first_node;
    by_property.resize(values.size(), property::count * nodes);
    const Model average = azimuthal_average(unknowns.reference());
    const PropertyTable fabric = unknowns.reference_properties() - node_properties(average);
    const std::vector<Kernel> kernels = find_kernels(ModeSolver(average), series, theory);
    const Sampling grid = Sampling::grid(linear_nodes);
    in_parallel(series.size(), [&](Index i) {
        status[i] = kernels[i].prediction().status;
        const PropertyTable northward = kernels[i].by_node();
        for (Index j = 0; j < linear_nodes; ++j) {
            PropertyTable table = northward;
            for (Index node = 0; node < table.cols(); ++node) {
                table.col(node) = turned(Properties(northward.col(node)), grid.nodes()[j].angle());
            }
            values[linear_nodes * i + j] =
                kernels[i].prediction().value.value_or(0) + table.cwiseProduct(fabric).sum();
            by_property.row(linear_nodes * i + j) = flattened(table, first_node, nodes);
        }
    });
}

Predictor::Predictor(std::shared_ptr<const Unknowns> unknowns, std::vector<Series> series,
                     std::shared_ptr<const LinearKernels> kernels)
    : unknowns_(std::move(unknowns)), series_(std::move(series)), kernels_(std::move(kernels)) {
    if (kernels_ && !unknowns_->has_order_zero() && unknowns_->axes() == 0) {
        constant_jacobian_ = linear_jacobian(unknowns_->expand(unknowns_->origin()));
    }
}

bool Predictor::is_linear() const {
    return constant_jacobian_.size() > 0 && !unknowns_->has_station_terms();
}

std::optional<std::vector<Curve>> Predictor::operator()(const VectorXd& state,
                                                        const Samplings& samplings) const {
    const Expansion expansion = unknowns_->expand(state);
    if (!unknowns_->is_stable(expansion.properties)) {
        return std::nullopt;
    }
    std::vector<Curve> curves;
    try {
        curves = kernels_ ? linear(state, expansion, samplings) : exact(expansion, samplings);
    } catch (const InputError&) {
        return std::nullopt;  // It is unstable between its nodes, or too soft to mesh.
    }
    if (unknowns_->has_station_terms()) {
        record(curves, series_, samplings, unknowns_->sensor(state), unknowns_->station());
    }
    return curves;
}

MatrixXd Predictor::linear_jacobian(const Expansion& expansion) const {
    MatrixXd jacobian = MatrixXd::Zero(kernels_->values.size(), unknowns_->size());
    for (std::size_t i = 0; i < expansion.rates.size(); ++i) {
        const UnknownLayer& layer = unknowns_->layers()[i];
        const Index start = property::count * (layer.first_node - kernels_->first_node);
        jacobian(Eigen::all, layer.columns) =
            MatrixXd(kernels_->by_property.middleCols(start, expansion.rates[i].rows()) *
                     expansion.rates[i]);
    }
    return jacobian;
}

std::vector<Curve> Predictor::linear(const VectorXd& state, const Expansion& expansion,
                                     const Samplings& samplings) const {
    const bool is_constant = constant_jacobian_.size() > 0;
    const MatrixXd jacobian = is_constant ? constant_jacobian_ : linear_jacobian(expansion);
    VectorXd values = kernels_->values;
    if (is_constant) {
        values += jacobian * state;
    } else {
        const PropertyTable change = expansion.properties - unknowns_->reference_properties();
        values += kernels_->by_property * flattened(change, kernels_->first_node,
                                                    kernels_->by_property.cols() / property::count);
    }
    const Sampling grid = Sampling::grid(linear_nodes);
    std::vector<Curve> curves;
    for (Index i = 0; i < std::ssize(series_); ++i) {
        const std::vector<Azimuth>& nodes = samplings.at(series_[i].period).nodes();
        const MatrixXd to_nodes = grid.interpolation(nodes, is_odd(series_[i].observable));
        curves.push_back({std::vector(nodes.size(), kernels_->status[i]),
                          to_nodes * values.segment(linear_nodes * i, linear_nodes),
                          to_nodes * jacobian.middleRows(linear_nodes * i, linear_nodes)});
    }
    return curves;
}

std::vector<Curve> Predictor::exact(const Expansion& expansion, const Samplings& samplings) const {
    std::vector<Curve> curves;
    std::vector<Probe> probes;
    std::vector<std::pair<std::size_t, Index>> places;
    for (const Series& series : series_) {
        const std::vector<Azimuth>& nodes = samplings.at(series.period).nodes();
        for (Index node = 0; node < std::ssize(nodes); ++node) {
            probes.push_back({series, nodes[node], true});
            places.emplace_back(curves.size(), node);
        }
        curves.push_back({std::vector<Status>(nodes.size()), VectorXd::Zero(std::ssize(nodes)),
                          MatrixXd::Zero(std::ssize(nodes), unknowns_->size())});
    }
    probe(unknowns_->model(expansion.properties), probes,
          [&](std::size_t index, const Prediction& prediction, const PropertyTable& table) {
              const auto [series, node] = places[index];
              Curve& curve = curves[series];
              curve.status[node] = prediction.status;
              curve.values[node] = prediction.value.value_or(0);
              for (std::size_t i = 0; i < expansion.rates.size(); ++i) {
                  const UnknownLayer& layer = unknowns_->layers()[i];
                  const auto own = flattened(table, layer.first_node, layer.nodes);
                  for (Index j = 0; j < std::ssize(layer.columns); ++j) {
                      curve.jacobian(node, layer.columns[j]) = expansion.rates[i].col(j).dot(own);
                  }
              }
          });
    return curves;
}

}  // namespace anisopol::detail
