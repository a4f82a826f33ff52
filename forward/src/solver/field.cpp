#include "solver/field.hpp"

#include <algorithm>

#include "numerics/basis.hpp"
#include "solver/assembly.hpp"

namespace anisopol::detail {

const Element* Field::element_at(double depth) const {
    const double nudged = depth * (1 + 1e-12);
    const auto found = std::partition_point(mesh->elements.begin(), mesh->elements.end(),
                                            [&](const Element& e) { return e.base <= nudged; });
    return found == mesh->elements.end() ? nullptr : &*found;
}

Field::Local Field::in(const Element& element, double depth) const {
    const double inverse_size = 1 / (element.base - element.top);
    const Shapes shapes = shapes_at(element.degree, (depth - element.top) * inverse_size);
    Local local;
    for (int a = 0; a <= element.degree; ++a) {
        const Displacement& coefficient = coefficients[element.first_shape + a];
        local.value += shapes.value[a] * coefficient;
        local.slope += shapes.slope[a] * inverse_size * coefficient;
    }
    return local;
}

Field::Local Field::at(double depth) const {
    const Element* element = element_at(depth);
    return element != nullptr ? in(*element, depth) : Local{};
}

Eigen::Vector3d kinetic_energy(const DepthProfile& profile, const Field& field,
                               const Element& element) {
    const double size = element.base - element.top;
    Sample::Products mass{};
    for (const Sample& sample : rule_for(profile, element)) {
        const double depth = element.top + sample.fraction * size;
        const DepthProfile::Point point = profile.point(element.layer, depth);
        double density = 0;
        for (int i = 0; i < point.nodes; ++i) {
            density +=
                point.weights[i] * profile.properties()(property::density, point.first_node + i);
        }
        const double weight = density * size * profile.curvature(depth).weight;
        for (int a = 0; a <= element.degree; ++a) {
            for (int b = 0; b <= a; ++b) {
                mass[a][b] += weight * sample.value_value[a][b];
            }
        }
    }
    const Displacement* u = &field.coefficients[element.first_shape];
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (int a = 0; a <= element.degree; ++a) {
        for (int b = 0; b <= a; ++b) {
            sum += (a == b ? 1 : 2) * mass[a][b] *
                   (u[a].real().cwiseProduct(u[b].real()) + u[a].imag().cwiseProduct(u[b].imag()));
        }
    }
    return sum;
}

}  // namespace anisopol::detail
