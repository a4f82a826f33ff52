#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "parameters/unknowns.hpp"
#include "terms/surface_waves/azimuth_nodes.hpp"

namespace anisopol::detail {

/// The linear theory of each series about the reference's azimuthal average, on the smallest grid.
/// It depends on the layers but not on what is free in them.
struct LinearKernels {
    LinearKernels(const Unknowns& unknowns, std::span<const Series> series, Theory theory);

    std::vector<Status> status;
    VectorXd values;  ///< Of the reference, series after series.
    Index first_node;
    MatrixXd by_property;  ///< A column for each property of each node in the layers.
};

/// Turns a state into a curve for each series, as the sensor records it.
class Predictor {
public:
    /// The exact theory, or a linear one if given its kernels. With station terms the series must
    /// be `with_companions`.
    Predictor(std::shared_ptr<const Unknowns> unknowns, std::vector<Series> series,
              std::shared_ptr<const LinearKernels> kernels = nullptr);

    [[nodiscard]] const Unknowns& unknowns() const { return *unknowns_; }
    [[nodiscard]] bool is_exact() const { return !kernels_; }
    /// Whether the curves are linear in the state.
    [[nodiscard]] bool is_linear() const;

    /// Nothing if the state's model is not a stable solid.
    [[nodiscard]] std::optional<std::vector<Curve>> operator()(const VectorXd& state,
                                                               const Samplings& samplings) const;

private:
    [[nodiscard]] MatrixXd linear_jacobian(const Expansion& expansion) const;
    [[nodiscard]] std::vector<Curve> linear(const VectorXd& state, const Expansion& expansion,
                                            const Samplings& samplings) const;
    [[nodiscard]] std::vector<Curve> exact(const Expansion& expansion,
                                           const Samplings& samplings) const;

    std::shared_ptr<const Unknowns> unknowns_;
    std::vector<Series> series_;
    std::shared_ptr<const LinearKernels> kernels_;
    MatrixXd constant_jacobian_;  ///< Empty unless the properties are linear in the state.
};

}  // namespace anisopol::detail
