#include "waveguide/wave_frame_model.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

using std::numbers::pi;

WaveFrameModel::WaveFrameModel(std::shared_ptr<const DepthProfile> profile, System system,
                               double period, Azimuth azimuth)
    : profile_(std::move(profile)),
      system_(system),
      omega_(2 * pi / period),
      azimuth_(azimuth),
      to_wave_frame_(Degrees(-azimuth.angle().value())),
      dispersion_(2 / pi * std::log(profile_->model().reference_period / period)) {
    if (std::abs(dispersion_) * profile_->attenuation() > 0.75) {
        throw InputError(fmt::format(
            "a Q of {:.3g} changes the moduli by over 75 % between the reference period of {:g} s "
            "and {:g} s; give the model at a nearer reference_period",
            1 / profile_->attenuation(), profile_->model().reference_period, period));
    }
}

WaveFrameModel WaveFrameModel::with_system(System system) const {
    WaveFrameModel other = *this;
    other.system_ = system;
    return other;
}

WaveFrameModel WaveFrameModel::with_frequency(double omega) const {
    WaveFrameModel other = *this;
    other.omega_ = omega;
    return other;
}

Properties WaveFrameModel::properties(const DepthProfile::Point& point) const {
    const PropertyTable& table = profile_->properties();
    Properties sum = point.weights[0] * table.col(point.first_node);
    for (int i = 1; i < point.nodes; ++i) {
        sum += point.weights[i] * table.col(point.first_node + i);
    }
    if (system_ == System::coupled) {
        return to_wave_frame_(sum);
    }
    sum.segment<2 * property::pairs.size()>(property::Gc).setZero();
    return sum;
}

Dispersion WaveFrameModel::dispersion(const DepthProfile::Point& point) const {
    return {1 + dispersion_ * point.inverse_q_mu,
            dispersion_ * (point.inverse_q_kappa - point.inverse_q_mu)};
}

Dispersion WaveFrameModel::dispersion_rate(const DepthProfile::Point& point) const {
    const double rate = 2 / (pi * omega_);
    return {rate * point.inverse_q_mu, rate * (point.inverse_q_kappa - point.inverse_q_mu)};
}

double WaveFrameModel::slowest(const Slab& slab) const {
    return slab.bounds.slowest *
           (slab.inverse_q == 0 ? 1 : std::sqrt(1 + dispersion_ * slab.inverse_q));
}

double WaveFrameModel::travelling_wavenumber(double wavenumber) const {
    return profile_->is_flat() ? wavenumber
                               : std::hypot(wavenumber, 0.5 / profile_->model().radius);
}

}  // namespace anisopol::detail
