#include "anisopol/forward/observables.hpp"

#include <fmt/core.h>

#include "anisopol/forward/error.hpp"

namespace anisopol {
namespace {

struct Definition {
    std::string_view name;
    std::optional<Ratio> ratio;
    bool odd;
};

constexpr std::complex<double> in_phase{1, 0};
constexpr std::complex<double> in_quadrature{0, -1};

// In the order of the enumeration.
constexpr std::array<Definition, all_observables.size()> definitions{{
    {"rayleigh_phase_velocity", std::nullopt, false},
    {"rayleigh_group_velocity", std::nullopt, false},
    {"rayleigh_hv", Ratio{Component::radial, Component::up, -in_quadrature}, false},
    {"rayleigh_tilt", Ratio{Component::radial, Component::up, in_phase}, true},
    {"rayleigh_transverse", Ratio{Component::transverse, Component::radial, in_phase}, false},
    {"rayleigh_transverse_quadrature",
     Ratio{Component::transverse, Component::radial, in_quadrature}, true},
    {"love_phase_velocity", std::nullopt, false},
    {"love_group_velocity", std::nullopt, false},
    {"love_vertical", Ratio{Component::up, Component::transverse, in_quadrature}, false},
    {"love_tilt", Ratio{Component::up, Component::transverse, in_phase}, true},
    {"love_radial", Ratio{Component::radial, Component::transverse, in_phase}, false},
    {"love_radial_quadrature", Ratio{Component::radial, Component::transverse, in_quadrature},
     true},
}};

const Definition& definition(Observable observable) {
    return definitions.at(static_cast<std::size_t>(observable));
}

}  // namespace

std::string_view name(Observable observable) {
    return definition(observable).name;
}

std::string_view name(Theory theory) {
    constexpr std::array names{"exact", "first-order", "two-mode"};
    return names.at(static_cast<std::size_t>(theory));
}

std::string_view name(Status status) {
    constexpr std::array names{"ok", "mixed", "absent", "leaky", "buried", "unpaired"};
    return names.at(static_cast<std::size_t>(status));
}

Wave wave_of(Observable observable) {
    return observable < Observable::love_phase_velocity ? Wave::rayleigh : Wave::love;
}

std::optional<Ratio> ratio_of(Observable observable) {
    return definition(observable).ratio;
}

bool is_group_velocity(Observable observable) {
    return observable == Observable::rayleigh_group_velocity ||
           observable == Observable::love_group_velocity;
}

bool is_odd(Observable observable) {
    return definition(observable).odd;
}

bool has_mean(Observable observable) {
    return !ratio_of(observable) || observable == Observable::rayleigh_hv;
}

bool predicts(Theory theory, Observable observable) {
    return theory != Theory::two_mode ||
           (observable != Observable::rayleigh_hv && observable != Observable::rayleigh_tilt);
}

double polarization(Observable observable, const Motion& motion) {
    const std::optional<Ratio> ratio = ratio_of(observable);
    if (!ratio) {
        throw InputError(fmt::format("{} is not a polarization", name(observable)));
    }
    const std::array parts{motion.radial, motion.transverse, motion.up};
    return (ratio->factor * parts.at(static_cast<std::size_t>(ratio->numerator)) /
            parts.at(static_cast<std::size_t>(ratio->denominator)))
        .real();
}

}  // namespace anisopol
