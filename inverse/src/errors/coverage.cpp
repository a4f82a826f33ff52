#include "errors/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "data/series_data.hpp"

namespace anisopol::detail {
namespace {

/// Orders are confused when the others make the error of one this many times what it would be with
/// events all round. That happens once the events, and their opposites, fill under half the circle.
constexpr double confusing_inflation = 5;

/// Each occupied sector counts once, since its events share their path error.
bool confuses_orders(const SeriesData& data) {
    constexpr int sector_count = 72;
    std::vector<bool> is_held(sector_count);
    std::vector<Azimuth> azimuths;
    for (const Azimuth& azimuth : data.azimuths) {
        if (const int sector = sector_of(azimuth, sector_count); !is_held[sector]) {
            is_held[sector] = true;
            azimuths.push_back(azimuth);
        }
    }
    std::vector<int> orders = signal_orders(data.series.observable);
    std::erase_if(orders,
                  [&](int order) { return order == 0 && !has_mean(data.series.observable); });
    const MatrixXd design = harmonic_design(azimuths, orders);
    const Range range = range_of(design);
    if (range.powers.size() < design.cols()) {
        return true;
    }
    // With events all round, every direction of the design has a power of half their number.
    return confusing_inflation * confusing_inflation * range.powers.minCoeff() <
           static_cast<double>(azimuths.size()) / 2;
}

}  // namespace

std::optional<std::string> coverage_warning(const Data& data) {
    std::vector<Series> confused;
    std::size_t measured = 0;
    for (const SeriesData& one : by_series(data)) {
        measured += one.events() > 0 ? 1 : 0;
        if (one.events() > 0 && confuses_orders(one)) {
            confused.push_back(one.series);
        }
    }
    if (confused.empty()) {
        return std::nullopt;
    }
    return fmt::format(
        "the events cover too few azimuths to tell the orders apart in {} of {} series ({}), so "
        "there the prior decides which order a variation belongs to",
        confused.size(), measured, list_of(confused));
}

}  // namespace anisopol::detail
