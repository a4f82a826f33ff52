#pragma once

#include <array>
#include <string>

#include "anisopol/forward/model.hpp"

namespace anisopol {

/// Six logarithms and eight pairs: one number for each elastic constant, and one for the density.
using ParameterParts = std::array<double, property::count>;

/// The parameters of one layer of an inversion, as docs/conventions.md defines them.
struct ParameterValues {
    ParameterParts parts{};         ///< In the order of `parameter_names`.
    ThomsenStrength strength = {};  ///< Of the hexagonal fabric that is added to them.
    Axis axis = {};
};

/// `vs`, `vp`, `density`, `xi`, `phi`, `eta`, `Gc`, `Gs`, … `Ds`
[[nodiscard]] const std::array<std::string, property::count>& parameter_names();

/// The material that an inversion would make of the reference. It may be unstable.
[[nodiscard]] Material with_parameters(const Material& reference, const ParameterValues& values);

/// The parts that, without a fabric, turn the reference into the material. A part is NaN where no
/// value would do, as when its logarithm's argument changes sign or its divisor is zero.
[[nodiscard]] ParameterParts parameters_of(const Material& material, const Material& reference);

}  // namespace anisopol
