#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

// The fast direction of each station of a network at chosen depths.

namespace anisopol::detail {

/// One bar of a map.
struct FastDirection {
    std::string station;
    double longitude, latitude;  ///< NaN if unknown.
    double top, bottom;          ///< Of the station's layer that holds the depth, in km.
    double strength, sigma_strength;
    double direction, sigma_direction;  ///< Degrees from north, under 180.
    bool converged;
    /// Whether it converged, has a fabric at the 5 % level, and has a well-known direction.
    bool is_clear;
};

struct DepthSlice {
    double depth = 0;  ///< km
    /// Whether a strength is |γ| of a hexagonal fabric, and not G/L.
    bool is_hexagonal = false;
    std::vector<FastDirection> stations = {};  ///< Those that have a layer there.
};

/// Throws InputError for a negative depth, or for too many.
void validate_map_depths(std::span<const double> depths);

/// A slice for each depth, from a network's `profiles.csv`. Without depths there is one, at 75 km
/// or in the layer nearest to that, unless no station has a fast direction at any depth.
[[nodiscard]] std::vector<DepthSlice> read_slices(const std::filesystem::path& profiles,
                                                  std::span<const double> depths);

/// A sentence on how many stations have a clear fabric, and one on what those share.
[[nodiscard]] std::vector<std::string> slice_sentences(const DepthSlice& slice);

/// Those sentences for each slice, and a row for each station if they are few.
[[nodiscard]] std::string describe_slices(std::span<const DepthSlice> slices);

}  // namespace anisopol::detail
