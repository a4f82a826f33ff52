#include "waveguide/half_space.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace anisopol::detail {
namespace {

using Roots = std::vector<std::complex<double>>;

constexpr std::array along_travel{0, 5, 4};  // Voigt indices of the traction on each plane
constexpr std::array along_depth{4, 3, 2};

std::complex<double> decaying_root(std::complex<double> square) {
    const std::complex<double> root = std::sqrt(square);
    return root.imag() < 0 ? -root : root;
}

/// `inertia` is ρc².
Roots vertical_axis_roots(const LoveConstants& c, double inertia, System system) {
    Roots roots;
    if (system != System::rayleigh) {
        roots.push_back(decaying_root((inertia - c.N) / c.L));
    }
    if (system != System::love) {
        const double product = (c.A - inertia) * (c.L - inertia) / (c.C * c.L);
        const double half_sum =
            (std::pow(c.F + c.L, 2) - c.C * (c.A - inertia) - c.L * (c.L - inertia)) /
            (2 * c.C * c.L);
        const std::complex<double> split =
            std::sqrt(std::complex<double>(half_sum * half_sum - product));
        const std::complex<double> larger = half_sum < 0 ? half_sum - split : half_sum + split;
        roots.push_back(decaying_root(larger));
        roots.push_back(decaying_root(product / larger));
    }
    return roots;
}

/// Roots p of det(Q − ρc² + p(R + Rᵀ) + p²T), Stroh's sextic.
Roots stroh_roots(const Stiffness& c, double inertia) {
    const Eigen::Matrix3d R = c(along_travel, along_depth);
    const Eigen::Matrix3d compliance = Eigen::Matrix3d(c(along_depth, along_depth)).inverse();
    const Eigen::Matrix3d Q = c(along_travel, along_travel);
    Stiffness companion = Stiffness::Zero();
    companion.topRightCorner<3, 3>().setIdentity();
    companion.bottomLeftCorner<3, 3>() = compliance * (inertia * Eigen::Matrix3d::Identity() - Q);
    companion.bottomRightCorner<3, 3>() = -compliance * (R + R.transpose());
    const Eigen::EigenSolver<Stiffness> solver(companion, false);
    Roots roots;
    for (const std::complex<double> root : solver.eigenvalues()) {
        if (root.imag() >= 0) {
            roots.push_back(root);
        }
    }
    return roots;
}

}  // namespace

HalfSpace::HalfSpace(const WaveFrameModel& medium) : system_(medium.system()) {
    const Slab& slab = medium.profile().slabs().back();
    const Moduli<double> moduli = medium.moduli(medium.profile().point(slab.layer, slab.top));
    density_ = moduli.density();
    stiffness_ = Stiffness::NullaryExpr([&](int row, int column) { return moduli(row, column); });
    has_vertical_axis_ = system_ != System::coupled || !medium.profile().has_fabric(slab.layer);
}

Roots HalfSpace::partial_waves(double speed) const {
    const double inertia = density_ * speed * speed;
    return has_vertical_axis_ ? vertical_axis_roots(love_constants(stiffness_), inertia, system_)
                              : stroh_roots(stiffness_, inertia);
}

double HalfSpace::trapping_limit() const {
    double modulus = std::min(stiffness_(0, 0), stiffness_(4, 4));
    if (system_ == System::love) {
        modulus = stiffness_(5, 5);
    } else if (system_ == System::coupled) {
        const Eigen::Matrix3d christoffel = stiffness_(along_travel, along_travel);
        modulus = christoffel.selfadjointView<Eigen::Lower>().eigenvalues()[0];
    }
    const auto is_trapped = [&](double speed) {
        const Roots roots = partial_waves(speed);
        return std::all_of(roots.begin(), roots.end(), [](std::complex<double> root) {
            return root.imag() > 0.01 * std::abs(root.real()) + 1e-7;
        });
    };
    // The slowest horizontal body wave sets the limit, unless the slowness surface leans.
    double fast = std::sqrt(modulus / density_) * (1 - 1e-9);
    if (is_trapped(fast)) {
        return fast;
    }
    double slow = 1e-3 * fast;
    while (fast - slow > 1e-7 * fast) {
        const double middle = (slow + fast) / 2;
        (is_trapped(middle) ? slow : fast) = middle;
    }
    return slow;
}

}  // namespace anisopol::detail
