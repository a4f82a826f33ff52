#pragma once

#include <optional>

#include "anisopol/forward/model.hpp"
#include "anisopol/io/media.hpp"

namespace anisopol::detail {

/// A material as a file gives it: a solid, or a fluid, whose stiffness holds only its bulk modulus.
struct MaterialInput {
    Material material;
    /// Kept when it was given by speeds, because then they are what varies linearly between knots.
    std::optional<HexagonalSpeeds> speeds = std::nullopt;
    Axis axis = {};
    /// Whether it is a fluid that was written with a tiny vs, for programs that cannot take a zero.
    bool had_token_vs = false;

    [[nodiscard]] bool is_fluid() const;
};

// These throw InputError for a material that seems to be in other units, or that is unstable when
// it must not be.

/// Checks only that the speeds are in km/s and in order.
void check_speeds(double vp, double vs);

[[nodiscard]] MaterialInput material_from(const HexagonalSpeeds& speeds, double density,
                                          const Axis& axis = {},
                                          Stability stability = Stability::required);
[[nodiscard]] MaterialInput material_from(double vp, double vs, double density,
                                          Stability stability = Stability::required);
[[nodiscard]] MaterialInput material_from(const Stiffness& stiffness, double density,
                                          Stability stability = Stability::required);

/// A Q of 0 means no attenuation.
void set_q(MaterialInput& input, double q_kappa, double q_mu);
/// A Qp too high for its Qs would need a negative Qκ; then the bulk is lossless, and this is false.
bool set_wave_q(MaterialInput& input, double q_p, double q_s);

}  // namespace anisopol::detail
