#pragma once

#include <map>
#include <span>
#include <vector>

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/observables.hpp"
#include "numerics/algebra.hpp"

namespace anisopol::detail {

/// The azimuths, over half the circle, at which one period is solved. Symmetry gives the other
/// half.
class Sampling {
public:
    /// An odd number of evenly spaced nodes. Interpolation is exact below that order.
    [[nodiscard]] static Sampling grid(int nodes);
    /// A node on each of the azimuths, or opposite it.
    [[nodiscard]] static Sampling at(std::span<const Azimuth> azimuths);

    [[nodiscard]] bool operator==(const Sampling& other) const;

    [[nodiscard]] bool is_grid() const { return is_grid_; }
    [[nodiscard]] Index size() const { return std::ssize(nodes_); }
    [[nodiscard]] const std::vector<Azimuth>& nodes() const { return nodes_; }

    /// The node nearest to an azimuth or its opposite.
    [[nodiscard]] Index nearest(Azimuth azimuth) const;
    /// The matrix from values at the nodes to values at the azimuths. Unless this is a grid, they
    /// must be among those that it was made from.
    [[nodiscard]] MatrixXd interpolation(std::span<const Azimuth> azimuths, bool is_odd) const;
    /// The matrix from values at the usable nodes of a grid to their `Harmonics`.
    [[nodiscard]] MatrixXd analysis(const std::vector<bool>& is_usable, bool is_odd) const;
    /// The amplitude of the two highest orders on a grid: an estimate of the error of
    /// interpolation.
    [[nodiscard]] double roughness(const VectorXd& values, bool is_odd) const;

private:
    std::vector<Azimuth> nodes_;
    bool is_grid_ = false;
};

/// The grid that holds orders 0–4 exactly.
inline constexpr int linear_nodes = 5;

/// The sampling of each period.
using Samplings = std::map<double, Sampling>;

/// One series at the nodes of its period.
struct Curve {
    std::vector<Status> status;
    VectorXd values;    ///< Zero where there is none.
    MatrixXd jacobian;  ///< With respect to the state.
};

[[nodiscard]] inline bool has_value(Status status) {
    return status == Status::ok || status == Status::mixed;
}

}  // namespace anisopol::detail
