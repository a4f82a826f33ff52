#pragma once

#include "support/common.hpp"

namespace anisopol::test {

inline const std::string network_header = "station,observable,period,azimuth,value,sigma\n";

/// The rows of a small station, whose Rayleigh waves are fastest toward `direction`.
inline std::string station_rows(const std::string& cell, double direction) {
    std::string rows;
    for (int azimuth = 0; azimuth < 360; azimuth += 20) {
        const double velocity = 3.9 + 0.03 * Degrees(2 * (azimuth - direction)).cos();
        rows +=
            fmt::format("{},rayleigh_phase_velocity,40,{},{:.5f},0.01\n", cell, azimuth, velocity);
    }
    return rows;
}

/// Stations S0, S1, …, each turned 10° from the last.
inline std::string network_table(int stations) {
    std::string table = network_header;
    for (int i = 0; i < stations; ++i) {
        table += station_rows(fmt::format("S{}", i), 10 + 10.0 * i);
    }
    return table;
}

/// Cheap settings for such stations.
inline const std::string network_flags =
    " --model $SOURCE/examples/station/reference.csv --layers 35,100 --parameters G"
    " --theory first-order ";
inline const std::string network_command = "anisopol network" + network_flags;

}  // namespace anisopol::test
