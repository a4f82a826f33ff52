#include "anisopol/forward/kernel.hpp"

#include <algorithm>

#include "kernels/kernel_fields.hpp"
#include "numerics/basis.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// A derivative in the wave's frame, with each entry of the stiffness matrix independent.
struct Derivative {
    Stiffness by_entry = Stiffness::Zero();
    double by_density = 0;
    double by_hoop = 0;  ///< With respect to N, through the sphere's extra term.

    void add(double weight, const Derivative& other) {
        by_entry += weight * other.by_entry;
        by_density += weight * other.by_density;
        by_hoop += weight * other.by_hoop;
    }

    [[nodiscard]] Properties properties() const {
        Properties result = by_property(by_entry, by_density);
        result[property::N] += by_hoop;
        return result;
    }
};

/// Adds −weight × Re[a* δF u] for one dispersion of the moduli and one factor on the density.
void add_product(Derivative& sum, const Displacement& a, const Strain& a_strain,
                 const Displacement& u, const Strain& u_strain, const Dispersion& dispersion,
                 double inertia, const Curvature& curvature) {
    const Eigen::Matrix<double, 6, 1> real = -curvature.weight * a_strain.real();
    const Eigen::Matrix<double, 6, 1> imaginary = -curvature.weight * a_strain.imag();
    sum.by_entry +=
        dispersion(real * u_strain.real().transpose() + imaginary * u_strain.imag().transpose());
    const Eigen::Vector3d products =
        curvature.weight * (a.real().cwiseProduct(u.real()) + a.imag().cwiseProduct(u.imag()));
    sum.by_density += inertia * products.sum();
    sum.by_hoop += 2 * dispersion.shear * (products[0] + products[1]) * curvature.inverse_radius *
                   curvature.inverse_radius;
}

Derivative integrand(const KernelFields& fields, const Element& of_mode, const Element& of_adjoint,
                     const DepthProfile::Point& point, double depth) {
    const WaveFrameModel& medium = fields.medium;
    const Curvature curvature = medium.profile().curvature(depth);
    const Field::Local u = fields.mode->in(of_mode, depth);
    Field::Local a = fields.adjoint == fields.mode ? u : fields.adjoint->in(of_adjoint, depth);
    a.value *= std::conj(fields.scale);
    a.slope *= std::conj(fields.scale);
    const Strain u_strain = strain_of(u, fields.wavenumber, curvature);
    Strain a_strain = strain_of(a, fields.wavenumber, curvature);
    const double omega = medium.omega();
    Derivative result;
    if (fields.by_omega != 0) {
        add_strain(a_strain, by_wavenumber, 2 * fields.by_k * curvature.stretch, u.value);
        add_product(result, fields.by_omega * u.value, fields.by_omega * u_strain, u.value,
                    u_strain, medium.dispersion_rate(point), 2 * omega, curvature);
    }
    add_product(result, a.value, a_strain, u.value, u_strain, medium.dispersion(point),
                omega * omega, curvature);
    return result;
}

}  // namespace

Kernel::Kernel(Prediction prediction, std::shared_ptr<const KernelFields> fields)
    : prediction_(prediction), fields_(std::move(fields)) {}

Properties Kernel::at(double depth) const {
    if (!fields_->adjoint || depth < 0) {
        return Properties::Zero();
    }
    const Element* of_mode = fields_->mode->element_at(depth);
    const Element* of_adjoint = fields_->adjoint->element_at(depth);
    if (of_mode == nullptr || of_adjoint == nullptr) {
        return Properties::Zero();
    }
    const DepthProfile::Point point = fields_->medium.profile().point(of_mode->layer, depth);
    return turned(integrand(*fields_, *of_mode, *of_adjoint, point, depth).properties(),
                  fields_->medium.azimuth().angle());
}

PropertyTable Kernel::by_node() const {
    const DepthProfile& profile = fields_->medium.profile();
    PropertyTable table = PropertyTable::Zero(property::count, profile.properties().cols());
    if (!fields_->adjoint) {
        return table;
    }
    const Turn to_north(fields_->medium.azimuth().angle());
    const std::vector<Element>& mode_mesh = fields_->mode->mesh->elements;
    const std::vector<Element>& adjoint_mesh = fields_->adjoint->mesh->elements;
    auto of_mode = mode_mesh.begin();
    auto of_adjoint = adjoint_mesh.begin();
    std::array<Derivative, 4> sums;
    // The two meshes may differ, but both have an edge on each of the model's.
    for (bool is_done = false; !is_done;) {
        const double top = std::max(of_mode->top, of_adjoint->top);
        const double base = std::min(of_mode->base, of_adjoint->base);
        const int layer = of_mode->layer;
        DepthProfile::Point point;
        for (const Sample& sample : graded_rule(std::max(of_mode->degree, of_adjoint->degree))) {
            const double depth = top + sample.fraction * (base - top);
            point = profile.point(layer, depth);
            const Derivative here = integrand(*fields_, *of_mode, *of_adjoint, point, depth);
            for (int i = 0; i < point.nodes; ++i) {
                sums[i].add(sample.weight * (base - top) * point.weights[i], here);
            }
        }
        of_mode += of_mode->base == base ? 1 : 0;
        of_adjoint += of_adjoint->base == base ? 1 : 0;
        is_done = of_mode == mode_mesh.end() || of_adjoint == adjoint_mesh.end();
        if (is_done || of_mode->layer != layer) {
            for (int i = 0; i < point.nodes; ++i) {
                table.col(point.first_node + i) = to_north(sums[i].properties());
                sums[i] = {};
            }
        }
    }
    return table;
}

}  // namespace anisopol
