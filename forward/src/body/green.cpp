#include "anisopol/forward/green.hpp"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "anisopol/forward/body_waves.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/forward/fabric.hpp"
#include "numerics/basis.hpp"

namespace anisopol {
namespace {

/// `shape` is a function of x = πt/period that has settled, to round-off, by |x| = 6.5.
Wavelet wavelet_of(double period, double (*shape)(double)) {
    if (!(period > 0 && std::isfinite(period))) {
        throw InputError(
            fmt::format("period is {}; it must be a positive number of seconds", period));
    }
    const double width = period / std::numbers::pi;
    return {[=](double time) { return shape(time / width); }, -6.5 * width, 6.5 * width};
}

double force_at(const Wavelet& wavelet, double time) {
    return wavelet.force(std::clamp(time, wavelet.start, wavelet.end));
}

struct DelayedMeans {
    double force = 0;   ///< Of f(t − s)
    double moment = 0;  ///< Of s f(t − s)
};

/// Means over the delays s between two arrivals. Unlike a difference of integrals, they lose no
/// digits as the arrivals merge, which they do on the axis and near the source.
DelayedMeans delayed_means(const Wavelet& wavelet, double time, double first, double last) {
    if (first == last) {
        return {force_at(wavelet, time - first), first * force_at(wavelet, time - first)};
    }
    const auto [early, late] = std::minmax(first, last);
    const double panel = (wavelet.end - wavelet.start) / wavelet.panels;
    DelayedMeans means;
    double from = early;
    for (int edge = 0; edge <= wavelet.panels + 1; ++edge) {
        const double to = edge > wavelet.panels
                              ? late
                              : std::clamp(time - wavelet.end + edge * panel, early, late);
        if (to <= from) {
            continue;
        }
        for (const detail::Sample& sample : detail::graded_rule(detail::highest_degree)) {
            const double delay = std::lerp(from, to, sample.fraction);
            const double part =
                sample.weight * (to - from) / (late - early) * force_at(wavelet, time - delay);
            means.force += part;
            means.moment += delay * part;
        }
        from = to;
    }
    return means;
}

[[noreturn]] void refuse_time_domain(const std::string& reason) {
    throw InputError(fmt::format(
        "{}; the time-domain Green's tensor has a closed form only for a hexagonal medium with "
        "delta = epsilon = 0, but the wavenumber-domain one is known for any medium",
        reason));
}

}  // namespace

Wavelet ricker_wavelet(double period) {
    return wavelet_of(period, [](double x) { return (1 - 2 * x * x) * std::exp(-x * x); });
}

Wavelet gaussian_wavelet(double period) {
    return wavelet_of(period, [](double x) { return std::exp(-x * x); });
}

Wavelet step_wavelet(double period) {
    return wavelet_of(period, [](double x) { return std::erfc(-x) / 2; });
}

GreenTensor::GreenTensor(const Material& material) : density_(material.density) {
    constexpr double tolerance = 1e-8;
    validate(Model{{Layer{0, {material}}}});
    const auto& [constants, axis, share] = analyse_fabric(material.stiffness).nearest;
    if (!material.stiffness.isApprox(hexagonal(constants, axis), tolerance)) {
        refuse_time_domain(fmt::format(
            "the medium is not hexagonal: the nearest that is leaves {:.2g} % of its anisotropy "
            "unexplained",
            100 * (1 - share)));
    }
    const ThomsenStrength strength = thomsen_strength(constants, axial_moduli(constants));
    if (std::abs(strength.epsilon) > tolerance) {
        refuse_time_domain(fmt::format("epsilon is {:.4g}", strength.epsilon));
    }
    if (std::abs(strength.delta_tilde) > tolerance) {
        const std::optional<ThomsenSpeeds> speeds = thomsen_speeds(constants, density_);
        refuse_time_domain(speeds ? fmt::format("delta is {:.4g}", speeds->delta)
                                  : fmt::format("delta_tilde is {:.4g}", strength.delta_tilde));
    }
    vp_ = std::sqrt(constants.C / density_);
    vs_ = std::sqrt(constants.L / density_);
    gamma_ = strength.gamma;
    axis_ = unit_vector(axis);
}

Arrivals GreenTensor::arrivals(const Eigen::Vector3d& receiver) const {
    const double distance = receiver.norm();
    if (!(distance > 0 && std::isfinite(distance))) {
        throw InputError(fmt::format(
            "the receiver is at ({}, {}, {}) km; it must be a finite distance from the source, "
            "where the motion is infinite",
            receiver.x(), receiver.y(), receiver.z()));
    }
    const double across = axis_.cross(receiver).norm() / std::sqrt(1 + 2 * gamma_);
    return {distance / vp_, distance / vs_, std::hypot(across, axis_.dot(receiver)) / vs_};
}

Eigen::Matrix3d GreenTensor::at(const Eigen::Vector3d& receiver, double time,
                                const Wavelet& wavelet) const {
    if (!wavelet.force || !std::isfinite(wavelet.end - wavelet.start) ||
        wavelet.end <= wavelet.start || wavelet.panels < 1) {
        throw InputError("a wavelet needs a force, a start before its end, and at least one panel");
    }
    if (!std::isfinite(time)) {
        throw InputError(fmt::format("time is {}; it must be a finite number of seconds", time));
    }
    const auto [p, sv, sh] = arrivals(receiver);
    const double r = receiver.norm();
    const Eigen::Matrix3d identity = Eigen::Matrix3d::Identity();
    const Eigen::Matrix3d radial = receiver * receiver.transpose() / (r * r);
    const double p_pulse = force_at(wavelet, time - p) / (std::pow(vp_, 3) * p);
    const double sv_pulse = force_at(wavelet, time - sv) / (std::pow(vs_, 3) * sv);
    const double near_field = (sv - p) * delayed_means(wavelet, time, p, sv).moment / (r * r * r);
    const Eigen::Matrix3d stokes =
        p_pulse * radial + sv_pulse * (identity - radial) + near_field * (3 * radial - identity);

    // Cohen's term moves the motion around the axis to the SH front, and fills the time between
    // the fronts. That time is R² (1/a² − 1) / (vs² (sh + sv)), which cancels his 1/R².
    const double stretch = 1 + 2 * gamma_;  // a²
    const double sh_pulse = force_at(wavelet, time - sh) / (stretch * std::pow(vs_, 3) * sh);
    const double between = (1 / stretch - 1) * delayed_means(wavelet, time, sv, sh).force /
                           (std::pow(vs_, 3) * (sh + sv));
    const Eigen::Vector3d normal = axis_.cross(receiver);
    // On the axis the result is the same for every direction around it.
    const Eigen::Vector3d phi =
        normal.norm() > 1e-9 * r ? normal.normalized() : axis_.unitOrthogonal();
    const Eigen::Matrix3d around = phi * phi.transpose();
    const Eigen::Matrix3d outward = identity - axis_ * axis_.transpose() - around;
    return (stokes + (sh_pulse - sv_pulse) * around + between * (outward - around)) /
           (4 * std::numbers::pi * density_);
}

std::optional<Eigen::Matrix3cd> green_spectrum(const Material& material,
                                               const Eigen::Vector3d& wavevector,
                                               std::complex<double> omega) {
    validate(Model{{Layer{0, {material}}}});
    Eigen::Matrix3cd matrix =
        christoffel(material.stiffness, wavevector).cast<std::complex<double>>();
    const double scale = matrix.norm() + material.density * std::norm(omega);
    if (!std::isfinite(scale)) {
        throw InputError("the wavevector and the frequency must be finite");
    }
    matrix.diagonal().array() -= material.density * omega * omega;
    // Cofactors would lose twice the digits beside the double pole of two shear waves.
    const Eigen::Matrix3cd inverse = matrix.partialPivLu().inverse();
    return inverse.norm() * scale < 1e13 ? std::optional(inverse) : std::nullopt;
}

std::vector<double> times_around(const Arrivals& arrivals, double period) {
    const auto [early, late] = std::minmax({arrivals.p, arrivals.sv, arrivals.sh});
    const double step = period / 20;
    const double first = std::floor(early / step) - 30;
    const double count = std::ceil(late / step) + 31 - first;
    if (!(count <= 1e6)) {
        throw InputError(fmt::format(
            "period is {:g} s, so the record would need {:.3g} samples; choose some with `times`",
            period, count));
    }
    std::vector<double> times(static_cast<std::size_t>(count));
    for (std::size_t i = 0; i < times.size(); ++i) {
        times[i] = (first + static_cast<double>(i)) * step;
    }
    return times;
}

}  // namespace anisopol
