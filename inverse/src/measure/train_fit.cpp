#include "measure/train_fit.hpp"

#include <algorithm>
#include <cmath>

#include "measure/arrivals.hpp"

namespace anisopol::detail {
namespace {

VectorXd real_form(const VectorXcd& values) {
    VectorXd result(2 * values.size());
    result << values.real(), values.imag();
    return result;
}

VectorXcd complex_form(const VectorXd& values) {
    VectorXcd result(values.size() / 2);
    result.real() = values.head(result.size());
    result.imag() = values.tail(result.size());
    return result;
}

std::array<Chirp, 2> find_chirps(const Band& band, const GroundMotion& motion,
                                 const MeasureSettings& settings) {
    std::array<Chirp, 2> chirps;
    for (const Wave wave : both_waves) {
        chirps.at(static_cast<int>(wave)) =
            strongest_chirp(band, TrainModel::main_component(wave),
                            train_times(motion.path(), wave, band.period, settings));
    }
    return chirps;
}

Band scaled(Band band, double scale) {
    band.values *= scale;
    return band;
}

/// The weighted mean power of each component.
Eigen::Vector3d mean_powers(const Band& band, const Eigen::MatrixX3cd& values) {
    return values.cwiseAbs2().transpose() * band.weights.matrix() / band.weights.sum();
}

}  // namespace

TrainFit::TrainFit(const GroundMotion& motion, double period, const MeasureSettings& settings)
    : TrainFit(motion, Band(motion.signal(), period, half_widths.low), settings) {}

TrainFit::TrainFit(const GroundMotion& motion, const Band& narrow, const MeasureSettings& settings)
    : times_(motion.signal().times),
      chirps_(find_chirps(narrow, motion, settings)),
      scale_(1 / std::sqrt(mean_powers(narrow, narrow.values).sum())),
      model_(scaled(narrow, scale_), chirps_),
      coefficients_(model_.first_guess()),
      precisions_(model_.prior_sigmas().cwiseAbs2().cwiseInverse()),
      whitening_(Eigen::Vector3d::Constant(5)) {
    descend();
    // The band is made wide enough to put three cells between the trains, if it can be.
    const double apart = std::abs(arrival(Wave::love) - arrival(Wave::rayleigh));
    const double wanted =
        std::clamp(3 * narrow.period / (apart + 1), half_widths.low, half_widths.high);
    for (const double half_width : {std::sqrt(half_widths.low * wanted), wanted, wanted}) {
        widen(motion.signal(), half_width);
        descend();
    }
    linearise();
    const MatrixXd root = inverse_of_lower(square_root(hessian_));
    covariance_ = root.transpose() * root;
    left_over_ = model_.residuals(coefficients_) * whitening_.asDiagonal();
}

/// Also weighs each component by what the last fit left of it.
void TrainFit::widen(const Spectra& spectra, double half_width) {
    // Padding makes neighbouring rows share their noise.
    const Eigen::Array3d powers =
        mean_powers(band(), model_.residuals(coefficients_)) / (spectra.step * spectra.duration);
    // Without a floor, the model's small faults would be fitted as if they were signal.
    const double floor = std::max(1e-5, powers.maxCoeff() / 30);
    whitening_ = (2 / powers.max(floor)).sqrt();
    model_ = TrainModel(scaled({spectra, band().period, half_width}, scale_), chirps_);
}

double TrainFit::cost(const VectorXcd& coefficients) const {
    return mean_powers(band(), model_.residuals(coefficients)).dot(whitening_.cwiseAbs2()) *
               band().weights.sum() +
           real_form(coefficients).cwiseAbs2().dot(precisions_);
}

void TrainFit::linearise() {
    derivatives_ = model_.derivatives(coefficients_);
    MatrixXcd gram = MatrixXcd::Zero(TrainModel::terms, TrainModel::terms);
    for (int c = 0; c < 3; ++c) {
        auto& [places, values] = derivatives_.at(c);
        values *= whitening_[c];
        const MatrixXcd weighted = band().weights.matrix().asDiagonal() * values;
        gram(places, places) += MatrixXcd(values.adjoint() * weighted);
    }
    hessian_.resize(2 * gram.rows(), 2 * gram.rows());
    hessian_ << gram.real(), -gram.imag(), gram.imag(), gram.real();
    hessian_.diagonal() += precisions_;
}

/// Levenberg–Marquardt on the complex normal equations. A general solver would form the real
/// Jacobian, at four times the cost.
void TrainFit::descend() {
    double damping = 1e-3;
    double current = cost(coefficients_);
    for (int iteration = 0; iteration < 15; ++iteration) {
        linearise();
        const VectorXcd pull = pull_of(band().weights.matrix().asDiagonal() *
                                       model_.residuals(coefficients_) * whitening_.asDiagonal());
        const VectorXd gradient =
            real_form(pull) - precisions_.cwiseProduct(real_form(coefficients_));
        const double before = current;
        for (; damping < 1e3 && current == before; damping *= current == before ? 8 : 0.1) {
            MatrixXd damped = hessian_;
            damped.diagonal() *= 1 + damping;
            const VectorXcd trial = coefficients_ + complex_form(solve_definite(damped, gradient));
            if (const double next = cost(trial); next < current) {
                coefficients_ = trial;
                current = next;
            }
        }
        // A step that gains less in chi² is well within the errors.
        constexpr double least_gain = 0.1;
        if (before - current < least_gain) {
            return;
        }
    }
}

/// The adjoint of the whitened Jacobian, applied to spectra.
VectorXcd TrainFit::pull_of(const Eigen::MatrixX3cd& spectra) const {
    VectorXcd pull = VectorXcd::Zero(TrainModel::terms);
    for (int c = 0; c < 3; ++c) {
        const auto& [places, values] = derivatives_.at(c);
        pull(places) += VectorXcd(values.adjoint() * spectra.col(c));
    }
    return pull;
}

/// The whitened Jacobian, applied to a change of the coefficients, with the band's weights.
Eigen::MatrixX3cd TrainFit::effect_of(const VectorXcd& change) const {
    Eigen::MatrixX3cd effect(band().size(), 3);
    for (int c = 0; c < 3; ++c) {
        const auto& [places, values] = derivatives_.at(c);
        const VectorXcd own = values * VectorXcd(change(places));
        effect.col(c) = band().weights * own.array();
    }
    return effect;
}

VectorXcd TrainFit::solve(const VectorXcd& gradient) const {
    return complex_form(covariance_ * real_form(gradient));
}

/// The variance of the whitened noise that a filter would meet near its train. The filter is
/// applied to the residuals at nearby times, allowing for what the fit has taken from them. So
/// a coda counts only where it is, and only by how it differs from the train in polarization.
double TrainFit::local_noise(const Eigen::MatrixX3cd& filter, Wave wave) const {
    constexpr double reach = 2;  // cells: the standard deviation of the weights
    double found = 0;
    double expected = 1e-300;
    for (int step = -9; step <= 9; ++step) {
        const double lag = step * reach / 4 * band().cell();
        if (arrival(wave) + lag < times_.low || arrival(wave) + lag > times_.high) {
            continue;
        }
        const double weight = std::exp(-step * step / 32.0);
        const Eigen::MatrixX3cd shifted = Chirp{lag}.phases(band()).matrix().asDiagonal() * filter;
        found += weight * std::norm(shifted.conjugate().cwiseProduct(left_over_).sum());
        const VectorXcd pull = pull_of(shifted);
        for (const std::complex<double> part : {std::complex(1.0, 0.0), std::complex(0.0, 1.0)}) {
            expected += weight * (part * shifted - effect_of(solve(part * pull))).squaredNorm();
        }
    }
    return found / expected;
}

Eigen::MatrixX3cd TrainFit::train(Wave wave) const {
    return model_.train(coefficients_, wave);
}

double TrainFit::arrival(Wave wave) const {
    return model_.arrival(coefficients_, wave);
}

double TrainFit::signal_to_noise(Wave wave, const Spectra& noise) const {
    const auto main = static_cast<int>(TrainModel::main_component(wave));
    const Band quiet = scaled({noise, band().period, band().half_width}, scale_);
    const double step = (band().offsets[1] - band().offsets[0]) / (2 * std::numbers::pi);
    const double peak = step * (band().weights * train(wave).col(main).array().abs()).sum();
    const double power = mean_powers(quiet, quiet.values)[main] / noise.duration * step *
                         band().weights.square().sum();
    return peak / std::sqrt(power + 1e-300);
}

double TrainFit::misfit(Wave wave) const {
    const auto main = static_cast<int>(TrainModel::main_component(wave));
    const ArrayXcd own = train(wave).col(main);
    Eigen::MatrixX3cd filter = Eigen::MatrixX3cd::Zero(band().size(), 3);
    filter.col(main) = band().weights * own / own.abs().max(1e-300);
    return std::sqrt(2 * local_noise(filter, wave) * filter.squaredNorm()) /
           (whitening_[main] * (band().weights * own.abs()).sum());
}

TrainFit::Estimate TrainFit::ratio(Wave wave, Component numerator, Component denominator) const {
    const Component main = TrainModel::main_component(wave);
    const int above = TrainModel::place(wave, numerator);
    const int below = TrainModel::place(wave, denominator);
    const std::complex<double> divisor = denominator == main ? 1.0 : coefficients_[below];
    const std::complex<double> value = coefficients_[above] / divisor;
    VectorXcd gradient = VectorXcd::Zero(TrainModel::terms);
    gradient[above] = std::conj(1.0 / divisor);
    gradient[below] = denominator == main ? 0.0 : std::conj(-value / divisor);

    const VectorXcd change = solve(gradient);
    const Eigen::MatrixX3cd filter = effect_of(change);
    // What the prior decided, and not the data, is uncertain too.
    const double from_prior = 0.25 * real_form(change).cwiseAbs2().dot(precisions_);
    constexpr double from_model = 0.001 * 0.001;  // its error on records without noise
    return {value,
            std::sqrt(filter.squaredNorm() * local_noise(filter, wave) + from_prior + from_model)};
}

}  // namespace anisopol::detail
