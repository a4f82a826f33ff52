#include <algorithm>
#include <limits>
#include <numeric>

#include "anisopol/io/seismograms.hpp"
#include "anisopol/io/tables.hpp"
#include "console.hpp"

namespace anisopol::app {
namespace {

/// The value of one angle of something that may be missing.
template <class Owner>
std::optional<double> angle_of(const std::optional<Owner>& owner, Degrees Owner::*member) {
    return owner ? std::optional(((*owner).*member).value()) : std::nullopt;
}

std::string trace_table(std::span<const std::string> files, const ReadOptions& options) {
    Csv table(
        "file,channel,start,rate,samples,first,sum,latitude,longitude,azimuth,dip,event_time,event_"
        "depth");
    for (const std::string& file : files) {
        for (const auto& [channel, trace, event] : read_seismograms(file, options)) {
            table.row(file, describe(channel.code), format_time(trace.start), 1 / trace.interval,
                      static_cast<double>(trace.samples.size()), trace.samples.front(),
                      std::accumulate(trace.samples.begin(), trace.samples.end(), 0.0),
                      angle_of(channel.location, &Location::latitude),
                      angle_of(channel.location, &Location::longitude),
                      angle_of(channel.orientation, &Orientation::azimuth),
                      angle_of(channel.orientation, &Orientation::dip),
                      event ? format_time(event->time) : "", event ? event->depth : std::nullopt);
        }
    }
    return table.text();
}

std::string station_table(std::span<const std::string> files, const ReadOptions& options) {
    Csv table("channel,start,end,latitude,longitude,azimuth,dip,gain_at_50_s,phase_at_50_s");
    for (const std::string& file : files) {
        for (const ChannelEpoch& one : read_stations(file, options)) {
            const std::complex<double> response = one.response ? one.response->at(0.02) : NAN;
            table.row(describe(one.code), format_time(one.start), format_time(one.end),
                      angle_of(one.location, &Location::latitude),
                      angle_of(one.location, &Location::longitude),
                      angle_of(one.orientation, &Orientation::azimuth),
                      angle_of(one.orientation, &Orientation::dip), std::abs(response),
                      Degrees::from_radians(std::arg(response)).value());
        }
    }
    return table.text();
}

std::string event_table(std::span<const std::string> files, const ReadOptions& options) {
    Csv table("event,time,latitude,longitude,depth,magnitude");
    for (const std::string& file : files) {
        for (const Event& one : read_events(file, options)) {
            table.row(one.name, format_time(one.time), one.location.latitude.value(),
                      one.location.longitude.value(), one.depth, one.magnitude);
        }
    }
    return table.text();
}

Exit run_inspect(const Arguments& arguments) {
    arguments.exclude("stations", {"events"});
    const TableOutput output(arguments);
    const auto table = arguments.has("stations") ? station_table
                       : arguments.has("events") ? event_table
                                                 : trace_table;
    output.write(table(arguments.positional, {.on_note = log_note}));
    return Exit::done;
}

}  // namespace

Command inspect_command() {
    return {"inspect",
            "[--stations | --events] FILE... [FLAGS]",
            "List seismograms, channels or events as measure reads them",
            "anisopol inspect records/*.sac",
            1,
            std::numeric_limits<std::size_t>::max(),
            {{"stations", "", "the files describe stations", Flag::Takes::nothing},
             {"events", "", "the files list events", Flag::Takes::nothing},
             {"out", "FILE", "in place of standard output"}},
            run_inspect};
}

}  // namespace anisopol::app
