#pragma once

#include <map>
#include <set>

#include "network/row_store.hpp"
#include "network/sites.hpp"
#include "text/text_pieces.hpp"

namespace anisopol::detail {

/// The data of one station, not yet parsed.
struct StationData {
    std::vector<DataPart> parts;
    std::vector<Source> sources;  ///< One for each excerpt. Its bytes are a table by themselves.
};

/// One of the paths that a network is given as data.
struct DataInput {
    std::filesystem::path path;
    bool is_folder = false;
    std::vector<std::filesystem::path> files = {};  ///< Those that were taken for data.
    std::unique_ptr<OutputFile> piped = {};  ///< What a pipe gave. Only the first process keeps it.
};

/// The stations of a network, in the order in which the data first name them, and where their data
/// are. Tables are read once, and the rows of this process's stations wait on the disk.
class NetworkData {
public:
    /// Throws InputError for a fault that cannot be laid on one station.
    NetworkData(const Network& network, const Team& team, NoteSink on_note);

    [[nodiscard]] std::span<const Site> sites() const { return sites_; }
    /// The stations that fall to this process. The team takes them in turn.
    [[nodiscard]] std::vector<std::size_t> share() const;
    /// Of the stations' tables, files and models, as this process sees them. A file
    /// that is one station's alone counts by its size, since only one process reads it.
    [[nodiscard]] std::string checksum() const;
    /// For a station of the share. May be called from several threads.
    [[nodiscard]] StationData data_of(std::size_t station) const;

    [[nodiscard]] std::span<const DataInput> inputs() const { return inputs_; }
    [[nodiscard]] const SiteInputs& site_inputs() const { return site_inputs_; }
    /// Of a table whose rows have been dealt out to the stations, as it was then.
    [[nodiscard]] std::optional<std::string> table_checksum(
        const std::filesystem::path& file) const;

private:
    struct Holdings {
        RowStore::Chain rows;
        std::vector<std::string> files;  ///< Those that are all its own.
    };
    struct SplitTable {
        std::string file;
        Table::Layout layout;
        std::string named_for;    ///< The station that the file's own name gives.
        bool has_others = false;  ///< Whether a row has named another.
        std::string sha256 = {};
        std::optional<std::string> top = std::nullopt;  ///< The lines before its first row.
    };

    void add_folder(const std::filesystem::path& folder, bool is_one_station);
    void add_file(const std::filesystem::path& file, const std::string& name, bool is_in_folder);
    [[nodiscard]] ByteSink keep_piped();
    void add_whole(const std::filesystem::path& file, const std::string& name,
                   const std::function<void(Site&)>& locate);
    void split(TextPieces& pieces, const Table& head);
    void split_piece(const TextFile& piece, const Table& table);
    /// Adds the station if it is new. Nothing if it is not the one that was asked for.
    std::optional<std::size_t> index_of(std::string_view name);
    [[nodiscard]] bool is_mine(std::size_t station) const;

    const Network& network_;
    const Team& team_;
    NoteSink on_note_;
    std::vector<Site> sites_;
    std::vector<Holdings> segments_;  ///< One for each site.
    std::map<std::string, std::size_t, std::less<>> indices_;
    std::set<std::string> seen_;
    std::vector<SplitTable> tables_;
    std::map<std::string, std::string> table_checksums_;  ///< By file.
    std::vector<DataInput> inputs_;
    SiteInputs site_inputs_;
    RowStore store_;
};

}  // namespace anisopol::detail
