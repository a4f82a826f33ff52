#include "anisopol/forward/tanimoto.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/harmonics.hpp"
#include "kernels/adjoint.hpp"
#include "kernels/kernel_fields.hpp"
#include "model/perturbation.hpp"
#include "solver/mode_search.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// The kernel of a* K u for two modes of unit inertia whose W(0) or U(0) is positive.
Kernel coupling(const WaveFrameModel& medium, const Eigenmode& a, const Eigenmode& u) {
    const auto scale = [](const Eigenmode& mode) {
        const Displacement& surface = mode.field()->surface();
        return std::copysign(1 / std::sqrt(mode.inertia()), (surface[1] + surface[2]).real());
    };
    return {
        {},
        std::make_shared<const KernelFields>(KernelFields{
            medium, u.wavenumber(), u.field(), a.field(), {.of_response = -scale(a) * scale(u)}})};
}

void add_terms(std::array<double, 5>& sum, const Properties& kernel, Properties properties) {
    properties[property::density] = 0;
    const Harmonics harmonics = harmonic_response(kernel, properties);
    sum[0] += harmonics[0];
    for (int i = 0; i < 2; ++i) {
        sum[1 + i] += harmonics[cosine_row(2) + i];
        sum[3 + i] += harmonics[cosine_row(4) + i];
    }
}

}  // namespace

TanimotoAnalysis tanimoto_terms(const Model& model, const Model& reference, double period,
                                std::span<const double> depths, int love_mode) {
    if (!(period > 0) || !std::isfinite(period) || love_mode < 0) {
        throw InputError(fmt::format(
            "period is {} and mode is {}; the period must be positive and the mode not negative",
            period, love_mode));
    }
    const Perturbation split = perturbation_between(model, reference);
    const auto profile = std::make_shared<const DepthProfile>(split.reference, 1);
    const WaveFrameModel medium(profile, System::love, period, {});
    const std::shared_ptr<const Eigenmode> love = ModeSearch::of(medium)->mode(love_mode);
    TanimotoAnalysis result;
    if (!love) {
        result.status = profile->is_flat() ? Status::absent : Status::leaky;
        return result;
    }
    const std::shared_ptr<const Eigenmode> rayleigh = partner_of(*love);
    if (!rayleigh || love->is_buried()) {
        result.status = rayleigh ? Status::buried : Status::unpaired;
        return result;
    }
    result.status = Status::ok;
    result.wavenumber = medium.travelling_wavenumber(love->wavenumber());
    result.rayleigh_period = 2 * std::numbers::pi / rayleigh->medium().omega();

    const PropertyTable whole = profile->properties() + split.change;
    result.at_depth.resize(depths.size());
    const auto fill = [&](auto member, const Kernel& kernel) {
        const PropertyTable by_node = kernel.by_node();
        for (Eigen::Index node = 0; node < whole.cols(); ++node) {
            add_terms(result.integrals.*member, by_node.col(node), whole.col(node));
        }
        for (std::size_t i = 0; i < depths.size(); ++i) {
            add_terms(result.at_depth[i].*member, kernel.at(depths[i]),
                      to_properties(material_at(model, depths[i]).stiffness));
        }
    };
    fill(&TanimotoTerms::L, coupling(medium, *love, *love));
    fill(&TanimotoTerms::R, coupling(medium, *rayleigh, *rayleigh));
    fill(&TanimotoTerms::M, coupling(medium, *rayleigh, *love));

    // ∫(L_0 − R_0) in the reference, with the water's share, is the gap between the two ω².
    const double gap = std::pow(medium.omega(), 2) - std::pow(rayleigh->medium().omega(), 2);
    const double surface_ratio =
        std::abs(rayleigh->field()->surface()[2] / love->field()->surface()[1]) *
        std::sqrt(love->inertia() / rayleigh->inertia());
    for (std::size_t i = 1; i < result.E.size(); ++i) {
        result.E[i] = surface_ratio * result.integrals.M[i] / gap;
    }
    return result;
}

}  // namespace anisopol
