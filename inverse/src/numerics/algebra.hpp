#pragma once

#include <Eigen/Core>

// The dense decompositions are slow to compile, so they are instantiated once, here.

namespace anisopol::detail {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The column space of a matrix: orthonormal directions, and their squared singular values.
/// Directions under 1e-5 of the strongest are left out.
struct Range {
    MatrixXd directions;
    VectorXd powers;
};
[[nodiscard]] Range range_of(const MatrixXd& matrix);

/// The R of a QR decomposition, with no more rows than columns.
[[nodiscard]] MatrixXd triangular_factor(const MatrixXd& matrix);

/// (AᵀA)⁻¹ for a matrix of full column rank, without forming AᵀA.
[[nodiscard]] MatrixXd inverse_gram(const MatrixXd& matrix);

/// The x that minimises |Ax − b|, for a matrix of full column rank.
[[nodiscard]] VectorXd least_squares(const MatrixXd& matrix, const VectorXd& target);

[[nodiscard]] VectorXd solve_definite(const MatrixXd& positive_definite, const VectorXd& target);

/// The lower Cholesky factor.
[[nodiscard]] MatrixXd square_root(const MatrixXd& positive_definite);
[[nodiscard]] MatrixXd inverse_of_lower(const MatrixXd& lower);

/// One matrix above another.
[[nodiscard]] MatrixXd stacked(const MatrixXd& upper, const MatrixXd& lower);

/// The symmetric matrix (I + UUᵀ)^(−1/2), which whitens errors that hold a shared part U.
class Decorrelation {
public:
    Decorrelation() = default;
    explicit Decorrelation(const MatrixXd& shared);
    [[nodiscard]] MatrixXd operator()(MatrixXd rows) const;

private:
    MatrixXd directions_;
    VectorXd removed_;
};

}  // namespace anisopol::detail
