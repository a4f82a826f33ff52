#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/modes.hpp"
#include "kernels/adjoint.hpp"
#include "surface/mode_state.hpp"

namespace anisopol {
namespace {

const detail::Eigenmode& solved(const detail::ModeState& state) {
    if (!state.eigenmode) {
        throw InputError(fmt::format("the mode is {}", name(state.status)));
    }
    return *state.eigenmode;
}

}  // namespace

Mode::Mode(std::shared_ptr<const detail::ModeState> state) : state_(std::move(state)) {}

Status Mode::status() const {
    return state_->status;
}

bool Mode::exists() const {
    return state_->eigenmode != nullptr;
}

Prediction Mode::observe(Observable observable) const {
    if (wave_of(observable) != state_->wave) {
        throw InputError(fmt::format("{} is not an observable of this wave", name(observable)));
    }
    if (!exists()) {
        return {status()};
    }
    if (!ratio_of(observable)) {
        return {status(), is_group_velocity(observable) ? group_velocity() : phase_velocity()};
    }
    const double value =
        polarization(observable, detail::to_motion(state_->eigenmode->field()->surface()));
    if (state_->eigenmode->is_buried() || !std::isfinite(value)) {
        return {Status::buried};
    }
    return {status(), value + 0.0};  // The sum turns −0 into 0.
}

std::vector<Kernel> Mode::kernels(std::span<const Observable> observables, Theory theory) const {
    if (theory == Theory::two_mode && state_->medium.system() == detail::System::coupled) {
        throw InputError("two-mode kernels need a model with a vertical axis");
    }
    std::optional<detail::Adjoints> adjoints;
    if (exists()) {
        adjoints.emplace(*state_->eigenmode, theory);
    }
    std::vector<Kernel> result;
    for (const Observable observable : observables) {
        const Prediction prediction = observe(observable);
        result.push_back(adjoints && prediction.value
                             ? adjoints->kernel(observable, prediction)
                             : detail::zero_kernel(state_->medium, prediction));
    }
    return result;
}

Kernel Mode::kernel(Observable observable, Theory theory) const {
    return kernels({&observable, 1}, theory).front();
}

double Mode::phase_velocity() const {
    return detail::phase_velocity(detail::branch_point(solved(*state_)));
}

double Mode::group_velocity() const {
    return detail::group_velocity(detail::branch_point(solved(*state_)),
                                  solved(*state_).wavenumber_rate());
}

double Mode::transverse_share() const {
    return solved(*state_).transverse_share();
}

Motion Mode::motion(double depth) const {
    const detail::Eigenmode& mode = solved(*state_);
    if (!(depth >= 0)) {
        throw InputError(fmt::format("depth is {} km; it must not be above the station", depth));
    }
    const Motion station = detail::to_motion(mode.field()->surface());
    const double phase = std::arg(state_->wave == Wave::love ? station.transverse : station.up);
    return detail::to_motion(std::polar(1 / std::sqrt(mode.inertia()), -phase) *
                             mode.field()->at(depth).value);
}

double Mode::depth_holding(double share) const {
    const detail::Field& field = *solved(*state_).field();
    std::vector<double> energies;
    double wanted = 0;
    for (const detail::Element& element : field.mesh->elements) {
        energies.push_back(kinetic_energy(state_->medium.profile(), field, element).sum());
        wanted += share * energies.back();
    }
    for (std::size_t i = 0; i < energies.size(); ++i) {
        if (wanted < energies[i]) {
            const detail::Element& element = field.mesh->elements[i];
            return std::lerp(element.top, element.base, wanted / energies[i]);
        }
        wanted -= energies[i];
    }
    return field.mesh->elements.back().base;
}

}  // namespace anisopol
