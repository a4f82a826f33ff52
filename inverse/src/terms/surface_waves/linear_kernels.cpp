#include "terms/surface_waves/linear_kernels.hpp"

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/predict.hpp"
#include "data/series_data.hpp"
#include "numerics/product.hpp"

namespace anisopol::detail {

LinearKernels::LinearKernels(const Parameterisation& unknowns, std::span<const Series> series,
                             Theory theory)
    : status_(series.size()),
      values_(linear_nodes * std::ssize(series)),
      terms_(harmonic_design(Sampling::grid(linear_nodes).nodes(), std::array{0, 1, 2, 3, 4})) {
    using namespace property;
    orders_[0].rows = {A, C, F, L, N, density};
    for (const Pair& pair : pairs) {
        orders_[pair.order].rows.insert(orders_[pair.order].rows.end(),
                                        {pair.cosine, pair.cosine + 1});
    }
    const std::vector<NodeRates> changed =
        unknowns.expand(unknowns.origin()).value_or(Expansion{}).rates;
    first_node_ = changed.at(0).first_node;
    const Eigen::Index nodes = changed.back().first_node + changed.back().nodes - first_node_;
    for (Order& order : orders_) {
        order.kernels.resize(std::ssize(series), nodes * std::ssize(order.rows));
    }
    const Model average = azimuthal_average(unknowns.reference());
    const PropertyTable fabric = unknowns.reference_properties() - node_properties(average);
    const std::vector<Kernel> kernels = find_kernels(ModeSolver(average), series, theory);
    in_parallel(series.size(), [&](Eigen::Index i) {
        status_[i] = kernels[i].prediction().status;
        const PropertyTable northward = kernels[i].by_node();
        Harmonics sum = kernels[i].prediction().value.value_or(0) * Harmonics::Unit(0);
        for (Eigen::Index node = 0; node < fabric.cols(); ++node) {
            sum += harmonic_response(northward.col(node), fabric.col(node));
        }
        values_(Eigen::seqN(i, linear_nodes, std::ssize(series))) = terms_ * sum;
        for (Order& order : orders_) {
            for (Eigen::Index column = 0; column < order.kernels.cols(); ++column) {
                const auto rows = std::ssize(order.rows);
                order.kernels(i, column) =
                    northward(order.rows[column % rows], first_node_ + column / rows);
            }
        }
    });
}

// A kernel (Kc, Ks) and a change (c, s) of order n give
// (Kc c + Ks s) cos nθ + (Kc s − Ks c) sin nθ.
MatrixXd LinearKernels::response(Index first_node, const MatrixXd& changes) const {
    const Index series = std::ssize(status_);
    const Index nodes = changes.rows() / property::count;
    const Index columns = changes.cols();
    MatrixXd harmonics(series, Harmonics::RowsAtCompileTime * columns);
    for (int n = 0; n <= highest_order; ++n) {
        const Order& order = orders_[n];
        const Index rows = std::ssize(order.rows);
        MatrixXd parts(nodes * rows, n == 0 ? columns : 2 * columns);
        for (Index column = 0; column < columns; ++column) {
            for (Index node = 0; node < nodes; ++node) {
                const double* change = changes.col(column).data() + property::count * node;
                double* part = &parts(rows * node, column);
                for (Index row = 0; row < rows; ++row) {
                    part[row] = change[order.rows[row]];
                }
            }
        }
        // The sine terms take each pair (c, s) as (s, −c).
        for (Index i = 0, half = columns * parts.rows(); n > 0 && i < half; i += 2) {
            parts(half + i) = parts(i + 1);
            parts(half + i + 1) = -parts(i);
        }
        multiply(order.kernels.middleCols(rows * (first_node - first_node_), parts.rows()), parts,
                 harmonics.middleCols(cosine_row(n) * columns, parts.cols()));
    }
    MatrixXd by_azimuth(series * columns, linear_nodes);
    multiply(Eigen::Map<const MatrixXd>(harmonics.data(), series * columns, terms_.cols()),
             terms_.transpose(), by_azimuth);
    MatrixXd result(linear_nodes * series, columns);
    for (Index azimuth = 0; azimuth < linear_nodes; ++azimuth) {
        result.middleRows(azimuth * series, series) =
            Eigen::Map<const MatrixXd>(by_azimuth.col(azimuth).data(), series, columns);
    }
    return result;
}

}  // namespace anisopol::detail
