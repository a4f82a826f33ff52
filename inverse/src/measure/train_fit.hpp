#pragma once

#include "measure/train_model.hpp"

namespace anisopol::detail {

/// The most probable Love and Rayleigh trains at one period.
class TrainFit {
public:
    TrainFit(const GroundMotion& motion, double period, const MeasureSettings& settings);

    [[nodiscard]] const Band& band() const { return model_.band(); }
    /// One train's R, T and Z, in the units of `band().values`.
    [[nodiscard]] Eigen::MatrixX3cd train(Wave wave) const;
    /// The group time at the period, in s after the event.
    [[nodiscard]] double arrival(Wave wave) const;

    /// The peak of a train's main component, once its dispersion is undone, over the rms of the
    /// noise in the same band.
    [[nodiscard]] double signal_to_noise(Wave wave, const Spectra& noise) const;
    /// The rms of what is left near a train on its main component, over that peak.
    [[nodiscard]] double misfit(Wave wave) const;

    struct Estimate {
        std::complex<double> value;
        double sigma = 0;  ///< Of either part.
    };
    /// The ratio of two components of one train.
    [[nodiscard]] Estimate ratio(Wave wave, Component numerator, Component denominator) const;

private:
    TrainFit(const GroundMotion& motion, const Band& narrow, const MeasureSettings& settings);

    void widen(const Spectra& spectra, double half_width);
    void descend();
    void linearise();
    [[nodiscard]] double cost(const VectorXcd& coefficients) const;
    [[nodiscard]] VectorXcd pull_of(const Eigen::MatrixX3cd& spectra) const;
    [[nodiscard]] Eigen::MatrixX3cd effect_of(const VectorXcd& change) const;
    [[nodiscard]] VectorXcd solve(const VectorXcd& gradient) const;
    [[nodiscard]] double local_noise(const Eigen::MatrixX3cd& filter, Wave wave) const;

    Interval times_;
    std::array<Chirp, 2> chirps_;
    double scale_ = 1;  ///< Makes the power of the band one.
    TrainModel model_;
    VectorXcd coefficients_;
    VectorXd precisions_;  ///< Of the prior.
    /// The inverse of the noise's standard deviation in the real part of each component.
    Eigen::Vector3d whitening_;
    std::array<TrainModel::Derivatives, 3> derivatives_;  ///< Whitened.
    MatrixXd hessian_;                                    ///< Real parts, then imaginary parts.
    MatrixXd covariance_;
    Eigen::MatrixX3cd left_over_;  ///< The residuals of the finished fit, whitened.
};

}  // namespace anisopol::detail
