#include "numerics/algebra.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <algorithm>

namespace anisopol::detail {

Range range_of(const MatrixXd& matrix) {
    if (matrix.size() == 0) {
        return {MatrixXd(matrix.rows(), 0), VectorXd()};
    }
    const bool is_tall = matrix.rows() > matrix.cols();
    const MatrixXd tall = is_tall ? matrix : MatrixXd(matrix.transpose());
    const Eigen::SelfAdjointEigenSolver<MatrixXd> gram(MatrixXd(tall.transpose() * tall));
    const VectorXd& powers = gram.eigenvalues();
    const Index rank = (powers.array() > std::max(1e-10 * powers.maxCoeff(), 1e-200)).count();
    Range range{gram.eigenvectors().rightCols(rank), powers.tail(rank)};
    if (is_tall) {
        range.directions *= range.powers.cwiseSqrt().cwiseInverse().asDiagonal();
        range.directions = matrix * range.directions;
    }
    return range;
}

MatrixXd triangular_factor(const MatrixXd& matrix) {
    const Eigen::HouseholderQR<MatrixXd> qr(matrix);
    return qr.matrixQR()
        .topRows(std::min(matrix.rows(), matrix.cols()))
        .triangularView<Eigen::Upper>();
}

MatrixXd inverse_gram(const MatrixXd& matrix) {
    const MatrixXd root = inverse_of_lower(triangular_factor(matrix).transpose());
    return root.transpose() * root;
}

VectorXd least_squares(const MatrixXd& matrix, const VectorXd& target) {
    const Index n = matrix.cols();
    MatrixXd both(matrix.rows(), n + 1);
    both << matrix, target;
    const MatrixXd factor = triangular_factor(both);
    return factor.topLeftCorner(n, n).triangularView<Eigen::Upper>().solve(factor.col(n).head(n));
}

VectorXd solve_definite(const MatrixXd& positive_definite, const VectorXd& target) {
    return positive_definite.llt().solve(target);
}

MatrixXd square_root(const MatrixXd& positive_definite) {
    return positive_definite.llt().matrixL();
}

MatrixXd inverse_of_lower(const MatrixXd& lower) {
    return lower.triangularView<Eigen::Lower>().solve(
        MatrixXd::Identity(lower.rows(), lower.cols()));
}

MatrixXd stacked(const MatrixXd& upper, const MatrixXd& lower) {
    MatrixXd both(upper.rows() + lower.rows(), upper.cols());
    both.topRows(upper.rows()) = upper;
    both.bottomRows(lower.rows()) = lower;
    return both;
}

Decorrelation::Decorrelation(const MatrixXd& shared) {
    Range range = range_of(shared);
    directions_ = std::move(range.directions);
    removed_ = 1 - (1 + range.powers.array()).rsqrt();
}

MatrixXd Decorrelation::operator()(MatrixXd rows) const {
    if (removed_.size() > 0) {
        MatrixXd along = directions_.transpose() * rows;
        along.array().colwise() *= removed_.array();
        rows.noalias() -= directions_ * along;
    }
    return rows;
}

}  // namespace anisopol::detail
