#pragma once

#include <memory>
#include <optional>
#include <variant>

#include "network/shared_inputs.hpp"

// The result folder of a network. What writes throws InputError if it cannot.

namespace anisopol::detail {

inline constexpr const char* profiles_file = "profiles.csv";
inline constexpr const char* status_file = "status.csv";
inline constexpr const char* splitting_file = "station_splitting.csv";
inline constexpr const char* map_file = "map.html";
inline constexpr const char* stations_folder = "stations";
inline constexpr const char* superseded_folder = "superseded";
/// Where files are written before they are moved in.
inline constexpr const char* staging_folder = ".partial";

/// One harmless file name, different for each station: `A/B` gives `A%2FB`.
[[nodiscard]] std::string folder_name(std::string_view station);

/// Fails before the work if the folder cannot be written, holds an input where a result would go,
/// or holds something other than a network's results.
void check_network_folder(const Network& network, std::span<const Site> sites, Overwrite overwrite);

/// Creates the folder, marks it as a network's, and keeps other runs out for as long as it lives.
class FolderClaim {
public:
    explicit FolderClaim(std::filesystem::path out);
    FolderClaim(const FolderClaim&) = delete;
    FolderClaim& operator=(const FolderClaim&) = delete;
    /// Removes what was not moved in, and the mark too if there is no result.
    ~FolderClaim();

private:
    std::filesystem::path out_;
    bool is_new_;
    std::unique_ptr<OutputFile> mark_;
};

/// An empty file by which a rank shows that it writes to the same folder as the first.
class RankMark {
public:
    RankMark(const std::filesystem::path& out, int rank);
    RankMark(const RankMark&) = delete;
    RankMark& operator=(const RankMark&) = delete;
    /// Removes it, and the folders that had to be made for it.
    ~RankMark();

    [[nodiscard]] static bool is_in(const std::filesystem::path& out, int rank);

private:
    std::vector<std::filesystem::path> made_;  ///< The innermost first.
};

using StationResult = std::variant<Inversion, PosteriorSample>;

/// Puts a result in the station's folder. One that is there is moved aside, unless overwritten.
void store_station(const std::filesystem::path& out, const std::string& name, StationInputs station,
                   const StationResult& result, Overwrite overwrite);

/// A row of a station's `profile.csv`. Only a sampled one has quantiles.
struct StoredEstimate {
    Estimate estimate;
    std::array<std::optional<double>, quantile_levels.size()> quantiles = {};
};

/// What the tables of the network need from the folder of a station.
struct StoredStation {
    std::string fingerprint;
    bool converged = false, anisotropy_detected = false, data_explained = false;
    int data_used = 0, data_set_aside = 0;
    std::optional<double> chi2_per_datum, isotropy_p_value;
    std::optional<double> crust_fabric_probability, mantle_fabric_probability;
    std::vector<std::string> notes, warnings;
    std::vector<StoredEstimate> profile;
    /// The fast direction and the delay, each with its sigma: as implied, and then as measured.
    /// The p-value of their agreement is last. A folder of the first release has none.
    std::vector<std::optional<double>> splitting;
};

/// Nothing unless the folder holds a whole result that a network wrote for this station.
[[nodiscard]] std::optional<StoredStation> read_stored(const std::filesystem::path& out,
                                                       const std::string& name);

}  // namespace anisopol::detail
