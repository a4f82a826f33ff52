#pragma once

#include <optional>
#include <span>
#include <vector>

#include "anisopol/forward/model.hpp"

namespace anisopol {

/// The material at one depth of a model that changes smoothly from each knot to the next.
struct Knot {
    double depth = 0;  ///< km
    Material material;
    /// The same stiffness as speeds about an axis, if it was given so. Between two such knots with
    /// one axis it is the speeds that change linearly; otherwise it is the elastic constants.
    std::optional<HexagonalSpeeds> speeds = std::nullopt;
    Axis axis = {};
};

enum class Interpolation {
    linear,
    spline,  ///< A cubic spline of the density and the elastic constants, as Mineos uses.
};

/// A layer for each interval between knots, and a half-space of the last. A repeated depth is a
/// discontinuity, and 1/Q is always linear. Throws InputError if there is no knot or a depth falls.
[[nodiscard]] std::vector<Layer> layers_between(
    std::span<const Knot> knots, Interpolation interpolation = Interpolation::linear);

/// The uniform ocean with the same mass and vertical travel time as some knots of water, whose c33
/// is the bulk modulus. Throws InputError unless they span some depth.
[[nodiscard]] Ocean averaged_ocean(std::span<const Knot> water);

/// Sets a solid's Qκ and Qμ from the 1/Q of its P and S waves. A Qp that is too high for its Qs
/// would need a negative Qκ. The bulk is then lossless, and if Qp is far too high this returns
/// false.
bool set_wave_attenuation(Material& material, double inverse_q_p, double inverse_q_s);

}  // namespace anisopol
