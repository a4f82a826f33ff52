#pragma once

#include <Eigen/Core>
#include <optional>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/data.hpp"
#include "anisopol/inverse/quantity.hpp"
#include "anisopol/inverse/settings.hpp"

namespace anisopol {

/// What the data can see of one unknown. Its averaging kernel is its row of the resolution matrix
/// over the layers of the same name, per km.
struct ResolvedUnknown {
    Quantity quantity;
    double prior_sigma = 0, sigma = 0;
    double resolution = 0;  ///< The diagonal entry: 1 if fully resolved.
    double area = 0;        ///< Of the averaging kernel: the response to a change at all depths.
    /// The centre and Backus–Gilbert spread of the kernel's square, in km. A boxcar's spread is its
    /// width. Nothing if the kernel vanishes.
    std::optional<double> centre, spread;
    /// The rms error that each other parameter causes, at its prior strength, by name.
    std::vector<std::pair<std::string, double>> leakage;
};

/// A series' share of the degrees of freedom. The shares sum to the total.
struct Contribution {
    Series series;
    double degrees_of_freedom = 0;
};

/// The change of a series per unit of a free parameter, with those tied to it, and per km of one
/// layer. It is a mean over the azimuths at which the series was solved.
struct LayerKernel {
    Series series;
    Quantity quantity;  ///< Named for the parameter: `G`, not `Gc`.
    /// For order 0, the change of the mean. For a pair of order n, that of the term in
    /// cos n(θ − direction), or in sin n(θ − direction) if the observable is a ratio that holds T.
    /// For a hexagonal strength, the rms change about the mean.
    double value = 0;
};

/// The linearised solution at another strength of the prior.
struct TradeOff {
    double prior_sigma = 0;
    double degrees_of_freedom = 0;
    double rms_sigma = 0;  ///< Of the unknowns that are not angles.
    /// These need data. The last is the logarithm of their probability, up to a constant.
    std::optional<double> weighted_chi2_per_datum, rms_value, log_evidence;
};

struct Resolution {
    InversionSettings settings;  ///< As used, with every choice filled in.
    std::vector<ResolvedUnknown> unknowns;
    Eigen::MatrixXd matrix;  ///< estimate = matrix × truth, without noise.
    Eigen::MatrixXd covariance;
    double degrees_of_freedom = 0;
    std::vector<Contribution> contributions;
    std::vector<TradeOff> trade_off;
    /// The most probable `prior_sigma`, if there are data.
    std::optional<double> best_prior_sigma;
    bool converged = true;
    std::vector<std::string> notes, warnings;
    std::vector<LayerKernel> kernels;  ///< Those that symmetry does not forbid.
    double prior_sigma = 0;            ///< That of the settings, or the automatic choice.
};

/// The resolution of `invert` with the same input, linearised about its solution.
[[nodiscard]] Resolution resolve(const Model& reference, const Data& data,
                                 const InversionSettings& settings = {},
                                 const ProgressCallback& progress = {});

/// The resolution of data that do not exist yet, linearised about the reference. Their values are
/// ignored and their errors must be stated; path errors come only from `ErrorSettings::path_ratio`.
/// Throws InputError for hexagonal parameters, whose axis means nothing without a fabric.
[[nodiscard]] Resolution resolve_plan(const Model& reference, const Data& plan,
                                      const InversionSettings& settings = {});

}  // namespace anisopol
