#include "anisopol/inverse/record.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <GeographicLib/Geodesic.hpp>
#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"

namespace anisopol {
namespace {

/// Appends `next` to `trace`, if it continues it.
bool extend_trace(Trace& trace, const Trace& next, double tolerance) {
    const double slack = std::max(0.5, tolerance / trace.interval);
    const auto length = static_cast<double>(next.samples.size());
    const double missing = (next.start - trace.end()) / trace.interval - 1;
    if (std::abs(next.interval / trace.interval - 1) * length > slack || !(missing <= slack)) {
        return false;
    }
    const std::ptrdiff_t repeated = -std::llround(missing);
    if (repeated < 0) {
        trace.samples.resize(trace.samples.size() - repeated, trace.samples.back());
    }
    const std::ptrdiff_t shared = std::clamp<std::ptrdiff_t>(repeated, 0, std::ssize(next.samples));
    if (missing < -slack && (repeated > std::ssize(trace.samples) ||
                             !std::equal(next.samples.begin(), next.samples.begin() + shared,
                                         trace.samples.end() - repeated))) {
        return false;
    }
    trace.samples.insert(trace.samples.end(), next.samples.begin() + shared, next.samples.end());
    return true;
}

/// log(value) against log(frequency), by the cubic through the four nearest rows. A straight line
/// would err by a percent at a seismometer's corner, with ten rows to the decade.
std::complex<double> tabulated_response(const std::vector<ResponsePoint>& table, double frequency) {
    if (table.size() < 2) {
        return table.empty() ? 1 : table.front().value;
    }
    const auto above = std::ranges::upper_bound(table, frequency, {}, &ResponsePoint::frequency);
    if (above == table.begin() || above == table.end()) {
        const ResponsePoint& end = above == table.begin() ? table[0] : table.back();
        const ResponsePoint& next = above == table.begin() ? table[1] : table[table.size() - 2];
        // No sensor falls off faster. A list may end on the cliff of an anti-alias filter.
        constexpr double steepest = 4;
        const double power = std::clamp(
            std::log(std::abs(next.value / end.value)) / std::log(next.frequency / end.frequency),
            -steepest, steepest);
        return frequency > 0 ? end.value * std::pow(frequency / end.frequency, power) : end.value;
    }
    // A cubic would swing widely between rows that lie much farther apart than their neighbours.
    const auto step = [](auto row) { return std::log(row->frequency / (row - 1)->frequency); };
    const auto is_even = [&](auto row) { return 3 * step(row) > step(above); };
    const auto first = above - (above - 1 != table.begin() && is_even(above - 1) ? 2 : 1);
    const auto last = above + (above + 1 != table.end() && is_even(above + 1) ? 2 : 1);
    std::complex<double> sum = 0;
    std::complex<double> logarithm = 0;  // summed row by row, which unwraps the phase
    for (auto row = first + 1; row != last; ++row) {
        logarithm += std::log(row->value / (row - 1)->value);
        double weight = 1;
        for (auto other = first; other != last; ++other) {
            if (other != row) {
                weight *= std::log(frequency / other->frequency) /
                          std::log(row->frequency / other->frequency);
            }
        }
        sum += weight * logarithm;
    }
    return first->value * std::exp(sum);
}

}  // namespace

Path path_between(const Location& event, const Location& station) {
    for (const Location& place : {event, station}) {
        if (!(std::abs(place.latitude.value()) <= 90) || !std::isfinite(place.longitude.value())) {
            throw InputError(fmt::format("latitude {} and longitude {} are not on the Earth",
                                         place.latitude.value(), place.longitude.value()));
        }
    }
    double metres = 0;
    double leaving = 0;
    double arriving = 0;
    const double arc = GeographicLib::Geodesic::WGS84().Inverse(
        event.latitude.value(), event.longitude.value(), station.latitude.value(),
        station.longitude.value(), metres, leaving, arriving);
    return {metres / 1000, Degrees(arc), Azimuth(Degrees(arriving).wrapped())};
}

std::vector<Trace> joined(std::vector<Trace> traces, double tolerance) {
    std::erase_if(traces, [](const Trace& trace) { return trace.samples.empty(); });
    std::stable_sort(traces.begin(), traces.end(),
                     [](const Trace& a, const Trace& b) { return a.start < b.start; });
    std::vector<Trace> result;
    for (Trace& trace : traces) {
        // Two versions of a channel may alternate, so the last few are tried.
        const auto last = result.rbegin() + std::min<std::ptrdiff_t>(4, std::ssize(result));
        if (std::none_of(result.rbegin(), last,
                         [&](Trace& one) { return extend_trace(one, trace, tolerance); })) {
            result.push_back(std::move(trace));
        }
    }
    return result;
}

std::complex<double> InstrumentResponse::at(double frequency) const {
    const std::complex<double> s(0, 2 * std::numbers::pi * frequency);
    std::complex<double> value = gain * tabulated_response(table, frequency);
    for (const std::complex<double>& zero : zeros) {
        value *= s - zero;
    }
    for (const std::complex<double>& pole : poles) {
        value /= s - pole;
    }
    return value;
}

std::optional<Eigen::Matrix3d> to_north_east_up(const std::array<Channel, 3>& channels) {
    Eigen::Matrix3d directions;
    for (int i = 0; i < 3; ++i) {
        const Channel& one = channels.at(i);
        directions.row(i) << one.dip.cos() * one.azimuth.cos(), one.dip.cos() * one.azimuth.sin(),
            -one.dip.sin();
    }
    // Channels that lie nearer to one plane would more than triple the noise across it.
    constexpr double least_volume = 0.3;
    if (std::abs(directions.determinant()) > least_volume) {
        return directions.inverse();
    }
    return std::nullopt;
}

}  // namespace anisopol
