#pragma once

#include "anisopol/io/network.hpp"
#include "terminal/mpi/module.hpp"

namespace anisopol::app {

/// The processes that `mpirun` or `srun` started along with this one, or else this one alone.
class Ranks {
public:
    /// Throws InputError if there are several, and MPI cannot join them.
    Ranks();
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;
    ~Ranks();

    [[nodiscard]] const Team& team() const { return team_; }

private:
    const MpiModule* mpi_ = nullptr;
    Team team_;
};

}  // namespace anisopol::app
