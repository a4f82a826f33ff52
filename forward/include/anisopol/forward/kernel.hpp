#pragma once

#include <memory>

#include "anisopol/forward/observables.hpp"
#include "anisopol/forward/properties.hpp"

namespace anisopol {

namespace detail {
struct KernelFields;
}

/// An observable with its derivative with respect to the model, at fixed period and azimuth.
/// Every kernel, in every theory, is one integral of the mode u against a second field a:
///
///     δd = −Re ∫ [ ε(a)* : δC : ε(u) − ω² δρ a*·u ] dz.
///
/// Constants are in the geographic frame and at the model's reference period. A kernel whose
/// prediction has no value is zero. Get one from `Mode::kernels`.
class Kernel {
public:
    Kernel(Prediction prediction, std::shared_ptr<const detail::KernelFields> fields);

    [[nodiscard]] const Prediction& prediction() const { return prediction_; }

    /// The integrand, per km: δd = ∫ at(z) · δproperties(z) dz. On a discontinuity, the value
    /// below.
    [[nodiscard]] Properties at(double depth) const;

    /// The derivative with respect to each column of `node_properties(model)`.
    [[nodiscard]] PropertyTable by_node() const;

private:
    Prediction prediction_;
    std::shared_ptr<const detail::KernelFields> fields_;
};

}  // namespace anisopol
