#include "parameters/kernel_parameters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {
namespace {

ParameterChange unit_change(const ElasticConstant& constant) {
    const auto [i, j] = constant;
    if (i == 0 && j == 0) {
        return {"rho", 0, Properties::Unit(property::density)};
    }
    if (i < 1 || j < i || j > 6) {
        throw InputError(fmt::format(
            "unknown constant \"c{}{}\"; they are c11 to c66, with the smaller digit first", i, j));
    }
    Stiffness unit = Stiffness::Zero();
    unit(i - 1, j - 1) = unit(j - 1, i - 1) = 1;
    return {fmt::format("c{}{}", i, j), 0, to_properties(unit)};
}

}  // namespace

std::vector<ParameterChange> changes_at(std::span<const KernelParameter> parameters,
                                        const Material& material) {
    if (parameters.empty()) {
        return parameter_changes(
            std::span(all_parameters).first(all_parameters.size() - hexagonal_parameters.size()),
            material);
    }
    std::vector<ParameterChange> changes;
    for (const KernelParameter& one : parameters) {
        if (const Parameter* parameter = std::get_if<Parameter>(&one)) {
            std::ranges::move(parameter_changes({parameter, 1}, material),
                              std::back_inserter(changes));
        } else {
            changes.push_back(unit_change(std::get<ElasticConstant>(one)));
        }
    }
    return changes;
}

}  // namespace anisopol::detail
