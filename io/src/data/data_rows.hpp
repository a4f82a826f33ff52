#pragma once

#include "anisopol/inverse/data.hpp"
#include "tables/table.hpp"

namespace anisopol::detail {

/// The columns of measurements and of harmonics.
[[nodiscard]] const std::vector<Column>& data_columns();

/// Turns the rows of one table into data. Errors name the column, but not the file or the line.
class DataRows {
public:
    using Row = Table::Row;

    /// A plan has no values. Angles may count anticlockwise from east.
    DataRows(const Table& table, bool has_values, bool is_from_east);

    [[nodiscard]] Series series_in(const Row& row) const;
    [[nodiscard]] Measurement measurement_in(const Row& row, const Series& series) const;
    [[nodiscard]] HarmonicDatum harmonic_in(const Row& row, const Series& series) const;

private:
    [[nodiscard]] double from_north(double angle) const {
        return is_from_east_ ? 90 - angle : angle;
    }
    [[nodiscard]] Azimuth azimuth_in(const Row& row) const;
    [[nodiscard]] HarmonicDatum cartesian_in(const Row& row, const Series& series, int order) const;
    [[nodiscard]] HarmonicDatum polar_in(const Row& row, const Series& series, int order) const;

    const Table& table_;
    bool has_values_, is_from_east_;
    std::string_view in_metres_;  ///< A column of values whose header says m/s.
};

}  // namespace anisopol::detail
