#include "simd/simd_derivatives.hpp"

#include <algorithm>

namespace anisopol::detail {

void SimdDerivatives::forget() {
    rates_.reset();
    response_.reset();
}

BranchPoint SimdDerivatives::branch_point(int lane) const {
    const LaneMode& mode = search_.modes()[lane];
    return {search_.medium(lane), mode.wavenumber, mode.flux};
}

const LaneRates& SimdDerivatives::rates(bool is_whole) {
    if (!rates_ || (is_whole && !has_whole_rates_)) {
        rates_ = search_.stack().rates(is_whole);
        has_whole_rates_ = is_whole;
    }
    return *rates_;
}

/// dk/dω = −u* F_ω u / flux. Without Q, F_ω is −2ω times the inertia.
double SimdDerivatives::wavenumber_rate(int lane) {
    const LaneMode& mode = search_.modes()[lane];
    return search_.problem().losses == nullptr
               ? 2 * search_.medium(lane).omega() * mode.inertia / mode.flux
               : -rates(false).by_omega.of[lane] / mode.flux;
}

double SimdDerivatives::value(int lane, Observable observable) {
    if (is_group_velocity(observable)) {
        return search_.modes()[lane].group_factor *
               group_velocity(branch_point(lane), wavenumber_rate(lane));
    }
    return ratio_of(observable)
               ? polarization(observable, to_motion(search_.modes()[lane].settled_surface))
               : phase_velocity(branch_point(lane));
}

void SimdDerivatives::respond(const Ratio& ratio) {
    if (response_ == std::pair(ratio.numerator, ratio.denominator)) {
        return;
    }
    response_ = {ratio.numerator, ratio.denominator};
    LaneMotion loads{};
    for (int lane = 0; lane < lane_count; ++lane) {
        const Displacement load = ratio_load(ratio, search_.modes()[lane].surface);
        for (int i = 0; i < 3 && load.allFinite(); ++i) {
            loads.of[i].re.of[lane] = load[i].real();
            loads.of[i].im.of[lane] = load[i].imag();
        }
    }
    search_.stack().respond_to_load(loads);
}

AdjointWeights SimdDerivatives::weights(int lane, Observable observable) {
    if (const std::optional<Ratio> ratio = ratio_of(observable)) {
        return ratio_weights(*ratio);
    }
    if (!is_group_velocity(observable)) {
        return phase_velocity_weights(branch_point(lane));
    }
    const OceanLoad& ocean = search_.ocean(lane);
    const double sea_floor = std::norm(search_.modes()[lane].surface[2]);
    const double rate = wavenumber_rate(lane);
    const double flux_rate =
        rate * (2 * rates(true).curvature.of[lane] + ocean.by_k_k * sea_floor) +
        rates(true).by_k_omega.of[lane] + ocean.by_k_omega * sea_floor;
    return group_velocity_weights(branch_point(lane), rate, flux_rate);
}

void SimdDerivatives::differentiate(Observable observable) {
    const std::optional<Ratio> ratio = ratio_of(observable);
    LaneWeights all{};
    all.is_group = is_group_velocity(observable);
    all.has_response = all.is_group || ratio;
    Lane wavenumber_rates{};
    for (int lane = 0; lane < lane_count; ++lane) {
        if (search_.modes()[lane].is_found()) {
            const AdjointWeights own = weights(lane, observable);
            all.of_response.re.of[lane] = own.of_response.real();
            all.of_response.im.of[lane] = own.of_response.imag();
            all.of_mode.of[lane] = own.of_mode;
            all.by_k.of[lane] = own.by_k;
            all.by_omega.of[lane] = own.by_omega;
            wavenumber_rates.of[lane] = all.is_group ? wavenumber_rate(lane) : 0;
        }
    }
    if (ratio) {
        respond(*ratio);
    } else if (all.is_group) {
        response_.reset();
        search_.stack().respond_to_frequency(wavenumber_rates);
    }
    const std::span elements(search_.problem().elements, search_.problem().element_count);
    const auto end = std::ranges::partition_point(
        elements, [&](const LaneElement& one) { return one.first_node < effort_.nodes; });
    reached_ = end == elements.begin() ? 0 : (end - 1)->first_node + (end - 1)->nodes;
    by_node_.resize(std::max<std::size_t>(by_node_.size(), reached_ * property::count));
    search_.stack().differentiate(all, static_cast<int>(end - elements.begin()),
                                  effort_.tolerance <= full_tolerance, by_node_.data());
}

void SimdDerivatives::copy_derivative(int lane, double sign, PropertyTable& table) {
    const Eigen::Index columns = std::min(reached_, table.cols());
    double* entries = table.data();
    for (Eigen::Index n = 0; n < columns * property::count; ++n) {
        entries[n] = sign * by_node_[n].of[lane];
    }
    table.middleCols(columns, std::max<Eigen::Index>(filled_ - columns, 0)).setZero();
    filled_ = columns;
}

}  // namespace anisopol::detail
