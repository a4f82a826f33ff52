#include "support/ranks.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"

namespace anisopol::app {
namespace {

/// As Open MPI, MPICH or `srun` tells it. A Slurm batch script itself has none of these.
std::int64_t launched_processes() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        if (const char* value = std::getenv(name)) {
            return parse_integer(value, name, 1, 100'000'000);
        }
    }
    return 1;
}

const MpiModule* load_mpi() {
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
    const auto file = program.parent_path().parent_path() / "lib/anisopol/anisopol_mpi.so";
    if (!std::filesystem::exists(file)) {
        throw InputError(fmt::format(
            "several processes were started, but this anisopol was built without MPI, or {} is "
            "lost; start one, which uses every core",
            file.string()));
    }
    // MPI's own plug-ins look for its symbols globally.
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
    const void* found = library != nullptr ? dlsym(library, "anisopol_mpi_module") : nullptr;
    if (found == nullptr) {
        throw InputError(fmt::format("MPI cannot be loaded: {}", dlerror()));
    }
    return static_cast<const MpiModule*>(found);
}

}  // namespace

Ranks::Ranks() {
    const std::int64_t launched = launched_processes();
    if (launched == 1) {
        return;
    }
    mpi_ = load_mpi();
    mpi_->start(team_.rank, team_.size);
    team_.exchange = mpi_->exchange;
    if (team_.size != launched) {
        mpi_->stop();
        throw InputError(fmt::format(
            "{} processes were started, but MPI joins only {}; use the mpirun of the MPI that "
            "anisopol was built with, or srun --mpi=pmix",
            launched, team_.size));
    }
}

Ranks::~Ranks() {
    if (mpi_ != nullptr) {
        mpi_->stop();
    }
}

}  // namespace anisopol::app
