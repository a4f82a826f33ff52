#include "anisopol/io/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/cancellation.hpp"
#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/forward/error.hpp"
#include "results/measure_tables.hpp"
#include "survey/station_key.hpp"
#include "survey/station_store.hpp"
#include "survey/table_writer.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

using namespace detail;

std::string without_header(const std::string& table) {
    return table.substr(table.find('\n') + 1);
}

std::size_t values_in(const StationMeasurements& result) {
    return result.measurements.size();
}

std::size_t values_in(const StationSplitting& result) {
    return result.waves.size();
}

/// The commonest reason among a station's rejections, with an example.
std::string why_nothing(std::span<const Rejection> rejections) {
    // Most of a catalogue is rightly lost for these reasons, at any station.
    const std::set<std::string_view> usual{"no_record", "distance", "depth", "not_listed"};
    std::map<std::string_view, int> counts;
    for (const Rejection& one : rejections) {
        ++counts[one.reason];
    }
    const auto telling = std::ranges::max_element(rejections, {}, [&](const Rejection& one) {
        return std::pair(!usual.contains(one.reason), counts[one.reason]);
    });
    return telling == rejections.end()
               ? "nothing could be measured"
               : fmt::format("nothing could be measured; {}: {}: {}", telling->event,
                             telling->reason, telling->detail);
}

/// Throws only if memory runs out or the work is cancelled, which would befall the others too.
template <class Settings>
StationRows rows_of_station(const SurveyFiles& files, const std::string& name,
                            const Settings& settings, const ProgressCallback& progress) {
    StationRows rows{{name}};
    std::vector<Rejection> rejections;
    try {
        auto result = measure_one(files, name, Scope::station, settings, progress);
        rows.table = without_header(format_measurements(result));
        rows.outcome = {.station = name,
                        .events = result.events,
                        .measurements = static_cast<int>(values_in(result)),
                        .failure = values_in(result) > 0 ? "" : why_nothing(result.rejections),
                        .notes = std::move(result.notes),
                        .warnings = std::move(result.warnings)};
        rejections = std::move(result.rejections);
    } catch (const InputError& error) {
        rows.outcome.failure = error.what();
    } catch (const Cancelled&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        rows.outcome.failure = fmt::format("internal fault: {}", error.what());
    }
    if (!rows.outcome.failure.empty()) {
        rejections.push_back({"", "failed", rows.outcome.failure});
    }
    rows.unreadable =
        static_cast<int>(std::ranges::count(rejections, "unreadable", &Rejection::reason));
    rows.rejections = without_header(format_station_rejections(name, rejections));
    return rows;
}

/// One run over all the stations.
class SurveyJob {
public:
    using Measure = std::function<StationRows(const std::string&, const ProgressCallback&)>;

    SurveyJob(const SurveyFiles& files, const SurveyOptions& options, std::string header)
        : files_(files),
          options_(options),
          stations_(files.index.stations()),
          table_(options.table, std::move(header)),
          rejections_(options.rejections, format_station_rejections("", {})) {
        for (const TableDestination* destination : {&options.table, &options.rejections}) {
            if (!destination->file.empty()) {
                check_file(destination->file, options.overwrite);
            }
        }
        // Nothing tells whether samples in memory are those of an earlier run.
        if (is_stored(options.table) && !files.index.has_held()) {
            store_ = std::make_unique<StationStore>(options.table.file);
        }
    }

    SurveySummary run(const std::string& settings, const Measure& measure) {
        const std::string shared = shared_key(files_, settings);
        for (std::size_t i = 0; i < stations_.size(); ++i) {
            throw_if_cancelled();
            const StationRows rows = obtain(i, shared, measure);
            count(rows);
            if (!store_) {
                append(rows);
            }
            if (options_.on_station) {
                options_.on_station(rows.outcome);
            }
        }
        guard([&] { publish(); });
        if (summary_.measurements == 0) {
            throw InputError("no station could be measured; " + first_failure_);
        }
        if (summary_.failed > 0) {
            summary_.warnings.push_back(fmt::format("{} of {} stations failed, such as {}",
                                                    summary_.failed, stations_.size(),
                                                    first_failure_));
        }
        return summary_;
    }

private:
    StationRows obtain(std::size_t place, const std::string& shared, const Measure& measure) {
        const std::string& name = stations_[place];
        const std::string key = store_ ? station_key(files_, shared, name) : "";
        // What went wrong may have been the disk's fault, so such a station is tried again.
        if (std::optional<StationRows> kept = store_ ? store_->get(name, key) : std::nullopt;
            kept && kept->outcome.failure.empty() && kept->unreadable == 0) {
            return std::move(*kept);
        }
        const std::string stage =
            fmt::format("station {} of {}, {}: event", place + 1, stations_.size(), name);
        const ProgressCallback progress = [&](const Progress& step) {
            if (options_.progress) {
                options_.progress({stage, step.done, step.total});
            }
        };
        StationRows rows = measure(name, progress);
        if (store_) {
            guard([&] { store_->put(rows, key); });
        }
        return rows;
    }

