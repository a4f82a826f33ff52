#include "data/data_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "anisopol/inverse/detail/limits.hpp"
#include "data/data_rows.hpp"
#include "data/data_warnings.hpp"
#include "data/splitlab.hpp"
#include "data/splitting_table.hpp"
#include "data/surf96.hpp"
#include "data/wide_table.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"
#include "text/unicode/accents.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// As many as the longest table with one datum in each row can hold.
constexpr std::size_t most_wide_data = most_lines;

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

/// `GIMEL` may be `CH.GIMEL`, but `XX.GIMEL` is not.
bool may_be_one_station(const std::string& first, const std::string& second) {
    return first == second || first.ends_with('.' + second) || second.ends_with('.' + first);
}

TableForm form_of(const ReadOptions& options, bool is_splitting) {
    return {is_splitting ? splitting_columns() : data_columns(), options.columns, "`columns`",
            "observable,period,backazimuth,value"};
}

TableForm form_of(const ReadOptions& options, std::vector<Column> wide) {
    TableForm form = form_of(options, false);
    wide.insert(wide.begin(), data_columns().begin(), data_columns().end());
    form.own_columns = std::make_shared<const std::vector<Column>>(std::move(wide));
    form.columns = *form.own_columns;
    return form;
}

/// Of a table with one datum in each row, or of one view of a wide table.
void check_long_header(const Table& table, bool is_plan) {
    table.require({"observable"});
    table.require({"period", "frequency"});
    if (holds_harmonics(table)) {
        table.require({"order"});
    } else if (!table.has("azimuth") || !table.has("backazimuth")) {
        try {
            table.require({"azimuth", "backazimuth"});
        } catch (const InputError& error) {
            throw InputError(fmt::format(
                "{}. Measurements need one; harmonics and means need order, with cos and sin or "
                "with amplitude and direction",
                error.what()));
        }
    }
    if (!is_plan) {
        table.require({value_column(table)});
    }
}

/// The lines of the values that were passed over.
struct Omissions {
    std::vector<std::size_t> empty, filled;
};

