#include "solver/eigenmode.hpp"

#include <algorithm>

#include "waveguide/ocean.hpp"

namespace anisopol::detail {

Eigenmode::Eigenmode(WaveFrameModel medium, double wavenumber, Field field, double flux)
    : medium_(std::move(medium)),
      wavenumber_(wavenumber),
      field_(std::make_shared<const Field>(std::move(field))),
      flux_(flux) {
    double peak = 0;
    for (const Element& element : field_->mesh->elements) {
        const Eigen::Vector3d energy = kinetic_energy(medium_.profile(), *field_, element);
        inertia_ += energy.sum();
        transverse_ += energy[1];
        peak = std::max(peak, field_->coefficients[element.first_shape].squaredNorm());
    }
    const double water = -ocean_load(medium_, wavenumber_).by_omega / (2 * medium_.omega());
    inertia_ += water * std::norm(field_->surface()[2]);
    constexpr double faintest = 1e-13;
    is_buried_ = field_->surface().squaredNorm() < faintest * faintest * peak;
}

}  // namespace anisopol::detail
