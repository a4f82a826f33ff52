#pragma once

#include "parameters/unknowns.hpp"

namespace anisopol::detail {

/// The Gaussian prior of the scalar unknowns.
class Prior {
public:
    Prior(const Unknowns& unknowns, double correlation_length);

    /// With every sigma but the station terms' multiplied by a factor.
    [[nodiscard]] Prior scaled(double factor) const;
    /// Centred on a draw from this one, given as independent unit normals.
    [[nodiscard]] Prior redrawn(const VectorXd& normals) const;

    [[nodiscard]] const VectorXd& mean() const { return mean_; }
    /// The lower triangular L whose LLᵀ is the covariance.
    [[nodiscard]] const MatrixXd& root() const { return root_; }
    [[nodiscard]] const MatrixXd& inverse_root() const { return inverse_root_; }
    [[nodiscard]] VectorXd residuals(const VectorXd& state) const;

    /// `inverse_root` over the tangent space. An axis has no prior in the fit; here it gets an
    /// error of one radian, about that of a random direction, so that an axis without a fabric has
    /// a finite error.
    [[nodiscard]] MatrixXd tangent_inverse_root() const;

private:
    Index model_scalars_, tangent_size_;
    VectorXd mean_;
    MatrixXd root_, inverse_root_;
};

}  // namespace anisopol::detail