    void count(const StationRows& rows) {
        const StationOutcome& outcome = rows.outcome;
        summary_.measurements += outcome.measurements;
        summary_.unreadable += rows.unreadable;
        if (outcome.failure.empty()) {
            ++(outcome.is_resumed ? summary_.resumed : summary_.measured);
        } else if (summary_.failed++ == 0) {
            first_failure_ = outcome.station + ": " + outcome.failure;
        }
    }

    void append(const StationRows& rows) {
        table_.append(rows.table);
        rejections_.append(rows.rejections);
    }

    void publish() {
        for (std::size_t i = 0; store_ && i < stations_.size(); ++i) {
            const std::optional<StationRows> rows = store_->get(stations_[i], std::nullopt);
            if (!rows) {
                throw InputError(fmt::format("{}: the rows of {} have gone during the run",
                                             store_->folder().string(), stations_[i]));
            }
            append(*rows);
        }
        const std::vector<Rejection> unreadable = files_.unreadable();
        summary_.unreadable += static_cast<int>(unreadable.size());
        warn_of_unreadable(unreadable, summary_.warnings);
        rejections_.append(without_header(format_station_rejections("", unreadable)));
        // The table comes last, so that one which exists is the sign of a finished run.
        rejections_.finish();
        if (summary_.measurements > 0) {
            table_.finish();
        }
        if (store_) {
            store_->clear();
        }
    }

    void guard(const std::function<void()>& writing) const {
        if (options_.around_writing) {
            options_.around_writing(writing);
        } else {
            writing();
        }
    }

    const SurveyFiles& files_;
    const SurveyOptions& options_;
    std::vector<std::string> stations_;
    TableWriter table_, rejections_;
    std::unique_ptr<StationStore> store_;
    SurveySummary summary_;
    std::string first_failure_;
};

/// The only station. `purpose` ends the message if there are several.
std::string sole_station(const SurveyFiles& files, std::string_view purpose = {}) {
    const std::vector<std::string> names = files.index.stations();
    if (names.size() > 1) {
        throw InputError(fmt::format("the seismograms are of {}; choose one with `station`{}",
                                     first_few({names.begin(), names.end()}), purpose));
    }
    return names.front();
}

template <class Result, class Settings>
SurveySummary measure_stations(const SurveyFiles& files, const Settings& settings,
                               const SurveyOptions& options) {
    validate(settings);
    if (settings.misorientation.value() != 0) {
        sole_station(files, ", since `misorientation` is that of one sensor");
    }
    if (files.request.shown_event) {
        sole_station(files, ", since `plot` shows one");
    }
    return SurveyJob(files, options, format_measurements(Result{}))
        .run(settings_key(settings),
             [&](const std::string& name, const ProgressCallback& progress) {
                 return rows_of_station(files, name, settings, progress);
             });
}

}  // namespace

Survey::Survey(const SeismogramFiles& files, const ProgressCallback& progress)
    : Survey(files, {}, progress) {}

Survey::Survey(const SeismogramFiles& files, std::vector<HeldSeismogram> held,
               const ProgressCallback& progress)
    : files_(std::make_shared<SurveyFiles>(files, std::move(held), progress)) {}

std::vector<std::string> Survey::stations() const {
    return files_->index.stations();
}

std::vector<std::string> Survey::notes() const {
    return files_->notes().texts();
}

StationMeasurements Survey::measure(const MeasureSettings& settings,
                                    const ProgressCallback& progress) const {
    return measure_one(*files_, sole_station(*files_), Scope::all_files, settings, progress);
}

StationSplitting Survey::measure(const SplittingSettings& settings,
                                 const ProgressCallback& progress) const {
    return measure_one(*files_, sole_station(*files_), Scope::all_files, settings, progress);
}

SurveySummary Survey::measure_all(const MeasureSettings& settings,
                                  const SurveyOptions& options) const {
    return measure_stations<StationMeasurements>(*files_, settings, options);
}

SurveySummary Survey::measure_all(const SplittingSettings& settings,
                                  const SurveyOptions& options) const {
    return measure_stations<StationSplitting>(*files_, settings, options);
}

std::string summarise(const StationOutcome& outcome) {
    if (!outcome.failure.empty()) {
        return outcome.station + ": " + outcome.failure;
    }
    return fmt::format("{}: {} measurements, {} event{} considered{}", outcome.station,
                       outcome.measurements, outcome.events, outcome.events == 1 ? "" : "s",
                       outcome.is_resumed ? ", kept from the interrupted run" : "");
}

std::string summarise(const SurveySummary& summary) {
    return fmt::format("Stations: {} measured, {} resumed, {} failed; {} measurements in all.\n",
                       summary.measured, summary.resumed, summary.failed, summary.measurements);
}

}  // namespace anisopol
