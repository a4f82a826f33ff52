#pragma once

#include <map>
#include <optional>
#include <span>

#include "anisopol/io/network.hpp"
#include "tables/table.hpp"

// Where the stations of a network are, and which models they have.

namespace anisopol::detail {

struct Coordinates {
    double longitude, latitude;  ///< Degrees, as given.
};

struct Site {
    std::string name;
    std::optional<Coordinates> coordinates = std::nullopt;
    std::string model = {};  ///< Empty unless it has its own.
    std::string fault = {};  ///< Why it cannot be inverted, if that is known in advance.
};

/// What was read, or will be, to complete the sites.
struct SiteInputs {
    std::optional<Source> table = std::nullopt;
    /// The files that the table's `model` column names, by the text of the cell.
    std::map<std::string, std::filesystem::path> model_files = {};
    /// The files in `Network::models` that are named for a site.
    std::vector<std::filesystem::path> models = {};
};

/// Whether there are columns of longitude and latitude. Throws InputError if there is only one.
[[nodiscard]] bool has_coordinates(const Table& table);

/// Takes those of the row, if any. Throws InputError if the site already has others.
void take_coordinates(Site& site, const Table::Row& row);

/// The entries of a folder that are not hidden, sorted. Throws InputError if it cannot be listed.
[[nodiscard]] std::vector<std::string> visible_entries(const std::filesystem::path& folder);

/// The station that a file is named for.
[[nodiscard]] std::string station_of_file(const std::filesystem::path& file);

/// Adds what `network.models` and `network.stations` say; the table has the last word.
SiteInputs complete_sites(std::span<Site> sites, const Network& network, const NoteSink& on_note);

}  // namespace anisopol::detail
