#include "data_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "anisopol/forward/harmonics.hpp"
#include "anisopol/io/parse.hpp"
#include "words.hpp"

namespace anisopol {
namespace {

using namespace detail;
using Row = Table::Row;

const std::vector<Column>& data_columns() {
    static const std::vector<Column> columns{
        {"observable", Dimension::text, "quantity"},
        {"mode", Dimension::ratio, "overtone"},
        {"period", Dimension::time, "t per"},
        {"frequency", Dimension::frequency, "freq f"},
        {"azimuth", Dimension::angle, "az azi azim"},
        {"backazimuth", Dimension::angle, "baz backaz bazi"},
        {"value", Dimension::value, "val"},
        {"sigma", Dimension::value, "err error std stdev stddev sd uncertainty σ"},
        {"event", Dimension::text, "eventid evid"},
        {"station", Dimension::text, "sta stn"},
        {"longitude", Dimension::angle, "lon long lng stlo"},
        {"latitude", Dimension::angle, "lat stla"},
        {"status", Dimension::text},
        {"p_value", Dimension::text},
        {"order", Dimension::ratio},
        {"cos", Dimension::value, "cosine"},
        {"sin", Dimension::value, "sine"},
        {"sigma_cos", Dimension::value, "errcos coserr"},
        {"sigma_sin", Dimension::value, "errsin sinerr"},
        {"correlation", Dimension::ratio},
        {"amplitude", Dimension::value, "amp"},
        {"direction", Dimension::angle, "fastdirection"},
        {"sigma_amplitude", Dimension::value, "erramplitude amplitudeerr erramp amperr"},
        {"sigma_direction", Dimension::angle, "errdirection directionerr"},
        {"unit", Dimension::text, "units"}};
    return columns;
}

Series series_in(const Row& row, const Table& table) {
    if (row.text("observable").empty()) {
        row.refuse("observable", "it must name one, such as love_vertical");
    }
    const Series series{parse_observable(row.text("observable")),
                        row.has("mode") ? row.whole("mode", 10'000) : 0,
                        table.has("period") ? row.positive("period", "seconds")
                                            : 1 / row.positive("frequency", "hertz")};
    for (const Column& column : data_columns()) {
        if (ratio_of(series.observable) && column.dimension == Dimension::value &&
            table.factor(column.name) != 1) {
            throw InputError(fmt::format("{} is a ratio, but the header gives {} in m/s",
                                         name(series.observable), column.name));
        }
    }
    return series;
}

void check_speed(const Row& row, std::string_view column, const Series& series, double value) {
    if (!ratio_of(series.observable) && std::abs(value) > 30) {
        row.refuse(column, fmt::format("a velocity is in km/s unless the header says \"{} (m/s)\"",
                                       column));
    }
}

bool holds_harmonics(const Table& table) {
    return table.has("order") || table.has("cos") || table.has("direction");
}

std::string_view value_column(const Table& table) {
    return !holds_harmonics(table) ? "value" : table.has("cos") ? "cos" : "amplitude";
}

class DataReader {
public:
    explicit DataReader(const ReadOptions& options) : options_(options) {}

    void read(const std::filesystem::path& path) {
        const TextFile file(path, options_.on_note);
        if (is_surf96(file)) {
            read_surf96(file);
        } else {
            read_table(file, Table(file, data_form(options_)));
        }
    }

    void read(const Excerpt& excerpt) {
        const TextFile file(excerpt.file, excerpt.rows.text, options_.on_note);
        read_table(file, Table(file, data_form(options_), excerpt.layout,
                               [&](std::size_t line) { return excerpt.rows.lines.at(line); }));
    }

    DataFiles finish() && {
        if (result_.data.measurements.empty() && result_.data.harmonics.empty()) {
            throw InputError(options_.station && !stations_.contains(*options_.station)
                                 ? fmt::format("the data have no station {}; they have {}",
                                               in_quotes(*options_.station),
                                               fmt::join(stations_, ", "))
                                 : "the data hold no values");
        }
        return std::move(result_);
    }

private:
    [[nodiscard]] double from_north(double angle) const {
        return options_.angles_from_east ? 90 - angle : angle;
    }

    bool is_wanted(const Row& row) {
        const std::string station(row.text("station"));
        if (station.empty()) {
            return true;
        }
        stations_.insert(station);
        if (!options_.station && stations_.size() > 1) {
            throw InputError(
                fmt::format("the data hold several stations ({}); choose one with --station",
                            fmt::join(stations_, ", ")));
        }
        return station == options_.station.value_or(station);
    }

    void read_table(const TextFile& file, const Table& table) {
        const bool is_harmonic = holds_harmonics(table);
        const std::string_view values = value_column(table);
        const bool is_plan = options_.allow_plan && !table.has(values);
        check_data_header(table, is_plan);
        set_has_values(file, !is_plan);
        std::vector<std::size_t> skipped;
        table.for_each_row([&](const Row& row) {
            if (!is_wanted(row)) {
                return;
            }
            const Series series = series_in(row, table);
            if (!is_plan && !row.optional(values)) {
                skipped.push_back(row.line());
            } else if (is_harmonic) {
                validate(result_.data.harmonics.emplace_back(harmonic_in(row, table, series)));
            } else {
                validate(result_.data.measurements.emplace_back(measurement_in(row, series)));
            }
        });
        if (!skipped.empty()) {
            file.note(skipped.front(),
                      fmt::format("skipped {} without a {}",
                                  skipped.size() == 1
                                      ? "this row"
                                      : fmt::format("{} rows, from this one on,", skipped.size()),
                                  values));
        }
    }

    void set_has_values(const TextFile& file, bool has_values) {
        if (has_read_ && has_values != result_.has_values) {
            file.fail("planned data, which have no values, cannot be mixed with measured ones");
        }
        result_.has_values = has_values;
        has_read_ = true;
    }

    [[nodiscard]] Azimuth azimuth_in(const Row& row) const {
        const auto angle = [&](std::string_view column) {
            if (std::abs(row.number(column)) > 720) {
                row.refuse(column, "it must be an angle in degrees, from -720 to 720");
            }
            return Degrees(from_north(row.number(column)));
        };
        if (row.text("backazimuth").empty() && !row.text("azimuth").empty()) {
            return Azimuth(angle("azimuth"));
        }
        if (row.text("backazimuth").empty()) {
            throw InputError("the azimuth or backazimuth is missing");
        }
        const Azimuth azimuth = Azimuth::from_backazimuth(angle("backazimuth"));
        if (row.has("azimuth") &&
            std::abs(std::remainder(angle("azimuth").value() - azimuth.angle().value(), 360)) >
                0.1) {
            row.refuse("azimuth",
                       "it must be the backazimuth ± 180°, the direction of travel at the station; "
                       "if it is measured at the source, remove or rename the column");
        }
        return azimuth;
    }

    [[nodiscard]] Measurement measurement_in(const Row& row, const Series& series) const {
        Measurement measurement{series, azimuth_in(row), row.optional("value").value_or(0),
                                std::nullopt, std::string(row.text("event"))};
        check_speed(row, "value", series, measurement.value);
        if (row.optional("sigma")) {
            measurement.sigma = row.positive("sigma");
        }
        return measurement;
    }

    [[nodiscard]] HarmonicDatum cartesian_in(const Row& row, const Series& series,
                                             int order) const {
        HarmonicDatum datum{series, order, {row.optional("cos").value_or(0), 0}};
        const double first = row.positive("sigma_cos");
        const double second = order > 0 ? row.positive("sigma_sin") : first;
        const double correlation = order > 0 ? row.optional("correlation").value_or(0) : 0;
        if (std::abs(correlation) >= 1) {
            row.refuse("correlation", "it must lie between -1 and 1");
        }
        datum.value[1] = order > 0 && result_.has_values ? row.number("sin") : 0;
        datum.covariance << first * first, correlation * first * second,
            correlation * first * second, second * second;
        if (options_.angles_from_east) {
            const Degrees quarter(90.0 * order);
            Eigen::Matrix2d mirror;
            mirror << quarter.cos(), quarter.sin(), quarter.sin(), -quarter.cos();
            datum.value = mirror * datum.value;
            datum.covariance = mirror * datum.covariance * mirror;
        }
        return datum;
    }

    [[nodiscard]] HarmonicDatum polar_in(const Row& row, const Series& series, int order) const {
        AmplitudeAndDirection polar{row.optional("amplitude").value_or(0),
                                    row.positive("sigma_amplitude"),
                                    {},
                                    Degrees::from_radians(1)};
        if (order > 0 && result_.has_values) {
            polar.direction = Degrees(from_north(row.number("direction")));
            polar.sigma_direction = Degrees(row.positive("sigma_direction", "degrees"));
        } else if (order > 0) {
            polar.sigma_direction = Degrees::from_radians(1.0 / order);
        }
        return harmonic_datum(series, order, polar);
    }

    [[nodiscard]] HarmonicDatum harmonic_in(const Row& row, const Table& table,
                                            const Series& series) const {
        const int order = row.whole("order", highest_order);
        const bool is_cartesian =
            table.has("cos") || (!result_.has_values && table.has("sigma_cos"));
        HarmonicDatum datum =
            is_cartesian ? cartesian_in(row, series, order) : polar_in(row, series, order);
        constexpr std::array<std::string_view, 4> units{"absolute", "fraction", "percent",
                                                        "percent_peak_to_peak"};
        constexpr std::array scales{1.0, 1.0, 0.01, 0.005};
        const std::string_view unit = row.text("unit") == "%" ? "percent" : row.text("unit");
        const std::size_t choice = unit.empty() ? 0 : parse_choice(unit, units, "unit");
        datum.is_relative = choice > 0;
        datum.value *= scales.at(choice);
        datum.covariance *= scales.at(choice) * scales.at(choice);
        check_speed(row, is_cartesian ? "cos" : "amplitude", series, datum.value[0]);
        return datum;
    }

    /// Rows of `SURF96 wave type flag mode period value error` give means.
    void read_surf96(const TextFile& file) {
        set_has_values(file, true);
        bool has_noted = false;
        for (std::size_t line = 0; line < file.lines().size(); ++line) {
            const std::vector<std::string_view> words = split(file.lines()[line]);
            if (words.empty() || words[0].starts_with('#')) {
                continue;
            }
            if (words.size() < 8 || words[0] != "SURF96" || (words[1] != "R" && words[1] != "L")) {
                file.fail(line, "expected SURF96 R|L C|U flag mode period value error");
            }
            if (words[2] != "C" && words[2] != "U") {
                if (!std::exchange(has_noted, true)) {
                    file.note(line, "skipped the rows that are not phase or group velocities");
                }
                continue;
            }
            file.at(line, [&] {
                const Series series{parse_observable(fmt::format(
                                        "{}_{}_velocity", words[1] == "R" ? "rayleigh" : "love",
                                        words[2] == "C" ? "phase" : "group")),
                                    static_cast<int>(parse_integer(words[4], "mode", 0, 10'000)),
                                    parse_number(words[5], "period")};
                validate(result_.data.harmonics.emplace_back(harmonic_datum(
                    series, 0,
                    {parse_number(words[6], "value"), parse_number(words[7], "error"), {}, {}})));
            });
        }
    }

    const ReadOptions& options_;
    DataFiles result_;
    std::set<std::string> stations_;
    bool has_read_ = false;
};

}  // namespace

TableForm detail::data_form(const ReadOptions& options) {
    return {data_columns(), options.columns, "--columns"};
}

bool detail::is_surf96(const TextFile& file) {
    return std::any_of(file.lines().begin(), file.lines().end(),
                       [](std::string_view line) { return trimmed(line).starts_with("SURF96 "); });
}

void detail::check_data_header(const Table& table, bool is_plan) {
    table.require({"observable"});
    table.require({"period", "frequency"});
    if (holds_harmonics(table)) {
        table.require({"order"});
    } else if (!table.has("azimuth") || !table.has("backazimuth")) {
        table.require({"azimuth", "backazimuth"});
    }
    if (!is_plan) {
        table.require({value_column(table)});
    }
}

DataFiles detail::read_data_parts(std::span<const DataPart> parts, const ReadOptions& options) {
    DataReader reader(options);
    for (const DataPart& part : parts) {
        std::visit([&](const auto& one) { reader.read(one); }, part);
    }
    return std::move(reader).finish();
}

DataFiles read_data(std::span<const std::filesystem::path> files, const ReadOptions& options) {
    DataReader reader(options);
    for (auto file = files.begin(); file != files.end(); ++file) {
        std::error_code ignored;
        if (std::any_of(files.begin(), file, [&](const std::filesystem::path& earlier) {
                return std::filesystem::equivalent(earlier, *file, ignored);
            })) {
            throw InputError(fmt::format("{}: is listed twice, which would count its data twice",
                                         file->string()));
        }
        reader.read(*file);
    }
    return std::move(reader).finish();
}

}  // namespace anisopol