/// `column` holds the values. It is empty for a wide table, where cells are skipped and not rows.
void tell_of(const Omissions& omitted, const TextFile& file, std::string_view column) {
    const auto these = [&](std::size_t count) {
        return !column.empty() ? these_rows(count)
               : count == 1    ? "a cell of this row"
                               : fmt::format("{} cells, from this row on,", count);
    };
    const std::string_view value = column.empty() ? "value" : column;
    if (!omitted.empty.empty()) {
        file.note(omitted.empty.front(),
                  fmt::format("skipped {} without a {}", these(omitted.empty.size()), value));
    }
    if (!omitted.filled.empty()) {
        file.warn(omitted.filled.front(),
                  fmt::format("skipped {} whose {} is a mark for none, like -999",
                              these(omitted.filled.size()), value));
    }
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
        if (is_splitlab(file)) {
            PublishedSplits splits{read_splitlab(file)};
            std::erase_if(splits.rows, [&](const PublishedSplit& row) {
                return !file.at(row.line, [&] { return is_wanted(row.station, true); });
            });
            keep_splits(file, splits);
            return;
        }
        if (!is_surf96(file)) {
            read_table(file, Table(file, data_form(options_, file)));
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
        read_table(file, Table(file, data_form(options_, excerpt.layout), excerpt.layout,
                               [&](std::size_t line) { return excerpt.rows.lines.at(line); }));
    }

    DataFiles finish() && {
        if (options_.station && !stations_.empty() && !has_station_ && series_.empty()) {
            throw InputError(fmt::format("the data have no station {}; they have {}",
                                         in_quotes(*options_.station), first_few(stations_)));
        }
        if (result_.data.measurements.empty() && result_.data.harmonics.empty()) {
            throw InputError(left_out_ > 0 ? "the data hold none of the chosen observables"
                                           : "the data hold no values");
        }
        for (const std::string& warning : unused_) {
            if (const auto& tell = options_.on_warning ? options_.on_warning : options_.on_note) {
                tell(warning);
            }
        }
        if (options_.on_note) {
            note_choice();
        }
        return std::move(result_);
    }

private:
    void note_choice() const {
        if (has_splits_ && !has_nulls_) {
            options_.on_note(
                "the published events hold no nulls; if those were left out, the delay is too "
                "long");
        }
        if (left_out_ > 0) {
            options_.on_note(fmt::format("left out {} rows of other observables", left_out_));
        }
        std::set<std::string> absent;
        for (const Observable observable : choice_.observables) {
            if (std::ranges::count(series_, observable, &Series::observable) == 0) {
                absent.emplace(name(observable));
            }
        }
        if (!absent.empty() && !names_all(choice_.observables)) {
            options_.on_note("the data hold no " + first_few(absent));
        }
    }

    /// Published tables often leave out the network's code, so theirs need not match.
    bool is_wanted(std::string_view name, bool is_published) {
        const std::string station = composed(name);
        if (station.empty()) {
            is_any_wanted_ = true;
            return true;
        }
        const bool is_new = stations_.insert(station).second;
        const auto is_other = [&](const std::string& known) {
            return !may_be_one_station(known, station);
        };
        if (!options_.station && is_new && std::ranges::any_of(stations_, is_other)) {
            throw InputError(
                fmt::format("the data hold several stations ({}); choose one with `station`",
                            first_few(stations_)));
        }
        // The name may have been copied from a table, with the apostrophe that guards it there.
        const std::string wanted = options_.station ? composed(*options_.station) : station;
        const bool is_it = station == wanted || station == unguarded(wanted) ||
                           (is_published && may_be_one_station(station, wanted));
        has_station_ |= is_it;
        is_any_wanted_ |= is_it;
        return is_it;
    }

    void finish_file(const TextFile& file) {
        if (!is_any_wanted_ && options_.station) {
            unused_.push_back(fmt::format("{}: has no row of the station {}, so it is not used",
                                          file.name(), in_quotes(*options_.station)));
        }
        is_any_wanted_ = false;
        warnings_.finish(file);
    }

    void keep_splits(const TextFile& file, const PublishedSplits& splits) {
        set_has_values(file, true);
        SplittingData data = splitting_data(splits, file, options_);
        const auto keep_at = [&](auto& kept, auto& entry) {
            if (is_chosen(entry.first.series)) {
                file.at(entry.second, [&] { keep(kept, std::move(entry.first), entry.second); });
            }
        };
        for (auto& event : data.events) {
            keep_at(result_.data.measurements, event);
        }
        if (data.average) {
            keep_at(result_.data.harmonics, *data.average);
        }
        for (const PublishedSplit& row : splits.rows) {
            has_splits_ |= row.azimuth && row.split;
            has_nulls_ |= row.is_null;
        }
        finish_file(file);
    }

    void read_splitting(const TextFile& file, const Table& table) {
        PublishedSplits splits{{}, sign_of_headings(table)};
        std::vector<std::size_t> skipped;
        table.for_each_row([&](const Table::Row& row) {
            if (!is_wanted(row.text("station"), true)) {
                return;
            }
            if (std::optional<PublishedSplit> split = split_in(table, row, options_)) {
                splits.rows.push_back(std::move(*split));
            } else {
                skipped.push_back(row.line());
            }
        });
        if (!skipped.empty()) {
            file.note(skipped.front(),
                      fmt::format("skipped {} without a value", these_rows(skipped.size())));
        }
        keep_splits(file, splits);
    }

    bool is_chosen(const Series& series) {
        if (!choice_.observables.empty() &&
            std::ranges::count(choice_.observables, series.observable) == 0) {
            ++left_out_;
            return false;
        }
        series_.insert(is_splitting(series.observable) ? Series{series.observable} : series);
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

    void read_datum(const Table& view, const DataRows& rows, const Table::Row& row,
                    Omissions& omitted) {
        const std::string_view values = value_column(view);
        const Series series = rows.series_in(row);
        const std::optional<double> value = row.optional(values);
        if (result_.has_values && !value) {
            omitted.empty.push_back(row.line());
        } else if (value && (view.factor(values) == 1 || *value < 0) &&
                   is_fill_value(*value / view.factor(values))) {
            omitted.filled.push_back(row.line());
        } else if (is_chosen(series)) {
            keep_row(view, rows, row, series);
        }
    }

    void read_table(const TextFile& file, const Table& table) {
        const std::vector<Table> views = long_views(table);
        const bool is_plan =
            options_.allow_plan && std::ranges::none_of(views, [](const Table& view) {
                return view.has(value_column(view));
            });
        check_data_header(table, is_plan);
        if (options_.station && !table.has("station")) {
            file.note(table.header_line(),
                      "there is no station column, so every row is taken for " +
                          in_quotes(*options_.station));
        }
        if (is_published_splitting(table)) {
            read_splitting(file, table);
            return;
        }
        set_has_values(file, !is_plan);
        const bool has_views = is_wide(table);
        if (has_views && has_bare_means(table)) {
            file.note(table.header_line(),
                      "there is no azimuth or backazimuth column, so each observable's column is "
                      "its mean over azimuth");
        }
        std::vector<DataRows> readers;
        readers.reserve(views.size());
        for (const Table& view : views) {
            readers.emplace_back(view, !is_plan, options_);
        }
        Omissions omitted;
        table.for_each_row([&](const Table::Row& row) {
            if (!is_wanted(row.text("station"), false)) {
                return;
            }
            if (!has_views) {
                read_datum(table, readers.front(), row, omitted);
            }
            for (std::size_t i = 0; has_views && i < views.size(); ++i) {
                read_datum(views[i], readers[i], row.in(views[i]), omitted);
            }
            if (result_.data.measurements.size() + result_.data.harmonics.size() > most_wide_data &&
                has_views) {
                throw InputError("the wide tables hold more than the limit of 2 million values");
            }
        });
        tell_of(omitted, file, has_views ? "" : value_column(table));
        finish_file(file);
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
    std::vector<std::string> unused_;  ///< A warning for each file of other stations.
    bool has_station_ = false, is_any_wanted_ = false;
    bool has_splits_ = false, has_nulls_ = false;  ///< Among the events of published tables.
    bool has_read_ = false;
};

}  // namespace

TableForm detail::data_form(const ReadOptions& options, const TextFile& file) {
    std::vector<Column> wide = wide_columns(wide_header_in(file));
    if (wide.empty()) {
        wide = wide_columns(options.columns);
    }
    if (!wide.empty()) {
        return form_of(options, std::move(wide));
    }
    return form_of(options, is_splitting_header(options.columns) || has_splitting_header(file));
}

TableForm detail::data_form(const ReadOptions& options, const Table::Layout& layout) {
    std::vector<Column> wide = wide_columns(layout.header);
    return wide.empty() ? form_of(options, is_splitting_header(layout.header))
                        : form_of(options, std::move(wide));
}

bool detail::is_published_splitting(const Table& table) {
    return !is_wide(table) && is_splitting_header(table.layout().header);
}

bool detail::names_all(std::span<const Observable> observables) {
    return std::ranges::all_of(
        all_observables, [&](Observable one) { return std::ranges::count(observables, one) > 0; });
}

std::string detail::listed_twice(const std::filesystem::path& file) {
    return file.string() + ": is listed twice, which would count its data twice";
}

void detail::check_data_header(const Table& table, bool is_plan) {
    if (is_published_splitting(table)) {
        check_splitting_header(table);
        return;
    }
    for (const Table& view : long_views(table)) {
        check_long_header(view, is_plan);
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
