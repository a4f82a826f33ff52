#include "anisopol/forward/kernel.hpp"

#include <algorithm>

#include "kernels/kernel_fields.hpp"
#include "numerics/basis.hpp"
#include "waveguide/energy_density.hpp"

namespace anisopol {
namespace {

using namespace detail;

using Products = FieldProducts<System::coupled, double>;

LocalMotion<Products::Scalar> to_local_motion(const Field::Local& local) {
    LocalMotion<Products::Scalar> motion{};
    for (int i = 0; i < 3; ++i) {
        motion.value[i] = to_scalar<Products::Scalar>(local.value[i]);
        motion.slope[i] = to_scalar<Products::Scalar>(local.slope[i]);
    }
    return motion;
}

/// The kernel per km at one depth, in the wave's frame.
Moduli<double> integrand(const KernelFields& fields, const Element& of_mode,
                         const Element& of_response, const Loss& loss, double depth) {
    const AdjointWeights& weights = fields.weights;
    const Field::Local u = fields.mode->in(of_mode, depth);
    const Field::Local r =
        fields.response == fields.mode ? u : fields.response->in(of_response, depth);
    const Field::Local a{weights.of_response * r.value + weights.of_mode * u.value,
                         weights.of_response * r.slope + weights.of_mode * u.slope};
    const DepthProfile& profile = fields.medium.profile();
    const Products::Wave wave{
        fields.medium.frequency(), fields.wavenumber,     weights.by_k,
        weights.by_omega,          weights.by_omega != 0, profile.attenuation() > 0};
    Products products(wave);
    products.add(to_local_motion(a), to_local_motion(u), profile.curvature(depth), 1);
    return products.derivative(loss);
}

Properties in_properties(const Moduli<double>& derivative) {
    Properties rows;
    set_by_property(rows, derivative);
    return rows;
}

}  // namespace

Kernel::Kernel(Prediction prediction, std::shared_ptr<const KernelFields> fields)
    : prediction_(prediction), fields_(std::move(fields)) {}

Properties Kernel::at(double depth) const {
    if (!fields_->response || depth < 0) {
        return Properties::Zero();
    }
    const Element* of_mode = fields_->mode->element_at(depth);
    const Element* of_response = fields_->response->element_at(depth);
    if (of_mode == nullptr || of_response == nullptr) {
        return Properties::Zero();
    }
    const DepthProfile::Point point = fields_->medium.profile().point(of_mode->layer, depth);
    return turned(in_properties(integrand(*fields_, *of_mode, *of_response, point.loss, depth)),
                  fields_->medium.azimuth().angle());
}

PropertyTable Kernel::by_node() const {
    const DepthProfile& profile = fields_->medium.profile();
    PropertyTable table = PropertyTable::Zero(property::count, profile.properties().cols());
    if (!fields_->response) {
        return table;
    }
    const Turn to_north(fields_->medium.azimuth().angle());
    const std::vector<Element>& mode_mesh = fields_->mode->mesh->elements;
    const std::vector<Element>& response_mesh = fields_->response->mesh->elements;
    auto of_mode = mode_mesh.begin();
    auto of_response = response_mesh.begin();
    std::array<Moduli<double>, 4> sums{};
    // The two meshes may differ, but both have an edge on each of the model's.
    for (bool is_done = false; !is_done;) {
        const double top = std::max(of_mode->top, of_response->top);
        const double base = std::min(of_mode->base, of_response->base);
        const int layer = of_mode->layer;
        DepthProfile::Point point;
        for (const Sample& sample : graded_rule(std::max(of_mode->degree, of_response->degree))) {
            const double depth = top + sample.fraction * (base - top);
            point = profile.point(layer, depth);
            const Moduli<double> here =
                integrand(*fields_, *of_mode, *of_response, point.loss, depth);
            for (int i = 0; i < point.nodes; ++i) {
                const double weight = sample.weight * (base - top) * point.weights[i];
                for (int n = 0; n < here.count; ++n) {
                    sums[i].entries[n] += weight * here.entries[n];
                }
            }
        }
        of_mode += of_mode->base == base ? 1 : 0;
        of_response += of_response->base == base ? 1 : 0;
        is_done = of_mode == mode_mesh.end() || of_response == response_mesh.end();
        if (is_done || of_mode->layer != layer) {
            for (int i = 0; i < point.nodes; ++i) {
                table.col(point.first_node + i) = to_north(in_properties(sums[i]));
                sums[i] = {};
            }
        }
    }
    return table;
}

}  // namespace anisopol
