#include "data/series_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <complex>
#include <map>
#include <set>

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

constexpr auto is_splitting_datum = [](const auto& datum) {
    return is_splitting(datum.series.observable);
};

/// The lower of the two middle ones, so that it is some datum's own. Zero if there is none.
double median_splitting_period(const Data& data) {
    std::vector<double> periods;
    const auto add = [&](const auto& datum) {
        if (is_splitting_datum(datum)) {
            periods.push_back(datum.series.period);
        }
    };
    std::ranges::for_each(data.measurements, add);
    std::ranges::for_each(data.harmonics, add);
    std::ranges::sort(periods);
    return periods.empty() ? 0 : periods[(periods.size() - 1) / 2];
}

}  // namespace

std::vector<SeriesData> by_series(const Data& data) {
    if (is_empty(data)) {
        throw InputError("there are no data");
    }
    validate_each(data.measurements, "measurement");
    validate_each(data.harmonics, "harmonic datum");
    std::map<Series, SeriesData> groups;
    const auto group_of = [&, period = median_splitting_period(data)](Series one) -> SeriesData& {
        one.period = is_splitting(one.observable) ? period : one.period;
        return groups[one];
    };
    for (std::size_t i = 0; i < data.measurements.size(); ++i) {
        group_of(data.measurements[i].series).measurement_places.push_back(i);
    }
    for (std::size_t i = 0; i < data.harmonics.size(); ++i) {
        SeriesData& group = group_of(data.harmonics[i].series);
        group.harmonic_places.push_back(i);
        group.harmonics.push_back(data.harmonics[i]);
    }
    std::vector<SeriesData> result;
    for (auto& [series, group] : groups) {
        group.series = series;
        group.values.resize(std::ssize(group.measurement_places));
        group.sigmas.resize(group.events());
        group.slownesses.resize(group.events());
        for (Index i = 0; i < group.events(); ++i) {
            const Measurement& measurement = data.measurements[group.measurement_places[i]];
            group.azimuths.push_back(measurement.azimuth);
            group.values[i] = measurement.value;
            group.sigmas[i] = measurement.sigma.value_or(0);
            group.slownesses[i] = measurement.slowness;
        }
        result.push_back(std::move(group));
    }
    return result;
}

std::optional<SeriesData> splitting_series(const Data& data) {
    return has_splitting(data) ? std::optional(std::move(by_series(data).back())) : std::nullopt;
}

bool has_splitting(const Data& data) {
    return std::ranges::any_of(data.measurements, is_splitting_datum) ||
           std::ranges::any_of(data.harmonics, is_splitting_datum);
}

Data without_splitting(Data data) {
    std::erase_if(data.measurements, is_splitting_datum);
    std::erase_if(data.harmonics, is_splitting_datum);
    return data;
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

MatrixXd harmonic_rows(const SeriesData& data) {
    MatrixXd rows = harmonic_design(data.azimuths, std::array{0, 1, 2, 3, 4});
    for (const HarmonicDatum& datum : data.harmonics) {
        rows = stacked(rows, MatrixXd::Identity(rows.cols(), rows.cols())
                                 .middleRows(cosine_row(datum.order), parts_of(datum)));
    }
    return rows;
}

VectorXd row_slownesses(const SeriesData& data) {
    VectorXd rows = data.slownesses;
    for (const HarmonicDatum& datum : data.harmonics) {
        rows = stacked(rows, VectorXd::Constant(parts_of(datum), datum.slowness));
    }
    return rows;
}

std::vector<int> signal_orders(Observable observable) {
    if (is_splitting(observable)) {
        return {0, 1, 2};
    }
    return is_odd(observable) ? std::vector{0, 1, 3} : std::vector{0, 2, 4};
}

int sector_of(Azimuth azimuth, int count) {
    return static_cast<int>(azimuth.angle().wrapped().value() * count / 360 + 1e-9) % count;
}

std::vector<int> resampled_sectors(std::span<const Azimuth> azimuths, Random& random) {
    std::set<int> held;
    for (const Azimuth& azimuth : azimuths) {
        held.insert(sector_of(azimuth, bootstrap_sectors));
    }
    const std::vector<int> sectors(held.begin(), held.end());
    std::vector<int> counts(bootstrap_sectors);
    for (std::size_t draw = 0; draw < sectors.size(); ++draw) {
        ++counts[sectors[random.below(sectors.size())]];
    }
    return counts;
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
