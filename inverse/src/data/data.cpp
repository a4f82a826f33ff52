#include "anisopol/inverse/data.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <cmath>
#include <numbers>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/harmonics.hpp"
#include "anisopol/inverse/errors.hpp"

namespace anisopol {
namespace {

using std::numbers::pi;

Eigen::Matrix2d rotation(double angle) {
    Eigen::Matrix2d matrix;
    matrix << std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle);
    return matrix;
}

/// The rms polar angle of a Gaussian draw whose mean is (amplitude, 0).
double rms_turn(double amplitude, const Eigen::Matrix2d& covariance) {
    if (amplitude * amplitude > 400 * covariance.trace() || !(covariance.determinant() > 0)) {
        return amplitude > 0 ? std::sqrt(covariance(1, 1)) / amplitude : pi / std::sqrt(3.0);
    }
    // Sum the projected normal density, with points that crowd toward the mean's direction.
    const Eigen::Matrix2d precision = covariance.inverse();
    const double distance2 = amplitude * amplitude * precision(0, 0);
    constexpr int points = 200;
    double total = 0;
    double moment = 0;
    for (int i = 0; i < points; ++i) {
        const double t = 2 * (i + 0.5) / points - 1;
        const double angle = pi * t * t * t;
        const Eigen::Vector2d ray(std::cos(angle), std::sin(angle));
        const double width = ray.dot(precision * ray);
        const double along = amplitude * precision.row(0).dot(ray) / std::sqrt(width);
        const double density =
            (std::exp(-distance2 / 2) + along * std::sqrt(pi / 2) *
                                            std::erfc(-along / std::numbers::sqrt2) *
                                            std::exp((along * along - distance2) / 2)) /
            width;
        total += t * t * density;
        moment += t * t * density * angle * angle;
    }
    return std::sqrt(moment / total);
}

void validate_series(const Series& series, double slowness) {
    if (is_splitting(series.observable)) {
        validate_slowness(slowness);
        if (series.mode > 0) {
            throw InputError(
                fmt::format("mode is {}; {} has no modes", series.mode, name(series.observable)));
        }
    }
    if (!(series.period > 0) || !std::isfinite(series.period)) {
        throw InputError(
            fmt::format("period is {}; it must be a positive number of seconds", series.period));
    }
    if (series.mode < 0) {
        throw InputError(fmt::format("mode is {}; modes count from 0", series.mode));
    }
}

bool is_sigma(double sigma) {
    return sigma >= 1e-12 && sigma <= 1e12;
}

}  // namespace

HarmonicDatum harmonic_datum(Series series, int order, const AmplitudeAndDirection& polar) {
    const Eigen::Matrix2d turn = rotation(order * polar.direction.radians());
    const double across = order == 0 ? polar.sigma_amplitude
                                     : order * polar.sigma_direction.radians() *
                                           std::hypot(polar.amplitude, polar.sigma_amplitude);
    const Eigen::Matrix2d root = turn * Eigen::Vector2d(polar.sigma_amplitude, across).asDiagonal();
    return {series, order, polar.amplitude * turn.col(0), root * root.transpose()};
}

AmplitudeAndDirection amplitude_and_direction(const Eigen::Vector2d& value,
                                              const Eigen::Matrix2d& covariance, int order) {
    const double angle = std::atan2(value[1], value[0]);
    const Eigen::Matrix2d aligned = rotation(-angle) * covariance * rotation(angle);
    return {.amplitude = value.norm(),
            .sigma_amplitude = std::sqrt(aligned(0, 0)),
            .direction = Degrees::from_radians(angle / order).wrapped(360.0 / order),
            .sigma_direction = Degrees::from_radians(rms_turn(value.norm(), aligned) / order)};
}

void validate(const Measurement& measurement) {
    validate_series(measurement.series, measurement.slowness);
    if (!(std::abs(measurement.value) < 1e12) ||
        !std::isfinite(measurement.azimuth.angle().value())) {
        throw InputError("the value and the azimuth must be finite, and the value under 1e12");
    }
    if (measurement.sigma && !is_sigma(*measurement.sigma)) {
        throw InputError(fmt::format("sigma is {}; it must be positive, from 1e-12 to 1e12",
                                     *measurement.sigma));
    }
}

void validate(const HarmonicDatum& datum) {
    validate_series(datum.series, datum.slowness);
    if (datum.order < 0 || datum.order > highest_order) {
        throw InputError(fmt::format("order is {}; it must be from 0 to 4", datum.order));
    }
    if (!(datum.value.cwiseAbs().sum() < 1e12)) {
        throw InputError("the coefficients must be finite, and under 1e12");
    }
    if (!is_sigma(std::sqrt(datum.covariance(0, 0))) ||
        (datum.order > 0 &&
         !(is_sigma(std::sqrt(datum.covariance(1, 1))) && datum.covariance.determinant() > 0))) {
        throw InputError(
            "the errors must be positive, from 1e-12 to 1e12, and not perfectly correlated");
    }
    if (datum.is_relative && datum.order == 0) {
        throw InputError("order 0 is the mean itself, so its unit must be absolute");
    }
    if (datum.is_relative && !has_mean(datum.series.observable)) {
        throw InputError(fmt::format("{} has no mean to be relative to; its unit must be absolute",
                                     name(datum.series.observable)));
    }
}

std::string describe(const Series& series) {
    if (is_splitting(series.observable)) {
        return std::string(name(series.observable));
    }
    return fmt::format("{}{} at {:g} s", name(series.observable),
                       series.mode > 0 ? fmt::format(" (mode {})", series.mode) : "",
                       series.period);
}

}  // namespace anisopol
