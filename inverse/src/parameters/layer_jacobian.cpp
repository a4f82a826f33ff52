#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/probe.hpp"
#include "anisopol/inverse/jacobian.hpp"
#include "parameters/kernel_parameters.hpp"
#include "parameters/splitting_kernel.hpp"

namespace anisopol {
namespace {

/// Turns derivatives with respect to the properties of nodes into rows of a `LayerJacobian`.
class JacobianRows {
public:
    JacobianRows(const Model& model, std::span<const KernelParameter> parameters, std::size_t rows)
        : layers_(std::ssize(model.layers)) {
        for (Eigen::Index layer = 0; layer < layers_; ++layer) {
            for (const Material& material : model.layers[layer].nodes) {
                nodes_.push_back({layer, detail::changes_at(parameters, material)});
            }
        }
        for (const ParameterChange& one : nodes_.front().changes) {
            result_.parameters.push_back(one.name);
        }
        const Eigen::Index columns = layers_ * std::ssize(result_.parameters);
        if (const double size = static_cast<double>(rows) * static_cast<double>(columns);
            size > 1e8) {
            throw InputError(
                fmt::format("the Jacobian would hold {:.3g} numbers, over the limit of 100 "
                            "million; ask for less",
                            size));
        }
        result_.values.setConstant(static_cast<Eigen::Index>(rows), NAN);
        result_.derivatives.setConstant(static_cast<Eigen::Index>(rows), columns, NAN);
    }

    /// Several threads may set different rows at once.
    void set(Eigen::Index row, const Prediction& prediction, const PropertyTable& by_node) {
        if (!prediction.value) {
            return;
        }
        result_.values[row] = *prediction.value;
        result_.derivatives.row(row).setZero();
        for (Eigen::Index node = 0; node < by_node.cols(); ++node) {
            Eigen::Index column = nodes_[node].layer;
            for (const ParameterChange& one : nodes_[node].changes) {
                result_.derivatives(row, column) += by_node.col(node).dot(one.change);
                column += layers_;
            }
        }
    }

    LayerJacobian take() && { return std::move(result_); }

private:
    struct Node {
        Eigen::Index layer;
        std::vector<ParameterChange> changes;
    };

    Eigen::Index layers_;
    std::vector<Node> nodes_;
    LayerJacobian result_;
};

}  // namespace

LayerJacobian layer_jacobian(const Model& model, std::span<const Series> series,
                             std::span<const Azimuth> azimuths,
                             std::span<const KernelParameter> parameters, double slowness) {
    validate(model);
    JacobianRows rows(model, parameters, series.size() * azimuths.size());
    std::vector<Probe> probes;
    std::vector<Eigen::Index> places;
    Eigen::Index row = 0;
    for (const Series& one : series) {
        for (const Azimuth& azimuth : azimuths) {
            if (is_splitting(one.observable)) {
                const detail::SplittingKernel kernel(model, one, azimuth, slowness);
                rows.set(row++, kernel.prediction(), kernel.by_node());
            } else {
                probes.push_back({one, azimuth, true});
                places.push_back(row++);
            }
        }
    }
    probe(model, probes,
          [&](std::size_t i, const Prediction& prediction, const PropertyTable& by_node) {
              rows.set(places[i], prediction, by_node);
          });
    return std::move(rows).take();
}

}  // namespace anisopol
