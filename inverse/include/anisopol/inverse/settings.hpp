#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "anisopol/forward/observables.hpp"
#include "anisopol/inverse/errors.hpp"

namespace anisopol {

/// Dimensionless changes to the reference model, defined in docs/conventions.md. The first six
/// change a logarithm, the next eight are cosine and sine pairs, and the last three are the
/// strengths of a hexagonal fabric, which share a free axis in each layer.
enum class Parameter {  // clang-format off
    vs, vp, density, xi, phi, eta,
    G, B, H, E, J, K, M, D,
    gamma, epsilon, delta_tilde
};

inline constexpr std::array all_parameters{
    Parameter::vs, Parameter::vp, Parameter::density, Parameter::xi, Parameter::phi, Parameter::eta,
    Parameter::G, Parameter::B, Parameter::H, Parameter::E,
    Parameter::J, Parameter::K, Parameter::M, Parameter::D,
    Parameter::gamma, Parameter::epsilon, Parameter::delta_tilde};
// clang-format on

/// What the name `hexagonal` stands for.
inline constexpr std::array hexagonal_parameters{Parameter::gamma, Parameter::epsilon,
                                                 Parameter::delta_tilde};

[[nodiscard]] std::string_view name(Parameter parameter);
/// The order in azimuth of a pair; zero for the others.
[[nodiscard]] int order_of(Parameter parameter);
[[nodiscard]] bool is_hexagonal(Parameter parameter);

/// target = factor × source, wherever the source is free. Both must turn alike with azimuth.
struct Tie {
    Parameter target;
    double factor;
    Parameter source;
};

/// Departures from the general settings, for the layers between two of their edges.
struct LayerSettings {
    double top = 0, bottom = 0;  ///< km
    /// An empty list holds the layers fixed.
    std::optional<std::vector<Parameter>> parameters = std::nullopt;
    std::optional<std::vector<Tie>> ties = std::nullopt;
    /// Replaces the general `prior_sigma` and `prior_sigmas`.
    std::optional<double> prior_sigma = std::nullopt;
    std::map<Parameter, double> prior_sigmas = {};
};

/// Which faults of the `Sensor` are solved for.
struct StationTerms {
    bool misorientation = false, tilt = false, gain = false;
};

struct InversionSettings {
    /// Depths of the layer edges in km, ascending. If empty, they are chosen from the data.
    std::vector<double> layers = {};
    /// If empty, they are chosen from the data.
    std::vector<Parameter> parameters = {};
    std::vector<Tie> ties = {};
    /// The prior is a random profile of zero mean with covariance σ² exp(−|Δz|/ℓ), averaged over
    /// each layer. Hexagonal strengths, and everything when ℓ is 0, are independent between layers.
    double prior_sigma = 0.03;
    std::map<Parameter, double> prior_sigmas = {};  ///< For parameters that differ from that.
    double correlation_length = 50;                 ///< ℓ, in km.
    /// Scales every prior sigma by the factor that makes the data most probable.
    bool automatic_prior = false;
    std::vector<LayerSettings> by_layer = {};  ///< Later entries win.
    Theory theory = Theory::exact;
    StationTerms station_terms = {};
    ErrorSettings errors = {};
    int max_iterations = 200;  ///< For each start of the nonlinear fit.
    int bootstrap = 0;         ///< The number of resampled solutions.
    std::uint64_t seed = 1;
};

/// Throws InputError, naming the setting and the rule, for one that cannot be used.
void validate(const InversionSettings& settings);

struct Progress {
    std::string_view stage;
    int done = 0;
    int total = 0;  ///< Zero if not known in advance.
};

/// May be called from any thread, but from one at a time.
using ProgressCallback = std::function<void(const Progress&)>;

}  // namespace anisopol
