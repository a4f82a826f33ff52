#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/modes.hpp"
#include "solver/mode_labels.hpp"
#include "solver/mode_search.hpp"
#include "surface/mode_state.hpp"

namespace anisopol {
namespace {

using namespace detail;

WaveFrameModel apart(const WaveFrameModel& medium, Wave wave) {
    return medium.with_system(wave == Wave::love ? System::love : System::rayleigh);
}

/// Love and Rayleigh modes of the azimuthal average.
class SeparateModes {
public:
    explicit SeparateModes(WaveFrameModel medium) : medium_(std::move(medium)) {}

    ModeState find(ModeName name) {
        const WaveFrameModel medium = apart(medium_, name.wave);
        std::unique_ptr<ModeSearch>& spectrum = spectra_.at(static_cast<std::size_t>(name.wave));
        if (!spectrum) {
            spectrum = ModeSearch::of(medium);
        }
        const std::shared_ptr<const Eigenmode> mode = spectrum->mode(name.number);
        // A sphere has every mode; those that are not found reach the core.
        const Status missing = medium.profile().is_flat() ? Status::absent : Status::leaky;
        return {medium, name.wave, mode ? Status::ok : missing, mode};
    }

private:
    WaveFrameModel medium_;
    std::array<std::unique_ptr<ModeSearch>, 2> spectra_;
};

/// Solves coupled modes from the slowest and names each by its energy, until all are found.
std::vector<ModeState> find_coupled(const WaveFrameModel& medium, std::span<const ModeName> names) {
    std::vector<ModeState> states;
    for (const ModeName& name : names) {
        states.push_back({medium, name.wave, Status::absent, nullptr});
    }
    const std::unique_ptr<ModeSearch> spectrum = ModeSearch::of(medium);
    ModeLabels naming;
    std::size_t missing = names.size();
    for (int index = 0; missing > 0; ++index) {
        const std::shared_ptr<const Eigenmode> mode = spectrum->mode(index);
        if (!mode) {
            break;
        }
        const auto [name, status] = naming.next(mode->transverse_share());
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (names[i] == name) {
                states[i].eigenmode = mode;
                states[i].status = status;
                --missing;
            }
        }
    }
    SeparateModes average(medium);
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (!states[i].eigenmode && average.find(names[i]).status != Status::absent) {
            states[i].status = Status::leaky;
        }
    }
    return states;
}

}  // namespace

std::shared_ptr<const DepthProfile> detail::checked_profile(Model model,
                                                            const SolverOptions& options) {
    validate(model);
    if (options.refinement < 1 || options.refinement > 64) {
        throw InputError(
            fmt::format("refinement is {}; it must be from 1 to 64", options.refinement));
    }
    return std::make_shared<const DepthProfile>(std::move(model), options.refinement);
}

void detail::check_request(std::span<const ModeName> names, double period, Azimuth azimuth) {
    if (!(period >= 1e-12 && period <= 1e9)) {
        throw InputError(fmt::format(
            "period is {}; it must be a positive number of seconds, from 1e-12 to 1e9", period));
    }
    if (!std::isfinite(azimuth.angle().value())) {
        throw InputError("the azimuth is not a finite number");
    }
    for (const ModeName& name : names) {
        if (name.number < 0) {
            throw InputError(fmt::format("mode is {}; modes count from 0", name.number));
        }
    }
}

ModeSolver::ModeSolver(Model model, const SolverOptions& options)
    : profile_(checked_profile(std::move(model), options)) {}

const Model& ModeSolver::model() const {
    return profile_->model();
}

Mode ModeSolver::find(ModeName name, double period, Azimuth azimuth) const {
    return find_all({&name, 1}, period, azimuth).front();
}

std::vector<Mode> ModeSolver::find_all(std::span<const ModeName> names, double period,
                                       Azimuth azimuth) const {
    check_request(names, period, azimuth);
    return find_modes(profile_, names, period, azimuth);
}

std::vector<Mode> detail::find_modes(const std::shared_ptr<const DepthProfile>& profile,
                                     std::span<const ModeName> names, double period,
                                     Azimuth azimuth) {
    const WaveFrameModel medium(profile, System::coupled, period, azimuth);
    std::vector<Mode> modes;
    if (profile->has_vertical_axis()) {
        SeparateModes separate(medium);
        for (const ModeName& name : names) {
            modes.emplace_back(std::make_shared<const ModeState>(separate.find(name)));
        }
    } else {
        for (ModeState& state : find_coupled(medium, names)) {
            modes.emplace_back(std::make_shared<const ModeState>(std::move(state)));
        }
    }
    return modes;
}

}  // namespace anisopol
