#include "data/data_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "anisopol/inverse/detail/limits.hpp"
#include "data/data_rows.hpp"
#include "data/data_warnings.hpp"
#include "data/surf96.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

using namespace detail;

bool holds_harmonics(const Table& table) {
    return table.has("order") || table.has("cos") || table.has("direction");
}

std::string_view value_column(const Table& table) {
    return !holds_harmonics(table) ? "value" : table.has("cos") ? "cos" : "amplitude";
}

/// What programs write where they have no number.
bool is_fill_value(double value) {
    constexpr std::array marks{999.0, 999.25, 999.9, 999.99, 9999.0, 9999.9, 12345.0, 99999.0};
    return std::ranges::any_of(
        marks, [&](double mark) { return std::abs(std::abs(value) - mark) < 1e-6; });
}

class DataReader {
public:
    DataReader(const ReadOptions& options, const DataChoice& choice)
        : options_(options), choice_(choice) {}

    void read(const std::filesystem::path& path) {
        for (const std::filesystem::path& earlier : paths_) {
            if (std::error_code ignored; std::filesystem::equivalent(earlier, path, ignored)) {
                throw InputError(listed_twice(path));
            }
        }
        const TextFile file(paths_.emplace_back(path), options_.on_note, table_limits,
                            options_.on_warning);
        if (!is_surf96(file)) {
            read_table(file, Table(file, data_form(options_)));
            return;
        }
        set_has_values(file, true);
        read_surf96(file, [&](const HarmonicDatum& datum, std::size_t line) {
            if (is_chosen(datum.series)) {
                keep(result_.data.harmonics, datum, line);
            }
        });
        warnings_.finish(file);
    }

    void read(const Excerpt& excerpt) {
        const TextFile file(excerpt.file, excerpt.rows.text, options_.on_note, options_.on_warning);
        read_table(file, Table(file, data_form(options_), excerpt.layout,
                               [&](std::size_t line) { return excerpt.rows.lines.at(line); }));
    }

    DataFiles finish() && {
        if (options_.station && !stations_.empty() && !stations_.contains(*options_.station) &&
            series_.empty()) {
            throw InputError(fmt::format("the data have no station {}; they have {}",
                                         in_quotes(*options_.station), first_few(stations_)));
        }
        if (result_.data.measurements.empty() && result_.data.harmonics.empty()) {
            throw InputError(left_out_ > 0 ? "the data hold none of the chosen observables"
                                           : "the data hold no values");
        }
        if (options_.on_note) {
            note_choice();
        }
        return std::move(result_);
    }

private:
    void note_choice() const {
        if (left_out_ > 0) {
            options_.on_note(fmt::format("left out {} rows of other observables", left_out_));
        }
        std::set<std::string> absent;
        for (const Observable observable : choice_.observables) {
            if (std::ranges::count(series_, observable, &Series::observable) == 0) {
                absent.emplace(name(observable));
            }
        }
        if (!absent.empty() && choice_.observables.size() < all_observables.size()) {
            options_.on_note("the data hold no " + first_few(absent));
        }
    }

    bool is_wanted(const Table::Row& row) {
        const std::string station(row.text("station"));
        if (station.empty()) {
            return true;
        }
        stations_.insert(station);
        if (!options_.station && stations_.size() > 1) {
            throw InputError(
                fmt::format("the data hold several stations ({}); choose one with `station`",
                            first_few(stations_)));
        }
        return station == options_.station.value_or(station);
    }

    bool is_chosen(const Series& series) {
        if (!choice_.observables.empty() &&
            std::ranges::count(choice_.observables, series.observable) == 0) {
            ++left_out_;
            return false;
        }
        series_.insert(series);
        if (choice_.is_for_inversion) {
            check_series_count(series_.size());
        }
        return true;
    }

    template <class Datum>
    void keep(std::vector<Datum>& data, Datum datum, std::size_t line) {
        validate(datum);
        if (result_.has_values) {
            warnings_.add(datum, line);
        }
        data.push_back(std::move(datum));
    }

    void keep_row(const Table& table, const DataRows& rows, const Table::Row& row,
                  const Series& series) {
        std::string_view angle = table.has("backazimuth") ? "backazimuth" : "azimuth";
        if (holds_harmonics(table)) {
            keep(result_.data.harmonics, rows.harmonic_in(row, series), row.line());
            angle = "direction";
            if (result_.data.harmonics.back().order == 0) {
                return;
            }
        } else {
            keep(result_.data.measurements, rows.measurement_in(row, series), row.line());
        }
        if (const std::optional<double> value = row.optional(angle);
            value && table.factor(angle) == 1) {
            warnings_.add_angle(angle, *value, row.line());
        }
    }

    void read_table(const TextFile& file, const Table& table) {
        const std::string_view values = value_column(table);
        const bool is_plan = options_.allow_plan && !table.has(values);
        check_data_header(table, is_plan);
        set_has_values(file, !is_plan);
        if (options_.station && !table.has("station")) {
            file.note(table.header_line(),
                      "there is no station column, so every row is taken for " +
                          in_quotes(*options_.station));
        }
        std::vector<std::size_t> skipped, filled;
        const DataRows rows(table, !is_plan, options_.angles_from_east);
        table.for_each_row([&](const Table::Row& row) {
            if (!is_wanted(row)) {
                return;
            }
            const Series series = rows.series_in(row);
            const std::optional<double> value = row.optional(values);
            if (!is_plan && !value) {
                skipped.push_back(row.line());
            } else if (value && (table.factor(values) == 1 || *value < 0) &&
                       is_fill_value(*value / table.factor(values))) {
                filled.push_back(row.line());
            } else if (is_chosen(series)) {
                keep_row(table, rows, row, series);
            }
        });
        if (!skipped.empty()) {
            file.note(skipped.front(),
                      fmt::format("skipped {} without a {}", these_rows(skipped.size()), values));
        }
        if (!filled.empty()) {
            file.warn(filled.front(),
                      fmt::format("skipped {} whose {} is a mark for none, like -999",
                                  these_rows(filled.size()), values));
        }
        warnings_.finish(file);
    }

    void set_has_values(const TextFile& file, bool has_values) {
        if (has_read_ && has_values != result_.has_values) {
            file.fail("planned data, which have no values, cannot be mixed with measured ones");
        }
        result_.has_values = has_values;
        has_read_ = true;
    }

    const ReadOptions& options_;
    const DataChoice& choice_;
    DataFiles result_;
    DataWarnings warnings_;
    std::vector<std::filesystem::path> paths_;
    std::set<std::string> stations_;
    std::set<Series> series_;
    std::size_t left_out_ = 0;
    bool has_read_ = false;
};

}  // namespace

TableForm detail::data_form(const ReadOptions& options) {
    return {data_columns(), options.columns, "`columns`", "observable,period,backazimuth,value"};
}

std::string detail::listed_twice(const std::filesystem::path& file) {
    return file.string() + ": is listed twice, which would count its data twice";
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

DataFiles detail::read_data_parts(std::span<const DataPart> parts, const ReadOptions& options,
                                  const DataChoice& choice) {
    DataReader reader(options, choice);
    for (const DataPart& part : parts) {
        std::visit([&](const auto& one) { reader.read(one); }, part);
    }
    return std::move(reader).finish();
}

DataFiles read_data(std::span<const std::filesystem::path> files, const ReadOptions& options) {
    return read_data_parts(std::vector<DataPart>(files.begin(), files.end()), options, {});
}

}  // namespace anisopol
