#pragma once

#include <array>
#include <span>
#include <vector>

#include "anisopol/forward/harmonics.hpp"
#include "parameters/parameterisation.hpp"
#include "terms/surface_waves/azimuth_nodes.hpp"

namespace anisopol::detail {

/// The linear theory of each series about the reference's azimuthal average, on the grid of
/// `linear_nodes` azimuths. It depends on the layers but not on what is free in them.
///
/// Its vectors run through all the series at the first azimuth, then at the second, and so on.
class LinearKernels {
public:
    LinearKernels(const Parameterisation& unknowns, std::span<const Series> series, Theory theory);

    [[nodiscard]] Status status(Index series) const { return status_[series]; }
    /// Those of the reference.
    [[nodiscard]] const VectorXd& values() const { return values_; }

    /// The change of the values for each column of `changes`, which holds a change of the
    /// `Properties` of some nodes in the layers, node after node.
    [[nodiscard]] MatrixXd response(Index first_node, const MatrixXd& changes) const;

private:
    /// The properties that vary with one order in azimuth. About a vertical axis, one kernel at
    /// azimuth 0 serves every azimuth, since turning the wave only turns each pair.
    struct Order {
        std::vector<int> rows;  ///< Of `Properties`.
        MatrixXd kernels;  ///< A row for each series; a column for each of those rows at each node.
    };

    std::vector<Status> status_;
    VectorXd values_;
    Index first_node_ = 0;
    std::array<Order, highest_order + 1> orders_;
    MatrixXd terms_;  ///< The `harmonic_terms` of each azimuth, one to a row.
};

}  // namespace anisopol::detail
