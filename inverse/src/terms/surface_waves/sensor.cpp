#include "anisopol/inverse/sensor.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>

#include "terms/surface_waves/sensor_curves.hpp"

namespace anisopol {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3cd;
using Eigen::Vector3d;

/// The matrix from the ground's (R, T, Z) to the recorded one, and its derivative with respect to
/// the misorientation, each tilt and ln(gain).
struct Response {
    Matrix3d value;
    std::array<Matrix3d, 4> rates;
};

Matrix3d turn(double angle, const Vector3d& axis) {
    return Eigen::AngleAxisd(angle, axis).toRotationMatrix();
}

Matrix3d generator(const Vector3d& axis) {
    return -Matrix3d::Identity().colwise().cross(axis);
}

Response response(Azimuth azimuth, const Sensor& sensor) {
    const Vector3d north = Vector3d::UnitX();
    const Vector3d west = -Vector3d::UnitY();
    const Vector3d down = Vector3d::UnitZ();
    const Matrix3d to_geographic =
        turn(azimuth.angle().radians(), down) * Vector3d(1, 1, -1).asDiagonal();
    const Matrix3d gain = Vector3d(1, 1, sensor.gain).asDiagonal();
    // The sensor's own axes, in north, east and down, are the columns of lean × roll × spin.
    const auto seen_by = [&](const Matrix3d& axes) -> Matrix3d {
        return gain * to_geographic.transpose() * axes.transpose() * to_geographic;
    };
    const Matrix3d lean = turn(sensor.tilt_north.radians(), west);
    const Matrix3d roll = turn(sensor.tilt_east.radians(), north);
    const Matrix3d spin = turn(sensor.misorientation.radians(), down);
    const Matrix3d value = seen_by(lean * roll * spin);
    return {value,
            {seen_by(lean * roll * spin * generator(down)),
             seen_by(lean * generator(west) * roll * spin),
             seen_by(lean * roll * generator(north) * spin), down.asDiagonal() * value}};
}

std::array<Observable, 4> polarizations_of(Wave wave) {
    if (wave == Wave::love) {
        return {Observable::love_radial, Observable::love_radial_quadrature, Observable::love_tilt,
                Observable::love_vertical};
    }
    return {Observable::rayleigh_tilt, Observable::rayleigh_hv, Observable::rayleigh_transverse,
            Observable::rayleigh_transverse_quadrature};
}

/// The motion that has the four `polarizations_of` a wave, and its derivative with respect to each.
std::pair<Vector3cd, std::array<Vector3cd, 4>> motion_from(Wave wave, const Eigen::Vector4d& p) {
    const std::complex<double> i(0, 1);
    const std::complex<double> second(p[2], p[3]);
    if (wave == Wave::love) {
        return {{{p[0], p[1]}, 1, second}, {{{1, 0, 0}, {i, 0, 0}, {0, 0, 1}, {0, 0, i}}}};
    }
    const std::complex<double> radial(p[0], -p[1]);
    return {{radial, radial * second, 1},
            {{{1, second, 0}, {-i, -i * second, 0}, {0, radial, 0}, {0, i * radial, 0}}}};
}

void record_node(const std::array<detail::Curve*, 4>& curves, Wave wave, Eigen::Index node,
                 const Response& sensor,
                 const std::array<std::optional<Eigen::Index>, 4>& columns) {
    Eigen::Vector4d ground;
    Eigen::MatrixXd jacobian(4, curves[0]->jacobian.cols());
    Status status = Status::ok;
    for (int n = 0; n < 4; ++n) {
        ground[n] = curves[n]->values[node];
        jacobian.row(n) = curves[n]->jacobian.row(node);
        status = std::max(status, curves[n]->status[node]);
    }
    const auto [motion, by_ground] = motion_from(wave, ground);
    const Vector3cd seen = sensor.value * motion;
    for (int n = 0; n < 4; ++n) {
        detail::Curve& curve = *curves[n];
        curve.status[node] = status;
        curve.values[node] = 0;
        curve.jacobian.row(node).setZero();
        const std::optional<Ratio> ratio = ratio_of(polarizations_of(wave)[n]);
        if (!ratio || !detail::has_value(status)) {
            continue;
        }
        const auto above = static_cast<int>(ratio->numerator);
        const auto below = static_cast<int>(ratio->denominator);
        const std::complex<double> quotient = seen[above] / seen[below];
        const auto rate = [&](const Vector3cd& change) {
            return (ratio->factor * (change[above] - quotient * change[below]) / seen[below])
                .real();
        };
        curve.values[node] = (ratio->factor * quotient).real();
        for (int m = 0; m < 4; ++m) {
            curve.jacobian.row(node) += rate(sensor.value * by_ground[m]) * jacobian.row(m);
            if (const std::optional<Eigen::Index> column = columns[m]) {
                curve.jacobian(node, *column) += rate(sensor.rates[m] * motion);
            }
        }
    }
}

}  // namespace

Motion recorded(const Motion& ground, Azimuth azimuth, const Sensor& sensor) {
    const Vector3cd seen =
        response(azimuth, sensor).value * Vector3cd(ground.radial, ground.transverse, ground.up);
    return {seen[0], seen[1], seen[2]};
}

namespace detail {

std::vector<Series> with_companions(std::span<const Series> series) {
    std::vector<Series> all(series.begin(), series.end());
    for (const Series& one : series) {
        for (const Observable observable : polarizations_of(wave_of(one.observable))) {
            const Series companion{observable, one.mode, one.period};
            if (ratio_of(one.observable) &&
                std::find(all.begin(), all.end(), companion) == all.end()) {
                all.push_back(companion);
            }
        }
    }
    return all;
}

void record(std::vector<Curve>& curves, std::span<const Series> series, const Samplings& samplings,
            const Sensor& sensor, const std::array<std::optional<Index>, 4>& columns) {
    std::map<Series, Curve*> by_name;
    for (std::size_t i = 0; i < series.size(); ++i) {
        by_name[series[i]] = &curves[i];
    }
    for (const Series& one : series) {
        const Wave wave = wave_of(one.observable);
        if (one.observable != polarizations_of(wave).front()) {
            continue;
        }
        std::array<Curve*, 4> four{};
        for (std::size_t n = 0; n < four.size(); ++n) {
            four[n] = by_name.at({polarizations_of(wave)[n], one.mode, one.period});
        }
        const Sampling& sampling = samplings.at(one.period);
        for (Index node = 0; node < sampling.size(); ++node) {
            record_node(four, wave, node, response(sampling.nodes()[node], sensor), columns);
        }
    }
}

}  // namespace detail
}  // namespace anisopol
