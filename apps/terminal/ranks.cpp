#include "terminal/ranks.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <boost/dll/runtime_symbol_info.hpp>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"

namespace anisopol::app {
namespace {

struct ProcessStatus {
    std::string name;
    int parent = 0;
    bool has_terminal = false;
};

/// By proc(5). It is empty for a process that cannot be seen, and on a system without /proc.
ProcessStatus status_of(int process) {
    std::ifstream file(fmt::format("/proc/{}/stat", process));
    std::string line;
    std::getline(file, line);
    const std::size_t open = line.find('(');
    const std::size_t close = line.rfind(')');
    if (open == std::string::npos || close == std::string::npos) {
        return {};
    }
    ProcessStatus status{line.substr(open + 1, close - open - 1)};
    std::string state, group, session;
    int terminal = 0;
    std::istringstream(line.substr(close + 1)) >> state >> status.parent >> group >> session >>
        terminal;
    status.has_terminal = terminal != 0;
    return status;
}

/// `srun --pty bash` gives its shell the variables of a step of several tasks, but only task zero
/// has the terminal, and what is typed there runs alone. SLURM_PTY_PORT marks such a step. An
/// `srun` that is typed there hands that on to real tasks, which are told by their descent: from
/// Slurm's daemon directly, or through a script that has no terminal.
bool is_typed_in_slurm_shell() {
    if (std::getenv("SLURM_PTY_PORT") == nullptr) {
        return false;
    }
    const ProcessStatus own = status_of(getpid());
    for (ProcessStatus above = status_of(own.parent); !above.name.empty();
         above = status_of(above.parent)) {
        if (above.name == "slurmstepd") {
            return false;
        }
        if (own.has_terminal) {
            break;
        }
    }
    return true;
}

/// As Open MPI, MPICH or `srun` tells it. A Slurm batch script itself has none of these.
std::int64_t launched_processes() {
    // Slurm's PMI plug-in sets PMI_SIZE in a shell too; only MPICH's launcher adds MPI_LOCALNRANKS.
    const bool has_own_launcher =
        std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("MPI_LOCALNRANKS") != nullptr;
    if (!has_own_launcher && is_typed_in_slurm_shell()) {
        return 1;
    }
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        if (const char* value = std::getenv(name)) {
            return parse_integer(value, name, 1, 100'000'000);
        }
    }
    return 1;
}

const MpiModule* load_mpi() {
    const std::filesystem::path program = boost::dll::program_location();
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
            "{} processes were started, but MPI joins {}; use the mpirun of the MPI that "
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
