#include "measure/train_model.hpp"

#include <cmath>

namespace anisopol::detail {
namespace {

constexpr std::array all_components{Component::radial, Component::transverse, Component::up};

}  // namespace

TrainModel::TrainModel(Band band, const std::array<Chirp, 2>& chirps)
    : band_(std::move(band)),
      chirps_(chirps),
      carriers_{chirps[0].phases(band_), chirps[1].phases(band_)},
      powers_(MatrixXd::Ones(band_.size(), shape_terms)) {
    const VectorXd u =
        (band_.offsets * band_.period / (2 * std::numbers::pi)).log1p() / half_widths.high;
    for (int k = 1; k < shape_terms; ++k) {
        powers_.col(k) = powers_.col(k - 1).cwiseProduct(u);
    }
}

Component TrainModel::main_component(Wave wave) {
    return wave == Wave::love ? Component::transverse : Component::up;
}

int TrainModel::place(Wave wave, Component component) {
    const int first = static_cast<int>(wave) * wave_terms;
    if (component == main_component(wave)) {
        return first;
    }
    return first + shape_terms + (component == Component::radial ? 0 : ratio_terms);
}

VectorXcd TrainModel::first_guess() const {
    VectorXcd coefficients = VectorXcd::Zero(terms);
    for (const Wave wave : both_waves) {
        const auto amplitude = [&](Component component) {
            return (band_.weights * carriers_.at(static_cast<int>(wave)).conjugate() *
                    band_.values.col(static_cast<int>(component)).array())
                       .sum() /
                   band_.weights.sum();
        };
        const std::complex<double> main = amplitude(main_component(wave)) + 1e-9;
        coefficients[place(wave, main_component(wave))] = std::log(main);
        if (wave == Wave::rayleigh) {
            coefficients[place(wave, Component::radial)] = amplitude(Component::radial) / main;
        }
    }
    return coefficients;
}

VectorXd TrainModel::prior_sigmas() const {
    VectorXd sigmas(2 * terms);
    for (const Wave wave : both_waves) {
        const int first = place(wave, main_component(wave));
        // Group times change by about a tenth over a band, and smoothly.
        double phase = 0.5 * chirps_.at(static_cast<int>(wave)).time / band_.period;

        for (int k = 0; k < shape_terms; ++k) {
            sigmas[first + k] = k == 0 ? 30 : 1.8 * std::pow(3, 1 - k);
            phase /= std::max(k, 1);
            sigmas[terms + first + k] = k < 2 ? 30 : phase + 0.1;
        }
        for (int k = 0; k < 2 * ratio_terms; ++k) {
            // Only H/V can be large. Otherwise a nodal wave could take the other one for itself.
            const std::array ratio{wave == Wave::rayleigh && k == 0 ? 10.0 : 1.0, 0.08, 0.02};
            sigmas[first + shape_terms + k] = ratio.at(k % ratio_terms);
            sigmas[terms + first + shape_terms + k] = ratio.at(k % ratio_terms);
        }
    }
    return sigmas;
}

Eigen::MatrixX3cd TrainModel::train(const VectorXcd& coefficients, Wave wave) const {
    const auto polynomial = [&](Component component, int count) -> ArrayXcd {
        ArrayXcd sum = ArrayXcd::Zero(band_.size());
        for (int k = 0; k < count; ++k) {
            sum += coefficients[place(wave, component) + k] * powers_.col(k).array();
        }
        return sum;
    };
    const ArrayXcd main =
        carriers_.at(static_cast<int>(wave)) * polynomial(main_component(wave), shape_terms).exp();
    Eigen::MatrixX3cd result = main.replicate<1, 3>();
    for (const Component component : all_components) {
        if (component != main_component(wave)) {
            result.col(static_cast<int>(component)).array() *= polynomial(component, ratio_terms);
        }
    }
    return result;
}

Eigen::MatrixX3cd TrainModel::residuals(const VectorXcd& coefficients) const {
    return band_.values - train(coefficients, Wave::rayleigh) - train(coefficients, Wave::love);
}

std::array<TrainModel::Derivatives, 3> TrainModel::derivatives(
    const VectorXcd& coefficients) const {
    std::array<Derivatives, 3> result;
    for (Derivatives& one : result) {
        one.values.resize(band_.size(), terms);
    }
    for (const Wave wave : both_waves) {
        const Eigen::MatrixX3cd own = train(coefficients, wave);
        const Component main = main_component(wave);
        for (const Component component : all_components) {
            Derivatives& one = result.at(static_cast<int>(component));
            const auto add = [&](int first, int count, Component scaled) {
                for (int k = 0; k < count; ++k) {
                    one.values.col(std::ssize(one.places)) =
                        own.col(static_cast<int>(scaled)).cwiseProduct(powers_.col(k));
                    one.places.push_back(first + k);
                }
            };
            add(place(wave, main), shape_terms, component);
            add(place(wave, component), component == main ? 0 : ratio_terms, main);
        }
    }
    for (Derivatives& one : result) {
        one.values.conservativeResize(Eigen::NoChange, std::ssize(one.places));
    }
    return result;
}

double TrainModel::arrival(const VectorXcd& coefficients, Wave wave) const {
    const double slope = coefficients[place(wave, main_component(wave)) + 1].imag();
    return chirps_.at(static_cast<int>(wave)).time +
           slope * band_.period / (2 * std::numbers::pi * half_widths.high);
}

}  // namespace anisopol::detail
