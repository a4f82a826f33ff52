#pragma once

#include "anisopol/inverse/station.hpp"
#include "archive/record_builder.hpp"

namespace anisopol::detail {

/// What all the stations of a request share.
struct SurveyFiles {
    SurveyFiles(SeismogramFiles files, std::vector<HeldSeismogram> held,
                const ProgressCallback& progress)
        : request(std::move(files)),
          index(request, std::move(held), progress),
          metadata(request, index) {}

    /// Of the files as a whole, and not of one station.
    [[nodiscard]] NoteCounter notes() const;
    [[nodiscard]] std::vector<Rejection> unreadable() const;

    SeismogramFiles request;
    FileIndex index;
    MetadataFiles metadata;
};

/// Puts a warning first, if any of the rejections is of a file.
void warn_of_unreadable(std::span<const Rejection> rejections, std::vector<std::string>& warnings);

/// Whether a station's result also tells of the files as a whole.
enum class Scope { all_files, station };

/// One station's seismograms, metadata and events, ready to be measured in any way.
class StationFiles {
public:
    /// Throws InputError for bad metadata, or an unknown event to show.
    StationFiles(const SurveyFiles& files, const std::string& station, Scope scope);

    [[nodiscard]] const std::vector<Event>& events() const { return events_; }
    [[nodiscard]] const RecordBuilder& builder() const { return builder_; }
    [[nodiscard]] Location location_of(const Event& event) const {
        return builder_.metadata().station_at(event.time);
    }
    /// It refers to this object, where it leaves its notes.
    [[nodiscard]] RecordSource source();

    /// Adds what is known of the station and its files to a result that has been measured.
    /// `times_of` gives the times that belong to an event, so that a file of no event is noted.
    template <class Result>
    void complete(Result& result, const std::function<Interval(const Event&)>& times_of) const {
        result.station = archive_.station();
        result.location = location_of(events_.back());
        result.events = static_cast<int>(events_.size());
        result.catalogue = events_;
        result.notes = notes(times_of);
        result.rejections.insert(result.rejections.begin(), rejections_.begin(), rejections_.end());
        warn_of_unreadable(result.rejections, result.warnings);
    }

private:
    [[nodiscard]] std::vector<std::string> notes(
        const std::function<Interval(const Event&)>& times_of) const;

    NoteCounter notes_;
    std::vector<Rejection> rejections_;
    Archive archive_;
    std::vector<Event> events_;
    RecordBuilder builder_;
    /// Each event has its own, so that their order does not depend on the threads.
    std::vector<NoteCounter> event_notes_;
};

[[nodiscard]] StationMeasurements measure_one(const SurveyFiles& files, const std::string& name,
                                              Scope scope, const MeasureSettings& settings,
                                              const ProgressCallback& progress);
[[nodiscard]] StationSplitting measure_one(const SurveyFiles& files, const std::string& name,
                                           Scope scope, const SplittingSettings& settings,
                                           const ProgressCallback& progress);

}  // namespace anisopol::detail
