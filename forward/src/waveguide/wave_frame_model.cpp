#include "waveguide/wave_frame_model.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

using std::numbers::pi;

WaveFrameModel::WaveFrameModel(std::shared_ptr<const DepthProfile> profile, System system,
                               double period, Azimuth azimuth)
    : profile_(std::move(profile)),
      system_(system),
      frequency_{2 * pi / period, 2 / pi * std::log(profile_->model().reference_period / period)},
      azimuth_(azimuth),
      to_wave_frame_(Degrees(-azimuth.angle().value())) {
    // The change of the moduli is of first order in 1/Q, and at 1 it would leave nothing.
    constexpr double largest_change = 0.75;
    if (std::abs(frequency_.stiffening) * profile_->attenuation() > largest_change) {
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
    other.frequency_.omega = omega;
    return other;
}

Moduli<double> WaveFrameModel::reference_moduli(const DepthProfile::Point& point) const {
    const PropertyTable& table = profile_->properties();
    Properties sum = point.weights[0] * table.col(point.first_node);
    for (int i = 1; i < point.nodes; ++i) {
        sum += point.weights[i] * table.col(point.first_node + i);
    }
    if (system_ == System::coupled) {
        sum = to_wave_frame_(sum);
    } else {
        sum.segment<2 * property::pairs.size()>(property::Gc).setZero();
    }
    Moduli<double> result;
    set_moduli(result, sum);
    return result;
}

Moduli<double> WaveFrameModel::moduli(const DepthProfile::Point& point) const {
    Moduli<double> result = reference_moduli(point);
    frequency_.dispersion(point.loss).apply(result);
    return result;
}

double WaveFrameModel::travelling_wavenumber(double wavenumber) const {
    const double half = profile_->shape().inverse_radius / 2;
    return profile_->is_flat() ? wavenumber : std::sqrt(wavenumber * wavenumber + half * half);
}

}  // namespace anisopol::detail
