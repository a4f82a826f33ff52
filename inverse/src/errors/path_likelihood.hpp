#pragma once

#include <array>
#include <span>
#include <vector>

#include "data/series_data.hpp"

namespace anisopol::detail {

/// What is left of one series' measurements, outliers apart, once every variation that a layered
/// medium can cause at first order has been fitted.
struct Scatter {
    Observable observable = Observable::love_vertical;
    std::vector<Azimuth> azimuths;
    VectorXd scales;     ///< Typical sigma over each event's own.
    MatrixXd signal;     ///< An orthonormal basis of what was fitted, whitened.
    VectorXd residuals;  ///< Whitened.
    bool is_scale_known = true;

    [[nodiscard]] double freedom() const {
        return static_cast<double>(signal.rows() - signal.cols());
    }
};

struct PathEstimate {
    /// Posterior mean variances of each series, in units of the sigmas it was whitened by.
    std::vector<double> independent, path;
    Degrees length{15};
    /// The standard error of the logarithm of the variance that these give to a harmonic.
    double uncertainty = 0;
};

/// Restricted likelihood, with the series sharing one length and borrowing strength from each
/// other through a common distribution of path over independent error. See docs/errors.md.
[[nodiscard]] PathEstimate estimate_path_errors(std::span<const Scatter> scatters);

}  // namespace anisopol::detail
