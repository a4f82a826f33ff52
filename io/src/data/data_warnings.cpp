#include "data/data_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <cmath>

#include "anisopol/inverse/errors.hpp"

namespace anisopol::detail {

void DataWarnings::add_hash(std::size_t hash, const Series& series, std::size_t line) {
    boost::hash_combine(hash, static_cast<int>(series.observable));
    boost::hash_combine(hash, series.mode);
    boost::hash_combine(hash, series.period);
    own_.hashes.emplace_back(hash, line);
}

void DataWarnings::add(const Measurement& measurement, std::size_t line) {
    const auto& [series, azimuth, value, sigma, event, slowness] = measurement;
    std::size_t hash = boost::hash_value(event);
    for (const double part : {azimuth.angle().value(), value, sigma.value_or(0)}) {
        boost::hash_combine(hash, part);
    }
    add_hash(hash, series, line);
    if (ratio_of(series.observable) && !has_mean(series.observable)) {
        auto& [all, large] = own_.ratios[series.observable];
        ++all;
        if (std::abs(value) > 0.7) {
            large.add(line);
        }
    }
}

void DataWarnings::add(const HarmonicDatum& datum, std::size_t line) {
    std::size_t hash = boost::hash_range(datum.value.begin(), datum.value.end());
    boost::hash_combine(hash, datum.order);
    boost::hash_combine(hash, datum.covariance(0, 0));
    add_hash(hash, datum.series, line);
    if (datum.order > 0 && datum.value.norm() > 0.5 && has_mean(datum.series.observable) &&
        (datum.is_relative || !ratio_of(datum.series.observable))) {
        own_.strong.add(line);
    }
}

void DataWarnings::add_angle(std::string_view column, double angle, std::size_t line) {
    own_.angle_column = column;
    own_.angles.add(line);
    own_.has_fraction |= angle != std::round(angle);
    if (std::abs(angle) < 6.3) {
        own_.like_radians.add(line);
    }
}

void DataWarnings::warn_of_units(const TextFile& file) const {
    for (const auto& [observable, tallies] : own_.ratios) {
        if (const auto& [all, large] = tallies; all >= 5 && 2 * large.count > all) {
            file.warn(large.line,
                      fmt::format("most values of {} are over 0.7, far more than a fabric causes; "
                                  "if they are per cents or degrees, convert them to ratios",
                                  name(observable)));
        }
    }
    if (own_.strong.count > 0) {
        file.warn(own_.strong.line,
                  "this amplitude is over 0.5 km/s, or half the mean; if it is in per cent, say so "
                  "in a unit column");
    }
    if (own_.angles.count >= 3 && own_.like_radians.count == own_.angles.count &&
        own_.has_fraction) {
        file.warn(
            own_.angles.line,
            fmt::format(
                "every {0} is under 2π; if they are in radians, write the header as \"{0} (rad)\"",
                own_.angle_column));
    }
}

void DataWarnings::warn_of_repeats(const TextFile& file) {
    std::ranges::sort(own_.hashes);
    Tally repeats{.line = std::numeric_limits<std::size_t>::max()};
    const auto older = std::ssize(earlier_);
    for (const auto& [hash, line] : own_.hashes) {
        if ((std::ssize(earlier_) > older && earlier_.back() == hash) ||
            std::binary_search(earlier_.begin(), earlier_.begin() + older, hash)) {
            repeats = {repeats.count + 1, std::min(repeats.line, line)};
        } else {
            earlier_.push_back(hash);
        }
    }
    std::inplace_merge(earlier_.begin(), earlier_.begin() + older, earlier_.end());
    if (repeats.count > 0) {
        file.warn(repeats.line,
                  fmt::format("{} of {} rows, from this one on, repeat an earlier one exactly, and "
                              "count as further data; remove them unless they are",
                              repeats.count, own_.hashes.size()));
    }
}

void DataWarnings::finish(const TextFile& file) {
    warn_of_units(file);
    warn_of_repeats(file);
    own_ = {};
}

}  // namespace anisopol::detail
