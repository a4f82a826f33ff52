#pragma once

#include <map>
#include <memory>
#include <utility>

#include "anisopol/forward/kernel.hpp"
#include "kernels/adjoint_weights.hpp"
#include "solver/eigenmode.hpp"

namespace anisopol::detail {

[[nodiscard]] inline BranchPoint branch_point(const Eigenmode& mode) {
    return {mode.medium(), mode.wavenumber(), mode.flux()};
}

/// The fundamental mode of the other wave at the same wavenumber, with the same moduli; null if
/// there is none. The mode must be of a medium with a vertical axis.
[[nodiscard]] std::shared_ptr<const Eigenmode> partner_of(const Eigenmode& mode);

/// Finds the adjoint field of each observable of one mode, sharing what it can between them.
class Adjoints {
public:
    Adjoints(const Eigenmode& mode, Theory theory) : mode_(mode), theory_(theory) {}

    /// `prediction` is the observable's, and must have a value.
    [[nodiscard]] Kernel kernel(Observable observable, Prediction prediction);

private:
    [[nodiscard]] std::shared_ptr<const Field> ratio_field(const Ratio& ratio) const;

    const Eigenmode& mode_;
    Theory theory_;
    std::map<std::pair<Component, Component>, std::shared_ptr<const Field>> ratio_fields_;
};

/// The kernel that is zero everywhere.
[[nodiscard]] Kernel zero_kernel(const WaveFrameModel& medium, Prediction prediction);

}  // namespace anisopol::detail
