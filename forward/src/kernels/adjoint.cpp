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

bool is_solved_for(int component, System system) {
    return system == System::coupled || (component == 1) == (system == System::love);
}

/// δk = −u* δF u / flux, and the travelling wavenumber ν changes by (k/ν) δk.
void set_phase_velocity(KernelFields& fields, const Eigenmode& mode) {
    const double travelling = mode.medium().travelling_wavenumber(mode.wavenumber());
    fields.adjoint = mode.field();
    fields.scale =
        -phase_velocity(mode) * mode.wavenumber() / (travelling * travelling * mode.flux());
}

/// δ(1/U) is the derivative of δν with respect to ω along the branch.
void set_group_velocity(KernelFields& fields, const Eigenmode& mode) {
    Eigenmode::Rates rates = mode.rates();
    const double travelling = mode.medium().travelling_wavenumber(mode.wavenumber());
    const double ratio = mode.wavenumber() / travelling;
    const double ratio_rate = rates.wavenumber * (1 - ratio * ratio) / travelling;
    const double factor = -std::pow(group_velocity(mode, rates.wavenumber), 2) / mode.flux();
    const double along_mode = factor * (ratio_rate - ratio * rates.flux / mode.flux());
    for (std::size_t i = 0; i < rates.field.coefficients.size(); ++i) {
        Displacement& entry = rates.field.coefficients[i];
        entry = 2 * factor * ratio * entry + along_mode * mode.field()->coefficients[i];
    }
    fields.adjoint = std::make_shared<const Field>(std::move(rates.field));
    fields.by_omega = factor * ratio;
    fields.by_k = factor * ratio * rates.wavenumber;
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

double phase_velocity(const Eigenmode& mode) {
    return mode.medium().omega() / mode.medium().travelling_wavenumber(mode.wavenumber());
}

double group_velocity(const Eigenmode& mode, double wavenumber_rate) {
    return mode.medium().travelling_wavenumber(mode.wavenumber()) /
           (mode.wavenumber() * wavenumber_rate);
}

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

std::shared_ptr<const Field> Adjoints::ratio_field(int numerator, int denominator) const {
    const Displacement& surface = mode_.field()->surface();
    Displacement load = Displacement::Zero();
    load[numerator] = std::conj(1.0 / surface[denominator]);
    load[denominator] = -load[numerator] * std::conj(surface[numerator] / surface[denominator]);
    std::optional<Field> field;
    if (is_solved_for(numerator, mode_.medium().system())) {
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
    KernelFields fields{mode_.medium(), mode_.wavenumber(), mode_.field(), nullptr};
    if (const std::optional<Ratio> ratio = ratio_of(observable)) {
        const int above = static_cast<int>(ratio->numerator);
        const int below = static_cast<int>(ratio->denominator);
        const auto [known, is_new] = ratio_fields_.try_emplace({above, below});
        if (is_new) {
            known->second = ratio_field(above, below);
        }
        if (!known->second) {
            return zero_kernel(mode_.medium(),
                               {theory_ == Theory::two_mode ? Status::unpaired : Status::leaky});
        }
        constexpr std::array<std::complex<double>, 3> motion_per_unknown{{{1, 0}, {1, 0}, {0, 1}}};
        fields.adjoint = known->second;
        fields.scale = ratio->factor * motion_per_unknown[above] / motion_per_unknown[below];
    } else if (is_group_velocity(observable)) {
        set_group_velocity(fields, mode_);
    } else {
        set_phase_velocity(fields, mode_);
    }
    return {prediction, std::make_shared<const KernelFields>(std::move(fields))};
}

Kernel zero_kernel(const WaveFrameModel& medium, Prediction prediction) {
    return {prediction,
            std::make_shared<const KernelFields>(KernelFields{medium, 0, nullptr, nullptr})};
}

}  // namespace anisopol::detail
