#include "terms/surface_waves/azimuth_nodes.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "anisopol/forward/harmonics.hpp"
#include "data/series_data.hpp"

namespace anisopol::detail {
namespace {

/// Rounded, so that θ and θ + 180° share a node despite round-off.
double folded(Azimuth azimuth) {
    return Degrees(std::round(azimuth.angle().wrapped(180).value() * 1e9) / 1e9)
        .wrapped(180)
        .value();
}

}  // namespace

Sampling Sampling::grid(int nodes) {
    Sampling sampling;
    sampling.is_grid_ = true;
    for (int j = 0; j < nodes; ++j) {
        sampling.nodes_.emplace_back(Degrees(180.0 * j / nodes));
    }
    return sampling;
}

Sampling Sampling::at(std::span<const Azimuth> azimuths) {
    std::vector<double> angles(azimuths.size());
    std::transform(azimuths.begin(), azimuths.end(), angles.begin(), folded);
    std::sort(angles.begin(), angles.end());
    angles.erase(std::unique(angles.begin(), angles.end()), angles.end());
    Sampling sampling;
    for (const double angle : angles) {
        sampling.nodes_.emplace_back(Degrees(angle));
    }
    return sampling;
}

bool Sampling::operator==(const Sampling& other) const {
    const auto angle = [](Azimuth node) { return node.angle().value(); };
    return is_grid_ == other.is_grid_ && std::ranges::equal(nodes_, other.nodes_, {}, angle, angle);
}

Index Sampling::nearest(Azimuth azimuth) const {
    const double angle = folded(azimuth);
    if (is_grid_) {
        return std::lround(angle * static_cast<double>(size()) / 180) % size();
    }
    return std::partition_point(nodes_.begin(), nodes_.end(),
                                [&](Azimuth node) { return node.angle().value() < angle; }) -
           nodes_.begin();
}

MatrixXd Sampling::interpolation(std::span<const Azimuth> azimuths, bool is_odd) const {
    MatrixXd matrix = MatrixXd::Zero(std::ssize(azimuths), size());
    const auto n = static_cast<double>(size());
    for (Index row = 0; row < matrix.rows(); ++row) {
        const auto offset = [&](Index node) {
            return azimuths[row].angle().radians() - nodes_[node].angle().radians();
        };
        const Index near = nearest(azimuths[row]);
        if (!is_grid_ || std::abs(std::sin(offset(near))) < 1e-8) {
            matrix(row, near) = is_odd && std::cos(offset(near)) < 0 ? -1 : 1;
            continue;
        }
        for (Index node = 0; node < size(); ++node) {
            const double angle = offset(node);
            matrix(row, node) =
                std::sin(n * angle) / (n * std::sin(angle)) * (is_odd ? std::cos(angle) : 1);
        }
    }
    return matrix;
}

MatrixXd Sampling::analysis(const std::vector<bool>& is_usable, bool is_odd) const {
    const std::vector<int> rows = is_odd ? std::vector{1, 2, 5, 6} : std::vector{0, 3, 4, 7, 8};
    MatrixXd design = harmonic_design(nodes_, is_odd ? std::vector{1, 3} : std::vector{0, 2, 4});
    for (Index node = 0; node < size(); ++node) {
        design.row(node) *= is_usable[node] ? 1 : 0;
    }
    MatrixXd matrix = MatrixXd::Zero(Harmonics::RowsAtCompileTime, size());
    matrix(rows, Eigen::indexing::all) = MatrixXd(inverse_gram(design) * design.transpose());
    return matrix;
}

double Sampling::roughness(const VectorXd& values, bool is_odd) const {
    const Index highest = size() - (is_odd ? 2 : 1);
    double sum = 0;
    for (const Index order : {highest - 2, highest}) {
        std::complex<double> coefficient;
        for (Index node = 0; node < size(); ++node) {
            coefficient += values[node] * std::polar(1.0, static_cast<double>(order) *
                                                              nodes_[node].angle().radians());
        }
        sum += 2 * std::abs(coefficient) / static_cast<double>(size());
    }
    return sum;
}

}  // namespace anisopol::detail
