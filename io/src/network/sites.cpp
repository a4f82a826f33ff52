#include "network/sites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "data/data_rows.hpp"
#include "text/checksum.hpp"
#include "text/paths.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

/// About 100 m: metadata of one station differ by less.
constexpr double same_place = 1e-3;

/// The model that a cell of the table of stations names.
std::string model_in_cell(const std::string& cell, const Network& network, SiteInputs& inputs) {
    if (is_built_in_model(cell)) {
        return cell;
    }
    const auto [entry, is_new] = inputs.model_files.try_emplace(cell);
    if (is_new) {
        const fs::path& table = network.stations;
        const auto moved = network.run.model_files.find(cell);
        entry->second = moved != network.run.model_files.end()
                            ? moved->second
                            : path_from(table.has_parent_path() ? table.parent_path() : ".", cell);
    }
    return entry->second.string();
}

std::map<std::string, Site> read_sites(const Network& network, const NoteSink& on_note,
                                       SiteInputs& inputs) {
    std::vector<Column> columns{{"model", Dimension::text, "reference referencemodel modelfile"}};
    for (const Column& column : data_columns()) {
        if (column.name == "station" || column.name == "longitude" || column.name == "latitude") {
            columns.push_back(column);
        }
    }
    columns[1].spellings.insert(columns[1].spellings.end(), {"name", "code"});
    const TextRecorder recorder;
    const TextFile file(network.stations, on_note, table_limits);
    inputs.table = checksummed("stations", network.stations, recorder);
    const Table table(file, {columns, {}, "", "station,longitude,latitude", true});
    table.require({"station"});
    const bool is_located = has_coordinates(table);
    std::map<std::string, Site> sites;
    table.for_each_row([&](const Table::Row& row) {
        const std::string name(row.text("station"));
        if (name.empty()) {
            row.refuse("station", "every row must name one");
        }
        Site& site = sites.try_emplace(name, Site{name}).first->second;
        if (is_located) {
            take_coordinates(site, row);
        }
        if (row.has("model") && simplified(row.text("model")) != "nan") {
            const std::string model =
                model_in_cell(std::string(row.text("model")), network, inputs);
            if (!site.model.empty() && site.model != model) {
                row.refuse("model",
                           fmt::format("an earlier row gives {} another", in_quotes(name)));
            }
            site.model = model;
        }
    });
    return sites;
}

void take_models(std::span<Site> sites, const fs::path& folder, SiteInputs& inputs) {
    std::multimap<std::string, std::string> files;
    for (const std::string& entry : visible_entries(folder)) {
        files.emplace(station_of_file(entry), entry);
    }
    for (Site& site : sites) {
        const auto [first, last] = files.equal_range(site.name);
        std::for_each(first, last,
                      [&](const auto& file) { inputs.models.push_back(folder / file.second); });
        if (first == last || !site.model.empty()) {
            continue;
        }
        site.model = folder / first->second;
        if (std::next(first) != last) {
            site.fault = fmt::format("{} and {} are both its model; keep one", site.model,
                                     std::next(first)->second);
        }
    }
}

void take_table(std::span<Site> sites, const Network& network, const NoteSink& on_note,
                SiteInputs& inputs) {
    std::map<std::string, Site> listed = read_sites(network, on_note, inputs);
    for (Site& site : sites) {
        if (const auto entry = listed.extract(site.name)) {
            site.model = entry.mapped().model;
            if (entry.mapped().coordinates) {
                site.coordinates = entry.mapped().coordinates;
            }
        }
    }
    if (!listed.empty() && !network.run.reading.station) {
        on_note(fmt::format("{}: there are no data for {} of its stations, such as {}",
                            network.stations.string(), listed.size(),
                            in_quotes(listed.begin()->first)));
    }
}

template <class Lacks>
void note_lack(std::span<const Site> sites, const Lacks& lacks, std::string_view what,
               const NoteSink& on_note) {
    if (const auto first = std::ranges::find_if(sites, lacks); first != sites.end()) {
        on_note(fmt::format("{} for {} of the stations, such as {}", what,
                            std::ranges::count_if(sites, lacks), in_quotes(first->name)));
    }
}

}  // namespace

bool has_coordinates(const Table& table) {
    if (table.has("longitude") != table.has("latitude")) {
        table.require({table.has("longitude") ? "latitude" : "longitude"});
    }
    return table.has("longitude");
}

void take_coordinates(Site& site, const Table::Row& row) {
    if (!row.optional("longitude") && !row.optional("latitude")) {
        return;
    }
    const Coordinates given{row.number("longitude"), row.number("latitude")};
    if (std::abs(given.longitude) > 360) {
        row.refuse("longitude", "it must be in degrees, from -360 to 360");
    }
    if (std::abs(given.latitude) > 90) {
        row.refuse("latitude", "it must be in degrees, from -90 to 90");
    }
    const Coordinates known = site.coordinates.value_or(given);
    if (std::abs(std::remainder(known.longitude - given.longitude, 360)) > same_place ||
        std::abs(known.latitude - given.latitude) > same_place) {
        throw InputError(fmt::format(
            "an earlier row puts {} at longitude {:g} and latitude {:g}; if these columns are not "
            "the station's, rename them",
            in_quotes(site.name), known.longitude, known.latitude));
    }
    site.coordinates = known;
}

std::vector<std::string> visible_entries(const fs::path& folder) {
    std::vector<std::string> names;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != end(entry);
         entry.increment(error)) {
        if (std::string name = entry->path().filename(); !name.starts_with('.')) {
            names.push_back(std::move(name));
        }
    }
    if (error) {
        throw InputError(fmt::format("{}: cannot be listed: {}", folder.string(), error.message()));
    }
    std::ranges::sort(names);
    return names;
}

std::string station_of_file(const fs::path& file) {
    // CH.GIMEL and 7.5_46.25 have no ending to take off.
    const std::string ending = file.extension();
    const bool is_type = std::ranges::any_of(ending, [](char c) { return c >= 'a' && c <= 'z'; }) ||
                         ending == ".CSV" || ending == ".TXT";
    return std::string(trimmed((is_type ? file.stem() : file.filename()).string()));
}

SiteInputs complete_sites(std::span<Site> sites, const Network& network, const NoteSink& on_note) {
    SiteInputs inputs;
    if (!network.stations.empty()) {
        take_table(sites, network, on_note, inputs);
    }
    if (!network.models.empty()) {
        take_models(sites, network.models, inputs);
    }
    const auto lacks_model = [](const Site& site) { return site.model.empty(); };
    const auto lacks_place = [](const Site& site) { return !site.coordinates; };
    const bool share_model = std::ranges::all_of(sites, lacks_model);
    if (share_model && network.run.model.empty()) {
        throw InputError(
            "no station has a model; give a file, prem or ak135 as `model`, or a folder as "
            "`models`");
    }
    if (!network.run.model.empty() && (!share_model || !network.models.empty())) {
        note_lack(sites, lacks_model, "the shared model is used", on_note);
    }
    if (!std::ranges::all_of(sites, lacks_place)) {
        note_lack(sites, lacks_place, "there are no coordinates", on_note);
    }
    return inputs;
}

}  // namespace anisopol::detail
