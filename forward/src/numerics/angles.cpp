#include "anisopol/forward/angles.hpp"

#include <algorithm>
#include <cmath>

namespace anisopol {

double Degrees::sin() const {
    int quadrant = 0;
    const double rest = Degrees(std::remquo(value_, 90.0, &quadrant)).radians();
    const int turn = ((quadrant % 4) + 4) % 4;
    const double size = turn % 2 == 0 ? std::sin(rest) : std::cos(rest);
    return turn < 2 ? size : -size;
}

double Degrees::cos() const {
    return Degrees(90 - std::remainder(value_, 360.0)).sin();
}

Degrees Degrees::wrapped(double turn) const {
    if (value_ > 0 && value_ < turn) {
        return *this;
    }
    const double rest = value_ - turn * std::floor(value_ / turn);
    return Degrees(rest >= 0 && rest < turn ? rest : 0);
}

Azimuth Azimuth::from_backazimuth(Degrees backazimuth) {
    return Azimuth(Degrees(backazimuth.value() + 180).wrapped());
}

Degrees Azimuth::backazimuth() const {
    return Degrees(angle_.value() + 180).wrapped();
}

Eigen::Vector3d unit_vector(const Axis& axis) {
    return {axis.plunge.cos() * axis.trend.cos(), axis.plunge.cos() * axis.trend.sin(),
            axis.plunge.sin()};
}

Axis axis_along(const Eigen::Vector3d& vector) {
    const Eigen::Vector3d down = vector.z() < 0 ? Eigen::Vector3d(-vector) : vector;
    return {Degrees::from_radians(std::atan2(down.y(), down.x())).wrapped(),
            Degrees::from_radians(std::atan2(down.z(), std::hypot(down.x(), down.y())))};
}

Degrees angle_between(const Axis& first, const Axis& second) {
    const Eigen::Vector3d a = unit_vector(first);
    const Eigen::Vector3d b = unit_vector(second);
    const double chord = std::min((a - b).norm(), (a + b).norm());
    return Degrees::from_radians(2 * std::asin(chord / 2));
}

}  // namespace anisopol
