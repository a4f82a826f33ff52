#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/io/held.hpp"
#include "anisopol/io/results.hpp"
#include "anisopol/io/seismograms.hpp"

// The seismograms of many stations, measured into one table. docs/archives.md describes it.

namespace anisopol {

namespace detail {
struct SurveyFiles;
}

/// Where a table goes. With neither member it is dropped.
struct TableDestination {
    /// It appears whole, once every station is done. A pipe or a device is written in place.
    std::filesystem::path file = {};
    /// Used if there is no file. It gets the table in pieces of whole lines, the header first.
    std::function<void(std::string_view)> write = {};
};

/// What became of one station.
struct StationOutcome {
    std::string station;
    int events = 0;  ///< How many were considered.
    int measurements = 0;
    std::string failure = {};  ///< Why it gave nothing; empty if it gave something.
    bool is_resumed = false;   ///< Whether an interrupted run had already measured it.
    std::vector<std::string> notes = {}, warnings = {};
};

struct SurveyOptions {
    /// The rows of `format_measurements`, station by station, ready for `invert_network`. If it is
    /// a regular file, finished stations wait beside it in the folder `.NAME.stations`, from which
    /// an interrupted run resumes. That folder is removed at the end.
    TableDestination table = {};
    /// As `format_rejections`, with a first column `station`. That is empty for a file which
    /// cannot be read, and a station that gave nothing has a row with the reason `failed`.
    TableDestination rejections = {};
    Overwrite overwrite = Overwrite::no;
    /// Counts the events of the station in hand. The stage names it, and its place among all.
    ProgressCallback progress = {};
    /// Told of each station as it ends.
    std::function<void(const StationOutcome&)> on_station = {};
    /// Is handed each step that writes a file, and must run it. A program can hold back Ctrl-C.
    std::function<void(const std::function<void()>&)> around_writing = {};
};

/// Each station is either measured, resumed or failed.
struct SurveySummary {
    int measured = 0, resumed = 0, failed = 0;
    std::size_t measurements = 0;
    int unreadable = 0;  ///< How many rejections are of files that could not be read.
    std::vector<std::string> warnings = {};
};

/// An index of seismograms, of any number of stations, with their metadata.
class Survey {
public:
    /// Reads the headers and the metadata. Throws InputError if there is no seismogram, if
    /// `files.station` does not name one station, or if none of the files of stations, or none of
    /// those of events, can be read.
    explicit Survey(const SeismogramFiles& files, const ProgressCallback& progress = {});
    /// The same, with seismograms in memory beside those of the files, which may be none.
    /// `measure_all` then does not resume an interrupted run.
    Survey(const SeismogramFiles& files, std::vector<HeldSeismogram> held,
           const ProgressCallback& progress);

    /// Such as `CH.GIMEL`, sorted.
    [[nodiscard]] std::vector<std::string> stations() const;
    /// Of the files as a whole: what was found among them, and what was passed over.
    [[nodiscard]] std::vector<std::string> notes() const;

    /// As `measure_files` and `measure_splitting_files`. The result includes `notes()`. Throws
    /// InputError if there are several stations.
    [[nodiscard]] StationMeasurements measure(const MeasureSettings& settings,
                                              const ProgressCallback& progress = {}) const;
    [[nodiscard]] StationSplitting measure(const SplittingSettings& settings,
                                           const ProgressCallback& progress = {}) const;

    /// Measures the stations in turn, each as if it were alone, holding only one in memory. One
    /// that fails is listed, and the others go on. The tables do not depend on interruptions.
    /// Throws InputError if a table cannot be written; if every station fails, when only the
    /// rejections are written; or if several stations are to share a `misorientation` or a
    /// `shown_event`.
    [[nodiscard]] SurveySummary measure_all(const MeasureSettings& settings,
                                            const SurveyOptions& options) const;
    [[nodiscard]] SurveySummary measure_all(const SplittingSettings& settings,
                                            const SurveyOptions& options) const;

private:
    std::shared_ptr<const detail::SurveyFiles> files_;
};

/// A line for a person to read.
[[nodiscard]] std::string summarise(const StationOutcome& outcome);
[[nodiscard]] std::string summarise(const SurveySummary& summary);

}  // namespace anisopol
