#include "anisopol/forward/observables.hpp"

#include <fmt/format.h>

#include "anisopol/forward/error.hpp"

namespace anisopol {
namespace {

enum class Measure { phase_velocity, group_velocity, ratio, splitting };
enum class AzimuthParity { even, odd };

/// All that the libraries know of an observable. Everything else asks the functions below.
struct Definition {
    std::string_view name;
    std::optional<Wave> wave;
    Measure measure;
    AzimuthParity parity = AzimuthParity::even;
    std::optional<Ratio> ratio = std::nullopt;
};

// A ratio's real part is taken after it is multiplied by one of these.
constexpr std::complex<double> in_phase{1, 0};
constexpr std::complex<double> in_quadrature{0, -1};

// In the order of the enumeration.
constexpr auto definitions = [] {
    using enum Wave;
    using enum Measure;
    using enum AzimuthParity;
    using enum Component;
    return std::array<Definition, all_observables.size() + 1>{{
        {"rayleigh_phase_velocity", rayleigh, phase_velocity},
        {"rayleigh_group_velocity", rayleigh, group_velocity},
        {"rayleigh_hv", rayleigh, ratio, even, Ratio{radial, up, -in_quadrature}},
        {"rayleigh_tilt", rayleigh, ratio, odd, Ratio{radial, up, in_phase}},
        {"rayleigh_transverse", rayleigh, ratio, even, Ratio{transverse, radial, in_phase}},
        {"rayleigh_transverse_quadrature", rayleigh, ratio, odd,
         Ratio{transverse, radial, in_quadrature}},
        {"love_phase_velocity", love, phase_velocity},
        {"love_group_velocity", love, group_velocity},
        {"love_vertical", love, ratio, even, Ratio{up, transverse, in_quadrature}},
        {"love_tilt", love, ratio, odd, Ratio{up, transverse, in_phase}},
        {"love_radial", love, ratio, even, Ratio{radial, transverse, in_phase}},
        {"love_radial_quadrature", love, ratio, odd, Ratio{radial, transverse, in_quadrature}},
        {"sks_splitting_intensity", std::nullopt, splitting},
    }};
}();

/// Whether a ratio joins the transverse motion to one in the plane of the ray. In an isotropic
/// Earth those belong to different waves.
bool crosses_waves(const Ratio& ratio) {
    return ratio.numerator == Component::transverse || ratio.denominator == Component::transverse;
}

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
    const std::optional<Wave> wave = definition(observable).wave;
    if (!wave) {
        throw InputError(fmt::format("{} belongs to no surface wave", name(observable)));
    }
    return *wave;
}

std::optional<Ratio> ratio_of(Observable observable) {
    return definition(observable).ratio;
}

bool is_group_velocity(Observable observable) {
    return definition(observable).measure == Measure::group_velocity;
}

bool is_odd(Observable observable) {
    return definition(observable).parity == AzimuthParity::odd;
}

bool has_mean(Observable observable) {
    const std::optional<Ratio> ratio = ratio_of(observable);
    return ratio ? !crosses_waves(*ratio) && !is_odd(observable) : !is_splitting(observable);
}

bool predicts(Theory theory, Observable observable) {
    const std::optional<Ratio> ratio = ratio_of(observable);
    return theory != Theory::two_mode || !ratio || crosses_waves(*ratio);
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
