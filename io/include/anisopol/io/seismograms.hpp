#pragma once

#include <compare>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/inverse/core_phases.hpp"
#include "anisopol/inverse/measure.hpp"
#include "anisopol/inverse/settings.hpp"
#include "anisopol/inverse/trains.hpp"
#include "anisopol/io/read.hpp"

// Seismograms and their metadata. Formats are told apart by content: see docs/formats.md.
// Any file may be compressed, and a path may lead into an archive, as in `a.tar.gz/member`.
// The readers use only `on_note` of their options, and throw InputError as those of read.hpp do.

namespace anisopol {

struct ChannelCode {
    std::string network = {}, station = {}, location = {}, channel = {};

    auto operator<=>(const ChannelCode&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// `CH.GIMEL..HHZ`
[[nodiscard]] std::string describe(const ChannelCode& code);

/// `2011-03-11T05:46:23.021000`
[[nodiscard]] std::string format_time(double time);

/// As in `Channel`.
struct Orientation {
    Degrees azimuth, dip;
};

/// What a file says of one channel, or of a whole station if the channel's code is empty.
struct ChannelEpoch {
    ChannelCode code;
    double start = -std::numeric_limits<double>::infinity();
    double end = std::numeric_limits<double>::infinity();
    std::optional<Location> location = std::nullopt;
    std::optional<Orientation> orientation = std::nullopt;
    std::optional<InstrumentResponse> response = std::nullopt;
    /// What the sensor takes in, as the metadata give it but in capitals, such as `M/S` or `PA`.
    /// Empty if unknown.
    std::string units = {};
    /// Why the file's orientation or response was left out, with the file's name and line. Empty
    /// if nothing was wrong with it.
    std::string orientation_fault = {}, response_fault = {};
};

struct Seismogram {
    ChannelEpoch channel;  ///< Only SAC gives a location or an orientation.
    Trace trace;
    std::optional<Event> event = std::nullopt;
};

/// The files among the paths and, at any depth, within them, sorted. Hidden ones are passed over.
/// An archive counts as a folder; one that cannot be unpacked is listed as a file, and throws when
/// it is read. Throws InputError for a path that does not exist.
[[nodiscard]] std::vector<std::filesystem::path> files_within(
    std::span<const std::filesystem::path> paths);

/// Reads SAC, or miniSEED 2 or 3: one entry for each unbroken run of each channel.
[[nodiscard]] std::vector<Seismogram> read_seismograms(const std::filesystem::path& file,
                                                       const ReadOptions& options = {});

/// Binary SAC, header version 6.
[[nodiscard]] std::string format_sac(const Seismogram& seismogram);

/// Reads StationXML, SeisComP XML, dataless SEED, RESP, FDSN text or SAC poles and zeros.
/// A fault in one entry costs a note, and that entry or the faulty part of it.
[[nodiscard]] std::vector<ChannelEpoch> read_stations(const std::filesystem::path& file,
                                                      const ReadOptions& options = {});

/// Reads QuakeML, SeisComP XML, ndk, CMTSOLUTION or FDSN text. A faulty event is passed over with
/// a note; a file that has no other throws its fault.
[[nodiscard]] std::vector<Event> read_events(const std::filesystem::path& file,
                                             const ReadOptions& options = {});

/// Each path is a file, or a folder that is searched at any depth.
struct SeismogramFiles {
    std::vector<std::filesystem::path> seismograms;
    std::vector<std::filesystem::path> stations = {};  ///< These override the SAC headers.
    std::vector<std::filesystem::path> events = {};    ///< If empty, those of the SAC headers.
    std::string station = {};   ///< `GIMEL` or `CH.GIMEL`; needed if there are several.
    std::string channels = {};  ///< `LH` or `00.LH`; by default the best set for each event.
    /// The event whose seismograms are kept for a figure. An empty name picks the one with the
    /// most measurements.
    std::optional<std::string> shown_event = std::nullopt;
};

struct ShownEvent {
    Event event;
    /// At up to six of the periods, evenly picked. Nothing if the event has no usable record.
    std::optional<EventTrains> trains = std::nullopt;
};

struct StationMeasurements {
    std::string station;
    Location location;  ///< At the last event.
    int events = 0;     ///< How many were considered.
    MeasureSettings settings;
    std::vector<Measurement> measurements;  ///< In the order of the events' times.
    std::vector<Rejection> rejections;
    std::optional<Misorientation> misorientation;  ///< Beyond that of the settings.
    std::vector<std::string> notes, warnings;
    std::optional<ShownEvent> shown;
    std::vector<Event> catalogue = {};  ///< The events that were considered, in order of time.
};

/// Measures every event, in parallel, holding only one record for each thread. A fault in a
/// seismogram costs its record; bad metadata or settings, or an unknown event to show, throw
/// InputError.
[[nodiscard]] StationMeasurements measure_files(const SeismogramFiles& files,
                                                const MeasureSettings& settings,
                                                const ProgressCallback& progress = {});

struct ShownSplitting {
    Event event;
    Path path;
    std::vector<SplitWaveforms> waveforms = {};  ///< None if the event has no usable record.
};

/// Its rejections and warnings include those of the files. The rest is as in `StationMeasurements`.
struct StationSplitting : MeasuredSplitting {
    std::string station;
    Location location;
    int events = 0;
    SplittingSettings settings;
    std::vector<std::string> notes;
    /// By default, the event whose transverse motion stands out most from its error.
    std::optional<ShownSplitting> shown;
    std::vector<Event> catalogue = {};
};

/// As `measure_files`, for the splitting intensity of SKS and SKKS.
[[nodiscard]] StationSplitting measure_splitting_files(const SeismogramFiles& files,
                                                       const SplittingSettings& settings = {},
                                                       const ProgressCallback& progress = {});

/// A table for `read_data` or for a network: it names the station, and says where it is.
[[nodiscard]] std::string format_measurements(const StationMeasurements& result);
[[nodiscard]] std::string format_measurements(const StationSplitting& result);
[[nodiscard]] std::string format_rejections(std::span<const Rejection> rejections);

/// A screenful for a person to read.
[[nodiscard]] std::string summarise(const StationMeasurements& result);
[[nodiscard]] std::string summarise(const StationSplitting& result);

}  // namespace anisopol
