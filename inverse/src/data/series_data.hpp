#pragma once

#include <span>
#include <string>
#include <vector>

#include "anisopol/inverse/data.hpp"
#include "numerics/algebra.hpp"

namespace anisopol::detail {

/// The data of one series.
struct SeriesData {
    Series series;
    std::vector<Azimuth> azimuths;
    VectorXd values;
    VectorXd sigmas;  ///< Zero where none is stated.
    std::vector<HarmonicDatum> harmonics;
    /// Where each came from in the `Data`.
    std::vector<std::size_t> measurement_places, harmonic_places;

    [[nodiscard]] Index events() const { return values.size(); }
};

/// The mean has one part, and a higher order a cosine and a sine.
[[nodiscard]] inline Index parts_of(const HarmonicDatum& datum) {
    return datum.order == 0 ? 1 : 2;
}

/// The Cholesky factor of the covariance of those parts.
[[nodiscard]] inline MatrixXd error_root(const HarmonicDatum& datum) {
    return square_root(datum.covariance.topLeftCorner(parts_of(datum), parts_of(datum)));
}

/// Sorted by series. Throws InputError for a datum that `validate` refuses, or if there are none.
[[nodiscard]] std::vector<SeriesData> by_series(const Data& data);

/// A column for each cosine and sine of the given orders, and a row for each azimuth.
[[nodiscard]] MatrixXd harmonic_design(std::span<const Azimuth> azimuths,
                                       std::span<const int> orders);

/// Order 0, then the orders up to 4 that a layered medium gives the observable.
[[nodiscard]] std::vector<int> signal_orders(Observable observable);

/// Which of `count` equal sectors holds an azimuth.
[[nodiscard]] int sector_of(Azimuth azimuth, int count);

/// The first few by name, and how many more there are.
[[nodiscard]] std::string list_of(std::span<const Series> series);

}  // namespace anisopol::detail
