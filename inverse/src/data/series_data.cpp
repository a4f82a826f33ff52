#include "data/series_data.hpp"

#include <fmt/core.h>

#include <complex>
#include <map>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/errors.hpp"

namespace anisopol::detail {
namespace {

template <class Datum>
void validate_each(const std::vector<Datum>& data, std::string_view kind) {
    for (std::size_t i = 0; i < data.size(); ++i) {
        try {
            validate(data[i]);
        } catch (const InputError& error) {
            throw InputError(fmt::format("{} {}: {}", kind, i + 1, error.what()));
        }
    }
}

}  // namespace

std::vector<SeriesData> by_series(const Data& data) {
    if (data.measurements.empty() && data.harmonics.empty()) {
        throw InputError("there are no data");
    }
    validate_each(data.measurements, "measurement");
    validate_each(data.harmonics, "harmonic datum");
    std::map<Series, SeriesData> groups;
    for (std::size_t i = 0; i < data.measurements.size(); ++i) {
        groups[data.measurements[i].series].measurement_places.push_back(i);
    }
    for (std::size_t i = 0; i < data.harmonics.size(); ++i) {
        SeriesData& group = groups[data.harmonics[i].series];
        group.harmonic_places.push_back(i);
        group.harmonics.push_back(data.harmonics[i]);
    }
    std::vector<SeriesData> result;
    for (auto& [series, group] : groups) {
        group.series = series;
        group.values.resize(std::ssize(group.measurement_places));
        group.sigmas.resize(group.events());
        for (Index i = 0; i < group.events(); ++i) {
            const Measurement& measurement = data.measurements[group.measurement_places[i]];
            group.azimuths.push_back(measurement.azimuth);
            group.values[i] = measurement.value;
            group.sigmas[i] = measurement.sigma.value_or(0);
        }
        result.push_back(std::move(group));
    }
    return result;
}

MatrixXd harmonic_design(std::span<const Azimuth> azimuths, std::span<const int> orders) {
    Index columns = 0;
    for (const int order : orders) {
        columns += order == 0 ? 1 : 2;
    }
    MatrixXd design(std::ssize(azimuths), columns);
    for (Index row = 0; row < design.rows(); ++row) {
        // Turning step by step is far quicker than a sine for each order, and as exact.
        const std::complex<double> once = std::polar(1.0, azimuths[row].angle().radians());
        std::complex<double> turn = 1;
        int reached = 0;
        Index column = 0;
        for (const int order : orders) {
            turn = order < reached ? 1 : turn;
            for (reached = order < reached ? 0 : reached; reached < order; ++reached) {
                turn *= once;
            }
            design(row, column++) = turn.real();
            if (order > 0) {
                design(row, column++) = turn.imag();
            }
        }
    }
    return design;
}

std::vector<int> signal_orders(Observable observable) {
    return is_odd(observable) ? std::vector{0, 1, 3} : std::vector{0, 2, 4};
}

int sector_of(Azimuth azimuth, int count) {
    return static_cast<int>(azimuth.angle().wrapped().value() * count / 360 + 1e-9) % count;
}

std::string list_of(std::span<const Series> series) {
    constexpr std::size_t named = 3;
    std::string text;
    for (std::size_t i = 0; i < std::min(named, series.size()); ++i) {
        text += (i > 0 ? ", " : "") + describe(series[i]);
    }
    return series.size() > named ? fmt::format("{} and {} more", text, series.size() - named)
                                 : text;
}

}  // namespace anisopol::detail
