#include "network/station_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "data/splitlab.hpp"
#include "data/surf96.hpp"
#include "results/result_folder.hpp"
#include "text/paths.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_stations = 1'000'000;

/// Runs `work`; the first InputError becomes the site's fault.
void blame(Site& site, const std::function<void()>& work) {
    try {
        if (site.fault.empty()) {
            work();
        }
    } catch (const InputError& error) {
        site.fault = error.what();
    }
}

bool is_something_else(const fs::path& path, const Network& network) {
    const auto is_same = [&](const fs::path& other) {
        std::error_code ignored;
        return fs::equivalent(path, other, ignored);
    };
    return path.string().ends_with(".rejected.csv") || path.extension() == ".toml" ||
           path.extension() == ".md" || is_same(network.run.model) || is_same(network.stations) ||
           is_same(network.models);
}

}  // namespace

NetworkData::NetworkData(const Network& network, const Team& team, NoteSink on_note)
    : network_(network), team_(team), on_note_(std::move(on_note)) {
    if (network.run.data.empty()) {
        throw InputError("no data are given; give a table or a folder as `data`");
    }
    for (const fs::path& path : network.run.data) {
        std::error_code error;
        inputs_.push_back({path, fs::is_directory(path, error)});
        if (inputs_.back().is_folder) {
            add_folder(path, false);
        } else if (error) {
            throw InputError(
                fmt::format("{}: cannot be opened: {}", path.string(), error.message()));
        } else {
            add_file(path, station_of_file(path), false);
        }
    }
    if (sites_.empty()) {
        const std::optional<std::string>& wanted = network.run.reading.station;
        throw InputError("the data have no station" + (wanted ? ' ' + in_quotes(*wanted) : ""));
    }
    seen_.clear();
    indices_.clear();
    site_inputs_ = complete_sites(sites_, network, on_note_);
}

void NetworkData::add_folder(const fs::path& folder, bool is_one_station) {
    for (const std::string& entry : visible_entries(folder)) {
        const fs::path path = folder / entry;
        std::error_code ignored;
        const bool is_folder = fs::is_directory(path, ignored);
        if (fs::equivalent(path, network_.run.out, ignored)) {
            continue;
        }
        if (is_something_else(path, network_) || fs::is_other(path, ignored) ||
            (is_folder && is_one_station)) {
            on_note_(path.string() + ": ignored, as not a file of data");
        } else if (is_folder) {
            add_folder(path, true);
        } else {
            const std::string name = is_one_station
                                         ? std::string(trimmed(folder.filename().string()))
                                         : station_of_file(path);
            add_file(path, name, true);
        }
    }
}

void NetworkData::add_file(const fs::path& file, const std::string& name, bool is_in_folder) {
    const auto add_fault = [&](const InputError& error) {
        add_whole(file, name, [&](Site&) { throw InputError(error.what()); });
    };
    std::error_code ignored;
    const bool is_pipe = fs::is_other(file, ignored);
    inputs_.back().files.push_back(file);
    const ByteSink on_bytes = is_pipe ? keep_piped() : ByteSink();
    const ReadOptions& reading = network_.run.reading;
    std::unique_ptr<TextPieces> pieces;
    std::unique_ptr<Table> head;
    try {
        pieces = std::make_unique<TextPieces>(file, on_note_, on_bytes);
        const TextFile& top = pieces->piece();
        if (is_pipe || !(is_surf96(top) || is_splitlab(top))) {
            head = std::make_unique<Table>(top, data_form(reading, top));
        }
    } catch (const InputError& error) {
        add_fault(error);
        return;
    }
    if (head && (is_pipe || head->has("station"))) {
        head->require({"station"});  // A pipe has no name, and cannot be read again.
        if (!is_pipe && !seen_.insert(resolved(file)).second) {
            throw InputError(listed_twice(file));
        }
        tables_.push_back({file.string(), head->layout(), name});
        try {
            split(*pieces, *head);
        } catch (const InputError& error) {
            if (!is_in_folder || tables_.back().has_others || !store_.is_sound()) {
                throw;
            }
            add_fault(error);
        }
        return;
    }
    add_whole(file, name, [&](Site& site) {
        if (head && has_coordinates(*head)) {
            const TextFile whole(file, {}, table_limits);
            Table(whole, data_form(reading, whole)).for_each_row([&](const Table::Row& row) {
                take_coordinates(site, row);
            });
        }
    });
}

ByteSink NetworkData::keep_piped() {
    if (team_.rank != 0) {
        return {};
    }
    inputs_.back().piped = nameless_file();
    return [file = inputs_.back().piped.get()](std::string_view bytes) { file->append(bytes); };
}

void NetworkData::add_whole(const fs::path& file, const std::string& name,
                            const std::function<void(Site&)>& locate) {
    if (name.empty()) {
        throw InputError(file.string() + ": has no station column, and its name is blank");
    }
    if (const std::optional<std::size_t> station = index_of(name)) {
        std::vector<std::string>& files = segments_[*station].files;
        for (const std::string& earlier : files) {
            if (std::error_code ignored; fs::equivalent(earlier, file, ignored)) {
                throw InputError(listed_twice(file));
            }
        }
        files.push_back(file);
        blame(sites_[*station], [&] { locate(sites_[*station]); });
    }
}

