#include "anisopol/inverse/conversion.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "parameters/material_parameters.hpp"

namespace anisopol {

const std::array<std::string, property::count>& parameter_names() {
    static const auto all = [] {
        std::array<std::string, property::count> names;
        for (const Parameter parameter : all_parameters) {
            for (int part = 0; part < detail::parts_of(parameter) && !is_hexagonal(parameter);
                 ++part) {
                names.at(detail::slot_of(parameter) + part) = detail::part_name(parameter, part);
            }
        }
        return names;
    }();
    return all;
}

Material with_parameters(const Material& reference, const ParameterValues& values) {
    detail::Slots slots;
    std::copy(values.parts.begin(), values.parts.end(), slots.begin());
    slots.segment<3>(detail::first_strength_slot) = Eigen::Vector3d(
        values.strength.gamma, values.strength.epsilon, values.strength.delta_tilde);
    slots.tail<3>() = unit_vector(values.axis);
    const Properties properties =
        detail::apply_parameters(to_properties(reference.stiffness, reference.density), slots)
            .properties;
    Material material = reference;
    material.stiffness = to_stiffness(properties);
    material.density = properties[property::density];
    return material;
}

ParameterParts parameters_of(const Material& material, const Material& reference) {
    const Properties from = to_properties(reference.stiffness, reference.density);
    const Properties to = to_properties(material.stiffness, material.density);
    const detail::Slots slots = detail::parameters_between(from, to);
    ParameterParts parts{};
    std::copy_n(slots.begin(), parts.size(), parts.begin());
    // F alone may vanish or change sign in a stable solid; then eta or H cannot reach the material.
    const Properties miss = detail::apply_parameters(from, slots).properties - to;
    const int first_h = detail::slot_of(Parameter::H);
    for (const auto& [row, slot] :
         {std::pair(property::F, detail::slot_of(Parameter::eta)), std::pair(property::Hc, first_h),
          std::pair(property::Hs, first_h + 1)}) {
        if (!(std::abs(miss[row]) <= 1e-9 * to.norm())) {
            parts.at(slot) = std::numeric_limits<double>::quiet_NaN();
        }
    }
    return parts;
}

}  // namespace anisopol
