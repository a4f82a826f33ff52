#pragma once

#include "network/station_data.hpp"

namespace anisopol::detail {

/// All that one station of a network is inverted from.
struct StationInputs {
    Run run;  ///< What its job would be given for this station, but for `out`.
    Inputs inputs;
    /// The SHA-256 of all that decides the result: the release, the settings, the model and the
    /// parsed data. Paths, the layout of the data's files and the other stations are no part of it.
    std::string fingerprint;
};

class StationLoader {
public:
    /// Reads the shared model, if there is one. Throws InputError if that is unusable.
    StationLoader(const Run& run, const NetworkData& data);

    [[nodiscard]] const std::vector<std::string>& shared_notes() const {
        return shared_.inputs.notes;
    }

    /// The shared model, or nothing.
    [[nodiscard]] std::span<const Source> shared_sources() const { return shared_.inputs.sources; }

    /// The release and the settings, without any path.
    [[nodiscard]] std::string settings() const;
    /// Empty if there is no shared model.
    [[nodiscard]] const std::string& shared_checksum() const { return shared_.sha256; }

    /// Throws InputError for a fault of the station. May be called from several threads.
    [[nodiscard]] StationInputs load(std::size_t station) const;

private:
    struct Reference {
        Inputs inputs;  ///< Without data.
        std::string sha256;
    };

    [[nodiscard]] Reference read_reference(const std::filesystem::path& path) const;

    Run run_;  ///< Without model or data.
    std::filesystem::path shared_path_;
    const NetworkData& data_;
    Reference shared_;
};

}  // namespace anisopol::detail
