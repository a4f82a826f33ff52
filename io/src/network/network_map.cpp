#include "network/network_map.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "anisopol/io/tables.hpp"
#include "network/fast_directions.hpp"
#include "network/stored_folder.hpp"
#include "network/written_table.hpp"

namespace anisopol::detail {
namespace {

/// More bars than this would be shorter than they are wide.
constexpr std::size_t most_mapped_stations = 10'000;

struct MappedStations {
    std::size_t all = 0, placed = 0;
    std::set<std::string> drawn = {};
    Csv table = Csv("station,longitude,latitude,status");
};

bool is_placed(const WrittenTable& row) {
    return std::isfinite(row.number("longitude") + row.number("latitude"));
}

MappedStations mapped_stations(const std::filesystem::path& status) {
    MappedStations stations;
    for (WrittenTable table(status); table.next(); ++stations.all) {
        stations.placed += is_placed(table) ? 1 : 0;
    }
    const std::size_t stride = (stations.placed + most_mapped_stations - 1) / most_mapped_stations;
    std::size_t seen = 0;
    for (WrittenTable table(status); stride > 0 && table.next();) {
        if (is_placed(table) && seen++ % stride == 0) {
            stations.drawn.insert(table.text("station"));
            stations.table.row(table.text("station"), table.number("longitude"),
                               table.number("latitude"), table.text("status"));
        }
    }
    return stations;
}

std::string bar_table(std::span<const DepthSlice> slices, const MappedStations& stations) {
    Csv table("depth,parameter,station,top,bottom,strength,direction,sigma_direction,is_clear");
    for (const DepthSlice& slice : slices) {
        for (const FastDirection& bar : slice.stations) {
            if (stations.drawn.contains(bar.station)) {
                table.row(slice.depth, slice.is_hexagonal ? "gamma" : "G", bar.station, bar.top,
                          bar.bottom, bar.strength, bar.direction, bar.sigma_direction,
                          bar.is_clear ? 1 : 0);
            }
        }
    }
    return table.text();
}

/// A folder of the first release has no such table.
std::string splitting_bar_table(const std::filesystem::path& file, const MappedStations& stations) {
    Csv bars("station,source,strength,direction");
    if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
        return bars.text();
    }
    for (WrittenTable table(file); table.next();) {
        for (const std::string source : {"implied", "measured"}) {
            const double delay = table.number(source + "_delay");
            if (delay > 0 && stations.drawn.contains(table.text("station"))) {
                bars.row(table.text("station"), source, delay,
                         table.number(source + "_fast_direction"));
            }
        }
    }
    return bars.text();
}

std::vector<std::string> map_warnings(const MappedStations& stations) {
    std::vector<std::string> warnings;
    if (stations.placed < stations.all) {
        warnings.push_back(
            fmt::format("The map leaves out {} of the stations, for want of coordinates",
                        stations.all - stations.placed));
    }
    if (stations.drawn.size() < stations.placed) {
        warnings.push_back(
            fmt::format("The map shows {} of the stations, evenly picked", stations.drawn.size()));
    }
    return warnings;
}

}  // namespace

NetworkMap map_of_network(const std::filesystem::path& folder, std::span<const double> depths) {
    const std::vector<DepthSlice> slices = read_slices(folder / profiles_file, depths);
    const MappedStations stations = mapped_stations(folder / status_file);
    NetworkMap map{describe_slices(slices)};
    if (stations.placed == 0) {
        map.findings += "There is no map, since no station has coordinates; see `stations`.\n";
        return map;
    }
    std::vector<std::string> sentences;
    for (const DepthSlice& slice : slices) {
        std::ranges::move(slice_sentences(slice), std::back_inserter(sentences));
    }
    const std::vector<std::string> warnings = map_warnings(stations);
    for (const std::string& warning : warnings) {
        map.findings += warning + ".\n";
    }
    map.title = fmt::format("{} station{}", stations.all, stations.all == 1 ? "" : "s");
    map.texts = {{"stations.csv", stations.table.text()},
                 {"bars.csv", bar_table(slices, stations)},
                 {"splitting_bars.csv", splitting_bar_table(folder / splitting_file, stations)},
                 {"verdict", fmt::to_string(fmt::join(sentences, "\n"))},
                 {"summary", slices.empty() ? "" : describe_slices(slices)},
                 {"warnings", fmt::to_string(fmt::join(warnings, "\n"))}};
    return map;
}

}  // namespace anisopol::detail
