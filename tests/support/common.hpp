#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/forward/predict.hpp"
#include "anisopol/inverse/simulate.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/read.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/models.hpp"

namespace anisopol::test {

inline std::vector<Series> series_of(const std::string& observables, const std::string& periods,
                                     const std::string& modes = "0") {
    return all_series(parse_observables(observables), parse_modes(modes), parse_periods(periods));
}

inline Prediction predict_one(const Model& model, const Series& series, double azimuth = 0,
                              const PredictOptions& options = {}) {
    return predict(model, {&series, 1}, std::array{Azimuth(Degrees(azimuth))}, options)[0][0];
}

/// The value of an optional that must have one.
inline double value_of(const std::optional<double>& value) {
    REQUIRE(value.has_value());
    return value.value_or(0);
}

inline Data data_in(const fs::path& file, const ReadOptions& options = {}) {
    return read_data({&file, 1}, options).data;
}

/// The largest of many errors. It passes no comparison if it was given none, or one that is not a
/// number.
class Worst {
public:
    void add(double error) {
        worst_ = !worst_ || error > *worst_ || std::isnan(error) ? error : *worst_;
    }
    [[nodiscard]] double value() const { return worst_.value_or(NAN); }

private:
    std::optional<double> worst_;
};

}  // namespace anisopol::test
