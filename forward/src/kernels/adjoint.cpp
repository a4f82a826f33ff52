#include "kernels/adjoint.hpp"

#include <cmath>

#include "kernels/kernel_fields.hpp"
#include "solver/mode_search.hpp"
#include "waveguide/mesh.hpp"

namespace anisopol::detail {
namespace {

WaveFrameModel other_wave(const WaveFrameModel& medium) {
    return medium.with_system(medium.system() == System::love ? System::rayleigh : System::love);
}

bool is_solved_for(Component component, System system) {
    return system == System::coupled ||
           (component == Component::transverse) == (system == System::love);
}

/// One term of the sum over modes that makes up F⁻¹ × load (Tanimoto 2004, eq. 19).
std::optional<Field> two_mode_response(const Eigenmode& mode, const Displacement& load) {
    const std::shared_ptr<const Eigenmode> partner = partner_of(mode);
    if (!partner) {
        return std::nullopt;
    }
    const double gap = std::pow(partner->medium().omega(), 2) - std::pow(mode.medium().omega(), 2);
    Field field = *partner->field();
    const std::complex<double> share = field.surface().dot(load) / (gap * partner->inertia());
    for (Displacement& entry : field.coefficients) {
        entry *= share;
    }
    return field;
}

}  // namespace

std::shared_ptr<const Eigenmode> partner_of(const Eigenmode& mode) {
    const WaveFrameModel other = other_wave(mode.medium());
    const double k = mode.wavenumber();
    // Too fast means above the fundamental mode, or radiating.
    const auto is_too_fast = [&](double omega) {
        return ModeSearch::of(other.with_frequency(omega))->count(k).value_or(1) > 0;
    };
    double high = other.omega();
    while (!is_too_fast(high)) {
        high *= 1.2;
    }
    double low = 0;
    while (high - low > 1e-13 * high) {
        const double middle = (low + high) / 2;
        (is_too_fast(middle) ? high : low) = middle;
    }
    const std::shared_ptr<const Eigenmode> partner =
        ModeSearch::of(other.with_frequency(high))->mode(0);
    return partner && std::abs(partner->wavenumber() - k) < 1e-7 * k ? partner : nullptr;
}

std::shared_ptr<const Field> Adjoints::ratio_field(const Ratio& ratio) const {
    const Displacement load = ratio_load(ratio, mode_.field()->surface());
    std::optional<Field> field;
    if (is_solved_for(ratio.numerator, mode_.medium().system())) {
        field = mode_.response(load);
    } else if (theory_ == Theory::two_mode) {
        field = two_mode_response(mode_, load);
    } else {
        field = ModeSearch::of(other_wave(mode_.medium()))->response(mode_.wavenumber(), load);
    }
    return field ? std::make_shared<const Field>(std::move(*field)) : nullptr;
}

Kernel Adjoints::kernel(Observable observable, Prediction prediction) {
    if (!predicts(theory_, observable)) {
        return zero_kernel(mode_.medium(), prediction);
    }
    KernelFields fields{mode_.medium(), mode_.wavenumber(), mode_.field(), mode_.field()};
    if (const std::optional<Ratio> ratio = ratio_of(observable)) {
        const auto [known, is_new] =
            ratio_fields_.try_emplace({ratio->numerator, ratio->denominator});
        if (is_new) {
            known->second = ratio_field(*ratio);
        }
        if (!known->second) {
            return zero_kernel(mode_.medium(),
                               {theory_ == Theory::two_mode ? Status::unpaired : Status::leaky});
        }
        fields.response = known->second;
        fields.weights = ratio_weights(*ratio);
    } else if (is_group_velocity(observable)) {
        Eigenmode::Rates rates = mode_.rates();
        fields.response = std::make_shared<const Field>(std::move(rates.field));
        fields.weights = group_velocity_weights(branch_point(mode_), rates.wavenumber, rates.flux);
    } else {
        fields.weights = phase_velocity_weights(branch_point(mode_));
    }
    return {prediction, std::make_shared<const KernelFields>(std::move(fields))};
}

Kernel zero_kernel(const WaveFrameModel& medium, Prediction prediction) {
    return {prediction, std::make_shared<const KernelFields>(KernelFields{medium})};
}

}  // namespace anisopol::detail
