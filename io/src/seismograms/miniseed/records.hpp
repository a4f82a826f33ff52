#pragma once

#include "seismograms/miniseed/encodings.hpp"
#include "seismograms/waveform_formats.hpp"

namespace anisopol::detail {

/// What a record of either version says. Its views are into the record's bytes.
struct SeedRecord {
    std::array<std::string_view, 3> place;  ///< Network, station and location, as written.
    std::string channel;
    double start = 0, interval = 0;
    std::size_t count = 0;
    int version = 0;    ///< As in `SampleOrigin`.
    int leap_step = 0;  ///< 1 or −1 if it announces a leap second.
    SampleEncoding encoding = SampleEncoding::steim1;
    std::endian order = std::endian::big;  ///< Of the payload.
    std::string_view payload = {};
};

// The length of the record that the bytes start with; zero if they start with none.
[[nodiscard]] std::size_t seed_2_length(std::string_view bytes);
[[nodiscard]] std::size_t seed_3_length(std::string_view bytes);

// These take a whole record, and throw InputError if it is corrupt.
[[nodiscard]] SeedRecord read_seed_2(std::string_view record);
[[nodiscard]] SeedRecord read_seed_3(std::string_view record);

}  // namespace anisopol::detail
