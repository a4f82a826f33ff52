#include "survey/station_key.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "anisopol/io/results.hpp"
#include "text/checksum.hpp"

namespace anisopol::detail {
namespace {

std::string file_stamp(const std::filesystem::path& path) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    // A member of an archive is not on the disk, and changes only with the archive.
    fs::path stored = path;
    while (!fs::exists(stored, ignored) && stored.has_relative_path()) {
        stored = stored.parent_path();
    }
    return fmt::format("{} {} {}\n", path.string(), fs::file_size(stored, ignored),
                       fs::last_write_time(stored, ignored).time_since_epoch().count());
}

}  // namespace

// The bindings stop compiling if the settings gain a member that is not listed here.

std::string settings_key(const MeasureSettings& settings) {
    const auto& [periods, distance, max_depth, min_snr, max_misfit, max_sigma, max_overlap,
                 group_velocity, misorientation] = settings;
    const Interval velocities = group_velocity.value_or(Interval{});
    return fmt::format("measure {}; {} {} {} {} {} {} {} {} {} {}", fmt::join(periods, " "),
                       distance.low, distance.high, max_depth, min_snr, max_misfit, max_sigma,
                       max_overlap, velocities.low, velocities.high, misorientation.value());
}

std::string settings_key(const SplittingSettings& settings) {
    const auto& [phases, band, distance, max_depth, min_snr, max_misfit, max_sigma,
                 misorientation] = settings;
    std::string text = "splitting";
    for (const ShearPhase phase : phases) {
        text += fmt::format(" {}", name(phase));
    }
    return fmt::format("{}; {} {} {} {} {} {} {} {} {}", text, band.low, band.high, distance.low,
                       distance.high, max_depth, min_snr, max_misfit, max_sigma,
                       misorientation.value());
}

std::string shared_key(const SurveyFiles& files, const std::string& settings) {
    Checksum sum;
    sum.add(fmt::format("{}\n{}\n{} {} {}\n", version(), settings, files.request.channels,
                        files.request.stations.empty(), files.request.events.empty()));
    for (const Event& event : files.metadata.events()) {
        sum.add(fmt::format("{} {} {} {} {} {}\n", event.name, event.time,
                            event.location.latitude.value(), event.location.longitude.value(),
                            event.depth.value_or(NAN), event.magnitude.value_or(NAN)));
    }
    return sum.finish();
}

std::string station_key(const SurveyFiles& files, const std::string& shared,
                        const std::string& station) {
    Checksum sum;
    sum.add(shared).add(station);
    for (const FilePart& part : files.index.parts_of(station)) {
        sum.add(file_stamp(files.index.file(part.file)));
    }
    for (const std::filesystem::path& file : files.metadata.files_of(station_code(station))) {
        sum.add(file_stamp(file));
    }
    return sum.finish();
}

}  // namespace anisopol::detail
