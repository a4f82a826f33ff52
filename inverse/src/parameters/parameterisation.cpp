#include "parameters/parameterisation.hpp"

namespace anisopol::detail {

VectorXd Parameterisation::origin() const {
    VectorXd state = VectorXd::Zero(size());
    for (Index axis = 0; axis < axes(); ++axis) {
        state[axis_start(axis)] = 1;
    }
    return state;
}

MatrixXd Parameterisation::tangents(const VectorXd& state) const {
    MatrixXd basis = MatrixXd::Zero(size(), tangent_size());
    basis.topLeftCorner(scalars(), scalars()).setIdentity();
    for (Index i = 0; i < axes(); ++i) {
        const Eigen::Vector3d vector = state.segment<3>(axis_start(i));
        const Axis axis = axis_along(vector);
        const double sign = vector.dot(unit_vector(axis)) < 0 ? -1 : 1;
        auto block = basis.block<3, 2>(axis_start(i), scalars() + 2 * i);
        block.col(0) = sign * unit_vector({Degrees(axis.trend.value() + 90), Degrees(0)});
        block.col(1) = sign * unit_vector({axis.trend, Degrees(axis.plunge.value() + 90)});
    }
    return basis;
}

}  // namespace anisopol::detail
