#pragma once

#include <string>
#include <vector>

namespace anisopol::app {

/// All that the program asks of MPI. It is a module of its own, so that MPI's libraries are neither
/// needed nor loaded unless a launcher starts several processes.
struct MpiModule {
    void (*start)(int& rank, int& size);
    /// As `Team::exchange`.
    std::vector<std::string> (*exchange)(const std::string& message);
    void (*stop)();
};

}  // namespace anisopol::app

extern "C" const anisopol::app::MpiModule anisopol_mpi_module;
