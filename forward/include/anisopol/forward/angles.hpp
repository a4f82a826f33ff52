#pragma once

#include <Eigen/Core>
#include <numbers>

namespace anisopol {

/// An angle in degrees. A bare `double` that holds an angle is in radians.
class Degrees {
public:
    constexpr Degrees() = default;
    constexpr explicit Degrees(double value) : value_(value) {}
    [[nodiscard]] static constexpr Degrees from_radians(double radians) {
        return Degrees(radians * 180 / std::numbers::pi);
    }

    [[nodiscard]] constexpr double value() const { return value_; }
    [[nodiscard]] constexpr double radians() const { return value_ * std::numbers::pi / 180; }
    /// Exact at multiples of 90°, so that a vertical axis leaves no azimuthal round-off.
    [[nodiscard]] double cos() const;
    [[nodiscard]] double sin() const;
    /// The same angle in [0, `turn`).
    [[nodiscard]] Degrees wrapped(double turn = 360) const;

private:
    double value_ = 0;
};

/// Direction of travel at the station, clockwise from north.
class Azimuth {
public:
    constexpr Azimuth() = default;
    constexpr explicit Azimuth(Degrees angle) : angle_(angle) {}
    /// From the direction in which the station sees the source.
    [[nodiscard]] static Azimuth from_backazimuth(Degrees backazimuth);

    [[nodiscard]] constexpr Degrees angle() const { return angle_; }
    [[nodiscard]] Degrees backazimuth() const;

private:
    Degrees angle_;
};

/// A line in space, vertical by default.
struct Axis {
    Degrees trend{0};    ///< Clockwise from north.
    Degrees plunge{90};  ///< Down from horizontal.
};

/// Unit vector along the axis: north, east, down.
[[nodiscard]] Eigen::Vector3d unit_vector(const Axis& axis);

/// The axis along a vector, named by its downward end.
[[nodiscard]] Axis axis_along(const Eigen::Vector3d& vector);

/// Angle between two lines, 0° to 90°.
[[nodiscard]] Degrees angle_between(const Axis& first, const Axis& second);

}  // namespace anisopol
