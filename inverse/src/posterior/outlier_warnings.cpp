#include "posterior/outlier_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/inverse/errors.hpp"

namespace anisopol::detail {
namespace {

void warn_of_profile(Inversion& result) {
    const auto stretch = [](const Estimate& one) {
        const bool is_axis = one.quantity.name == "trend" || one.quantity.name == "plunge";
        return one.prior_sigma > 0 && !is_axis ? std::abs(one.value) / one.prior_sigma.value_or(1)
                                               : 0;
    };
    const auto worst = std::ranges::max_element(result.best.profile, {}, stretch);
    if (worst == result.best.profile.end() || stretch(*worst) < 4) {
        return;
    }
    const auto& [top, bottom, name] = worst->quantity;
    const auto is_hv = [](const FittedDatum& row) {
        return row.series.observable == Observable::rayleigh_hv;
    };
    const bool may_be_gain = (name == "vs" || name == "vp" || name == "density") &&
                             !result.settings.station_terms.gain &&
                             std::ranges::any_of(result.fit, is_hv);
    result.warnings.push_back(fmt::format(
        "{} from {:g} to {:g} km is {:.1f} %, {:.1f} times its prior error; check the reference "
        "and "
        "the data, or raise prior_sigma if you believe it{}",
        name, top, bottom, 100 * worst->value, stretch(*worst),
        may_be_gain
            ? ". The mean H/V also depends on the site and the sensor: try `station_terms = gain`"
            : ""));
}

}  // namespace

void warn_of_wild_data(std::span<const FittedDatum> fit, std::vector<std::string>& warnings) {
    // In sigmas. Real errors have long tails, but beyond this a datum is more likely a mistake.
    constexpr double wild = 20;
    const auto distance = [](const FittedDatum& row) {
        return std::abs(row.observed - row.predicted.value_or(row.observed)) /
               std::max(std::hypot(row.sigma, row.path_sigma), 1e-300);
    };
    const auto count =
        std::ranges::count_if(fit, [&](const FittedDatum& row) { return distance(row) > wild; });
    // If many are, it is the model or the errors that are wrong, and the verdict says so.
    if (count == 0 || 10 * count > std::ssize(fit)) {
        return;
    }
    const FittedDatum& worst = *std::ranges::max_element(fit, {}, distance);
    warnings.push_back(fmt::format(
        "{} of the data {} over {} sigma from the fit; the worst is {:g}, for {}{}{}", count,
        count == 1 ? "is" : "are", wild, worst.observed, describe(worst.series),
        worst.azimuth
            ? fmt::format(" from back-azimuth {:.4g}°", worst.azimuth->backazimuth().value())
            : fmt::format(", order {}", worst.order),
        worst.event.empty() ? "" : ", event " + worst.event));
}

void add_outlier_warnings(Inversion& result) {
    warn_of_wild_data(result.fit, result.warnings);
    warn_of_profile(result);
}

}  // namespace anisopol::detail
