#include <numeric>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/seismograms.hpp"
#include "anisopol/io/tables.hpp"
#include "anisopol/io/tabulate.hpp"

namespace anisopol {
namespace {

/// The value of one angle of something that may be missing.
template <class Owner>
std::optional<double> angle_of(const std::optional<Owner>& owner, Degrees Owner::*member) {
    return owner ? std::optional(((*owner).*member).value()) : std::nullopt;
}

void add_traces(Csv& table, const std::filesystem::path& file, const ReadOptions& options) {
    for (const auto& [channel, trace, event] : read_seismograms(file, options)) {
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

void add_stations(Csv& table, const std::filesystem::path& file, const ReadOptions& options) {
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

void add_events(Csv& table, const std::filesystem::path& file, const ReadOptions& options) {
    for (const Event& one : read_events(file, options)) {
        table.row(one.name, format_time(one.time), one.location.latitude.value(),
                  one.location.longitude.value(), one.depth, one.magnitude);
    }
}

struct ListingForm {
    std::string_view header;
    void (*add)(Csv&, const std::filesystem::path&, const ReadOptions&);
};

ListingForm form_of(Listing listing) {
    if (listing == Listing::stations) {
        return {"channel,start,end,latitude,longitude,azimuth,dip,gain_at_50_s,phase_at_50_s",
                add_stations};
    }
    if (listing == Listing::events) {
        return {"event,time,latitude,longitude,depth,magnitude", add_events};
    }
    return {
        "file,channel,start,rate,samples,first,sum,latitude,longitude,azimuth,dip,"
        "event_time,event_depth",
        add_traces};
}

}  // namespace

FileListing list_files(Listing listing, std::span<const std::filesystem::path> paths,
                       const ReadOptions& options) {
    const ListingForm form = form_of(listing);
    Csv table(form.header);
    std::vector<std::string> failures;
    for (const std::filesystem::path& given : paths) {
        for (const std::filesystem::path& file : files_within(std::array{given})) {
            try {
                form.add(table, file, options);
            } catch (const InputError& error) {
                if (file == given) {
                    throw;
                }
                failures.emplace_back(error.what());
            }
        }
    }
    return {table.text(), failures};
}

}  // namespace anisopol