void NetworkData::split(TextPieces& pieces, const Table& head) {
    check_data_header(head, false);

    split_piece(pieces.piece(), head);
    while (pieces.advance()) {
        split_piece(
            pieces.piece(),
            Table(pieces.piece(), data_form(network_.run.reading, tables_.back().layout),
                  tables_.back().layout, [&](std::size_t line) { return pieces.in_whole(line); }));
    }
    tables_.back().sha256 = pieces.sha256();
    table_checksums_[tables_.back().file] = tables_.back().sha256;
}

void NetworkData::split_piece(const TextFile& piece, const Table& table) {
    const bool is_located = has_coordinates(table);
    // The studies in a published table round a station's place in different ways.
    const bool is_published = is_published_splitting(table);
    std::map<std::size_t, PickedRows> picked;
    const auto note_top = [&](const Table::Row& row) {
        if (!tables_.back().top) {
            tables_.back().top =
                std::string(piece.text().data(), piece.lines().at(row.line()).data());
        }
    };
    const auto pick = [&](const Table::Row& row) {
        note_top(row);
        if (row.text("station").empty()) {
            row.refuse("station", "every row of a network's table must name one");
        }
        tables_.back().has_others |= row.text("station") != tables_.back().named_for;
        const std::optional<std::size_t> station = index_of(row.text("station"));
        if (station && is_located && !(is_published && sites_[*station].coordinates)) {
            Site& site = sites_[*station];
            blame(site, [&] { piece.at(row.line(), [&] { take_coordinates(site, row); }); });
        }
        if (station && is_mine(*station)) {
            PickedRows& rows = picked[*station];
            rows.text.append(row.written()) += '\n';
            for (std::ptrdiff_t i = 0; i <= std::ranges::count(row.written(), '\n'); ++i) {
                rows.lines.push_back(row.line() + i);
            }
        }
    };
    // The cells of a row that is too long or too short may have moved, the station's among them.
    const auto excuse = [&](const Table::Row& row, const InputError& error) {
        note_top(row);
        const std::string_view name = row.text("station");
        if (name.empty() || !(table.is_first("station") || indices_.contains(name))) {
            return false;
        }
        if (const std::optional<std::size_t> station = index_of(name)) {
            blame(sites_[*station], [&] { throw InputError(error.what()); });
        }
        return true;
    };
    table.for_each_row(pick, excuse);
    for (const auto& [station, rows] : picked) {
        store_.add(segments_[station].rows, tables_.size() - 1, rows);
    }
}

std::optional<std::size_t> NetworkData::index_of(std::string_view name) {
    if (const auto known = indices_.find(name); known != indices_.end()) {
        return known->second;
    }
    if (const std::optional<std::string>& wanted = network_.run.reading.station;
        wanted && name != *wanted) {
        return std::nullopt;
    }
    if (sites_.size() == most_stations) {
        throw InputError("the data have more than the limit of 1 million stations");
    }
    indices_.emplace(name, sites_.size());
    sites_.push_back({std::string(name)});
    segments_.emplace_back();
    return sites_.size() - 1;
}

bool NetworkData::is_mine(std::size_t station) const {
    return static_cast<int>(station) % team_.size == team_.rank;
}

std::vector<std::size_t> NetworkData::share() const {
    std::vector<std::size_t> stations;
    for (std::size_t station = 0; station < sites_.size(); ++station) {
        if (is_mine(station)) {
            stations.push_back(station);
        }
    }
    return stations;
}

std::string NetworkData::checksum() const {
    const auto size_of = [](const std::string& file) {
        std::error_code ignored;
        return std::to_string(fs::file_size(file, ignored)) + " ";
    };
    Checksum sum;
    for (const SplitTable& table : tables_) {
        sum.add(table.sha256);
    }
    for (std::size_t station = 0; station < sites_.size(); ++station) {
        const std::string& model = sites_[station].model;
        sum.add(is_built_in_model(model) ? model : size_of(model));
        for (const std::string& file : segments_[station].files) {
            sum.add(size_of(file));
        }
    }
    return sum.finish();
}

std::optional<std::string> NetworkData::table_checksum(const fs::path& file) const {
    const auto found = table_checksums_.find(file.string());
    return found == table_checksums_.end() ? std::nullopt : std::optional(found->second);
}

StationData NetworkData::data_of(std::size_t station) const {
    StationData data;
    for (auto& [index, rows] : store_.read(segments_[station].rows)) {
        const SplitTable& table = tables_[index];
        data.sources.push_back(
            {"data", full_path(table.file), table.sha256,
             std::make_shared<const std::string>(table.top.value_or("") + rows.text)});
        data.parts.emplace_back(Excerpt{table.file, table.layout, std::move(rows)});
    }
    for (const std::string& file : segments_[station].files) {
        data.parts.emplace_back(fs::path(file));
    }
    return data;
}

}  // namespace anisopol::detail
