#include <algorithm>

#include "anisopol/forward/harmonics.hpp"
#include "simd/simd_search.hpp"

// Between a model's properties and the lanes' Q, R and T: forward for the moduli, and back for the
// derivatives.

namespace anisopol::detail {
namespace {

using Eigen::Array4d;

Eigen::Map<const Array4d, Eigen::Aligned16> all(const Lane& lane) {
    static_assert(lane_count == 4);
    return Eigen::Map<const Array4d, Eigen::Aligned16>(lane.of);
}

/// The place of c_ij among the 21 constants.
constexpr int constant_at(int row, int column) {
    return std::max(row, column) * (std::max(row, column) + 1) / 2 + std::min(row, column);
}

/// `Dispersion`, applied to one lane of a derivative. The first six constants make the bulk
/// modulus.
void disperse(std::array<Array4d, 21>& by_constant, int lane, const Dispersion& dispersion) {
    double bulk = 0;
    for (int n = 0; n < 21; ++n) {
        bulk += n < 6 ? dispersion.extra_bulk * by_constant[n][lane] / 9 : 0;
        by_constant[n][lane] *= dispersion.shear;
    }
    for (int n = 0; n < 9; ++n) {
        by_constant[constant_at(n / 3, n % 3)][lane] += bulk;
    }
}

/// The Voigt index of the stress that each unknown meets on a vertical and on a horizontal plane.
struct Tractions {
    std::array<int, 3> along, down;
};

constexpr std::array<Tractions, 3> tractions_by_system{
    {{{5}, {3}}, {{0, 4}, {4, 2}}, {{0, 5, 4}, {4, 3, 2}}}};

/// Calls `visit(entry of the layers, row, column, sign)` for each entry that is an elastic
/// constant.
template <int Components, class Visit>
void for_each_modulus(const Visit& visit) {
    constexpr Tractions rows = tractions_by_system[Components - 1];
#pragma GCC unroll 9
    for (int n = 0; n < Components * Components; ++n) {
        const int i = n / Components;
        const int j = n % Components;
        if (Components == 3 || i == j) {
            visit(
                [=](auto& layer) -> auto& { return layer.Q[i][j]; }, rows.along[i], rows.along[j],
                1);
            visit(
                [=](auto& layer) -> auto& { return layer.T[i][j]; }, rows.down[i], rows.down[j], 1);
        }
        if (Components == 3 || i != j) {
            visit(
                [=](auto& layer) -> auto& { return layer.R[i][j]; }, rows.along[i], rows.down[j],
                Components == 2 && i == 0 ? -1 : 1);
        }
    }
}

template <class Visit>
void for_each_modulus(int components, const Visit& visit) {
    if (components == 1) {
        for_each_modulus<1>(visit);
    } else if (components == 2) {
        for_each_modulus<2>(visit);
    } else {
        for_each_modulus<3>(visit);
    }
}

DepthProfile::Point point_of(const DepthProfile& profile, int layer) {
    const Material& material = profile.model().layers[layer].nodes.front();
    return {layer, 1, {1}, material.inverse_q_kappa, material.inverse_q_mu};
}

}  // namespace

void Batch::load_layers(int deepest) {
    const bool has_q = profile_.attenuation() > 0;
    for (; loaded_ <= deepest; ++loaded_) {
        LaneLayer& layer = layers_[loaded_];
        const DepthProfile::Point point = point_of(profile_, loaded_);
        const bool varies = has_q || (system_ == System::coupled && profile_.has_fabric(loaded_));
        Stiffness stiffness;
        for (int lane = 0; lane < lane_count; ++lane) {
            if (lane == 0 || varies) {
                stiffness = to_stiffness(media_[lane].properties(point));
                stiffness = has_q ? media_[lane].dispersion(point)(stiffness) : stiffness;
            }
            layer.density.of[lane] = profile_.properties()(property::density, loaded_);
            for_each_modulus(components_, [&](auto entry, int row, int column, int sign) {
                entry(layer).of[lane] = sign * stiffness(row, column);
            });
        }
    }
}

/// Re(a* F_k u), from the derivatives in `response_`.
Array4d Batch::cross_flux(const std::array<LaneComplex, 3>& response) const {
    Array4d flux = Array4d::Zero();
    for (std::size_t layer = 0; layer < response_.size(); ++layer) {
        for (int i = 0; i < 3; ++i) {
            for (int j = 0; j < 3; ++j) {
                flux += 2 * all(layers_[layer].Q[i][j]) * all(response_[layer].Q[i][j]) +
                        all(layers_[layer].R[i][j]) * all(response_[layer].R[i][j]);
            }
        }
    }
    const LaneComplex& mode = problem_.surface[2];
    const Array4d water =
        Array4d::NullaryExpr([&](Eigen::Index lane) { return oceans_[lane].by_k; });
    return flux / all(problem_.wavenumber) +
           water * (all(response[2].re) * all(mode.re) + all(response[2].im) * all(mode.im));
}

void Batch::differentiate(Observable observable) {
    const std::size_t reached = problem_.elements[problem_.element_count - 1].layer + 1;
    if (self_.empty()) {
        self_.resize(reached);
        kernels_.differentiate(problem_, nullptr, self_.data());
    }
    const std::optional<Ratio> ratio = ratio_of(observable);
    if (!ratio) {
        combine(all(problem_.omega_squared).sqrt() /
                    (all(problem_.wavenumber).square() * all(trial_.flux)),
                0);
        return;
    }
    const auto above = static_cast<int>(ratio->numerator);
    const auto below = static_cast<int>(ratio->denominator);
    const std::complex<double> factor = above == 2 || below == 2 ? -ratio->factor : ratio->factor;
    std::array<LaneComplex, 3> load{};
    for (int lane = 0; lane < lane_count; ++lane) {
        const auto part = [&](int i) {
            return std::complex(problem_.surface[i].re.of[lane], problem_.surface[i].im.of[lane]);
        };
        const std::complex<double> inverse = std::conj(part(below)) / std::norm(part(below));
        for (const auto& [i, rate] : {std::pair(above, factor * inverse),
                                      {below, -factor * inverse * inverse * part(above)}}) {
            load[i].re.of[lane] = rate.real();
            load[i].im.of[lane] = -rate.imag();
        }
    }
    response_.clear();
    response_.resize(reached);
    kernels_.differentiate(problem_, load.data(), response_.data());
    // The response holds an arbitrary multiple of the mode, which a* F_k u = 0 removes.
    combine(cross_flux(load) / all(trial_.flux), -1);
}

/// Restates a sum of `self_` and `response_` by properties, in the geographic frame.
void Batch::combine(const Array4d& of_self, double of_response) {
    std::array<Eigen::Array4cd, highest_order + 1> to_north;
    for (int order = 0; order <= highest_order; ++order) {
        to_north[order] = Eigen::Array4cd::NullaryExpr([&](Eigen::Index lane) {
            return std::conj(media_[lane].to_wave_frame().by_order(order));
        });
    }
    derivatives_.resize(self_.size());
    for (int n = 0; n < std::ssize(self_); ++n) {
        const LaneLayer& self = self_[n];
        const LaneLayer& response = of_response == 0 ? self : response_[n];
        std::array<Array4d, 21> by_constant;  // c_ij and c_ji together
        by_constant.fill(Array4d::Zero());
        for_each_modulus(components_, [&](auto entry, int row, int column, int sign) {
            by_constant[constant_at(row, column)] +=
                sign * (of_self * all(entry(self)) + of_response * all(entry(response)));
        });
        for (int lane = 0; lane < lane_count && profile_.attenuation() > 0; ++lane) {
            disperse(by_constant, lane, media_[lane].dispersion(point_of(profile_, n)));
        }
        std::array<Array4d, property::count>& rows = derivatives_[n];
        rows.fill(Array4d::Zero());
#pragma GCC unroll 44
        for (const Share& share : shares) {
            rows[share.index] +=
                share.weight * by_constant[constant_at(share.ij / 10 - 1, share.ij % 10 - 1)];
        }
        rows[property::density] = of_self * all(self.density) + of_response * all(response.density);
        turn_pairs(rows, to_north);
    }
}

void Batch::derivative(int lane, double sign, PropertyTable& table) const {
    const auto reached = std::ssize(derivatives_);
    table.resize(Eigen::NoChange, profile_.properties().cols());
    table.rightCols(table.cols() - reached).setZero();
    for (int n = 0; n < reached; ++n) {
        for (int row = 0; row < property::count; ++row) {
            table(row, n) = sign * derivatives_[n][row][lane];
        }
    }
}

}  // namespace anisopol::detail
