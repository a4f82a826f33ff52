#include <algorithm>
#include <complex>
#include <iterator>

#include "anisopol/forward/orbit.hpp"

namespace anisopol {
namespace {

ByLayer by_layer(const Kernel& kernel, const Model& model) {
    const PropertyTable nodes = kernel.by_node();
    ByLayer layers;
    Eigen::Index first = 0;
    for (const Layer& layer : model.layers) {
        const Eigen::Index count = std::ssize(layer.nodes);
        layers.push_back(by_elastic_constant(nodes.middleCols(first, count).rowwise().sum()));
        first += count;
    }
    return layers;
}

/// The tilt is Re(atan q), where q is R/Z or Z/T; so it changes by Re(δq / (1 + q²)).
void add_tilt(OrbitSensitivity& result, const Mode& mode, Wave wave) {
    const auto [status, orbit] = orbit_of(mode);
    result.tilt = {status, orbit ? std::optional(orbit->tilt.value()) : std::nullopt};
    result.tilt_derivative.assign(result.observables.front().derivative.size(), Stiffness::Zero());
    if (!orbit) {
        return;
    }
    const auto& [radial, transverse, up] = orbit->motion;
    const std::complex<double> q = wave == Wave::love ? up / transverse : radial / up;
    const Component side = wave == Wave::love ? Component::up : Component::radial;
    for (const OrbitSensitivity::Entry& entry : result.observables) {
        const std::optional<Ratio> ratio = ratio_of(entry.observable);
        if (ratio && ratio->numerator == side) {
            // The observable is Re(factor × q), so it moves q along the factor's conjugate.
            const double rate = (std::conj(ratio->factor) / (1.0 + q * q)).real();
            for (std::size_t i = 0; i < entry.derivative.size(); ++i) {
                result.tilt_derivative[i] +=
                    Degrees::from_radians(rate).value() * entry.derivative[i];
            }
        }
    }
}

}  // namespace

OrbitSensitivity orbit_sensitivity(const ModeSolver& solver, ModeName name, double period,
                                   Azimuth azimuth) {
    std::vector<Observable> observables;
    std::ranges::copy_if(all_observables, std::back_inserter(observables),
                         [&](Observable observable) { return wave_of(observable) == name.wave; });
    const Mode mode = solver.find(name, period, azimuth);
    const std::vector<Kernel> kernels = mode.kernels(observables);
    OrbitSensitivity result;
    for (std::size_t i = 0; i < kernels.size(); ++i) {
        result.observables.push_back(
            {observables[i], kernels[i].prediction(), by_layer(kernels[i], solver.model())});
    }
    add_tilt(result, mode, name.wave);
    return result;
}

}  // namespace anisopol
