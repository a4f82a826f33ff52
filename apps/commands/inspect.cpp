#include <algorithm>
#include <limits>
#include <numeric>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/seismograms.hpp"
#include "anisopol/io/tables.hpp"
#include "support/console.hpp"

namespace anisopol::app {
namespace {

/// The value of one angle of something that may be missing.
template <class Owner>
std::optional<double> angle_of(const std::optional<Owner>& owner, Degrees Owner::*member) {
    return owner ? std::optional(((*owner).*member).value()) : std::nullopt;
}

void add_traces(Csv& table, const std::filesystem::path& file) {
    for (const auto& [channel, trace, event] : read_seismograms(file, logged())) {
        table.row(file.string(), describe(channel.code), format_time(trace.start),
                  1 / trace.interval, static_cast<double>(trace.samples.size()),
                  trace.samples.front(),
                  std::accumulate(trace.samples.begin(), trace.samples.end(), 0.0),
                  angle_of(channel.location, &Location::latitude),
                  angle_of(channel.location, &Location::longitude),
                  angle_of(channel.orientation, &Orientation::azimuth),
                  angle_of(channel.orientation, &Orientation::dip),
                  event ? format_time(event->time) : "", event ? event->depth : std::nullopt);
    }
}

void add_stations(Csv& table, const std::filesystem::path& file) {
    for (const ChannelEpoch& one : read_stations(file, logged())) {
        const std::complex<double> response = one.response ? one.response->at(0.02) : NAN;
        table.row(describe(one.code), format_time(one.start), format_time(one.end),
                  angle_of(one.location, &Location::latitude),
                  angle_of(one.location, &Location::longitude),
                  angle_of(one.orientation, &Orientation::azimuth),
                  angle_of(one.orientation, &Orientation::dip), std::abs(response),
                  Degrees::from_radians(std::arg(response)).value());
    }
}

void add_events(Csv& table, const std::filesystem::path& file) {
    for (const Event& one : read_events(file, logged())) {
        table.row(one.name, format_time(one.time), one.location.latitude.value(),
                  one.location.longitude.value(), one.depth, one.magnitude);
    }
}

struct Listing {
    std::string_view header;
    void (*add)(Csv&, const std::filesystem::path&);
};

Listing listing_for(const Arguments& arguments) {
    arguments.exclude("stations", {"events"});
    if (arguments.has("stations")) {
        return {"channel,start,end,latitude,longitude,azimuth,dip,gain_at_50_s,phase_at_50_s",
                add_stations};
    }
    if (arguments.has("events")) {
        return {"event,time,latitude,longitude,depth,magnitude", add_events};
    }
    return {
        "file,channel,start,rate,samples,first,sum,latitude,longitude,azimuth,dip,"
        "event_time,event_depth",
        add_traces};
}

Exit run_inspect(const Arguments& arguments) {
    const Listing listing = listing_for(arguments);
    const TableOutput output(arguments);
    Csv table(listing.header);
    Exit status = Exit::done;
    for (const std::filesystem::path given : arguments.positional) {
        for (const std::filesystem::path& file : files_within(std::array{given})) {
            try {
                listing.add(table, file);
            } catch (const InputError& error) {
                if (file == given) {
                    throw;
                }
                log_warning(error.what());
                status = Exit::not_converged;
            }
        }
    }
    output.write(table.text());
    return status;
}

}  // namespace

Command inspect_command() {
    return {"inspect",
            "[--stations | --events] FILES_OR_FOLDERS... [FLAGS]",
            "List seismograms, channels or events as measure reads them",
            "anisopol inspect records",
            1,
            std::numeric_limits<std::size_t>::max(),
            {{"stations", "", "the files describe stations", Flag::Takes::nothing},
             {"events", "", "the files list events", Flag::Takes::nothing},
             {"out", "FILE", "in place of standard output"}},
            run_inspect};
}

}  // namespace anisopol::app
