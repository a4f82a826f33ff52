#pragma once

#include <map>
#include <memory>
#include <utility>

#include "anisopol/forward/kernel.hpp"
#include "solver/eigenmode.hpp"

namespace anisopol::detail {

[[nodiscard]] double phase_velocity(const Eigenmode& mode);
[[nodiscard]] double group_velocity(const Eigenmode& mode, double wavenumber_rate);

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
    [[nodiscard]] std::shared_ptr<const Field> ratio_field(int numerator, int denominator) const;

    const Eigenmode& mode_;
    Theory theory_;
    std::map<std::pair<int, int>, std::shared_ptr<const Field>> ratio_fields_;
};

/// The kernel that is zero everywhere.
[[nodiscard]] Kernel zero_kernel(const WaveFrameModel& medium, Prediction prediction);

}  // namespace anisopol::detail
