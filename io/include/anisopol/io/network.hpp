#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "anisopol/io/results.hpp"
#include "anisopol/io/run.hpp"

// Many stations or map nodes, each inverted or sampled by itself, as `Run::method` says.
// docs/network.md describes the files.

namespace anisopol {

struct Network {
    /// As for one station. Its data are tables with a `station` column, files named for their
    /// stations, or folders of either. Its model serves the stations that have none of their own.
    /// Its `reading.on_note` hears the notes of one kind once, and only in the first process.
    Run run;
    /// A table of `station`, with `longitude,latitude` or `model` or both.
    std::filesystem::path stations = {};
    /// A folder of reference models, each named for its station.
    std::filesystem::path models = {};
    /// Of the maps of fast directions, in km: at most twelve. By default there is one, at 75 km or
    /// in the layer nearest to that.
    std::vector<double> map_depths = {};
};

/// What is done at each station: `Job::invert` or `Job::sample`.
[[nodiscard]] Job station_job(const Run& run);

/// Processes that share the work, such as MPI ranks. All must see the same files.
struct Team {
    int rank = 0, size = 1;
    /// Waits until every process has called it, and returns all their messages in order of rank.
    /// Only the thread that calls `invert_network` calls it. A team of one needs none.
    std::function<std::vector<std::string>(const std::string&)> exchange = {};
};

struct NetworkOptions {
    /// `yes` inverts every station afresh, and keeps no copy of what it replaces.
    Overwrite overwrite = Overwrite::no;
    Team team = {};
    /// Counts the stations of this process.
    ProgressCallback progress = {};
    /// Told at once of each station of this process that fails, by one thread at a time.
    std::function<void(const std::string&)> on_failure = {};
    /// Is handed each step that changes the result folder, and must run it. A program can hold
    /// back Ctrl-C meanwhile. Several threads may be in it at once.
    std::function<void(const std::function<void()>&)> around_writing = {};
};

/// Counts of stations. Each is either inverted, reused or failed.
struct NetworkSummary {
    int inverted = 0;
    int reused = 0;  ///< An earlier result was up to date.
    int failed = 0;
    int not_converged = 0;  ///< Of the inverted and the reused.
    std::vector<std::string> notes = {}, warnings = {};
    std::string findings = {};  ///< The fast directions at the depths of the maps, in words.
};

/// Brings the folder `network.run.out` up to date: a result for each station, and the
/// tables and the map of all.
///
/// A station is inverted only if its result is missing, or if its data, its model, the settings or
/// the release have changed; the result that it had is then moved aside. The files do not depend on
/// the number of threads or processes, nor on interruptions. A station that fails is listed, and
/// the others go on. Throws InputError if the input as a whole is unusable, if every station
/// fails, or if the folder cannot be written. Every process of a team returns or throws alike.
[[nodiscard]] NetworkSummary invert_network(const Network& network,
                                            const NetworkOptions& options = {});

/// A few lines for a person to read.
[[nodiscard]] std::string summarise(const NetworkSummary& summary);

}  // namespace anisopol
