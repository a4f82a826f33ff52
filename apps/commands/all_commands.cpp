#include "support/command.hpp"

namespace anisopol::app {

std::vector<Command> all_commands() {
    return {forward_command(), kernels_command(),   simulate_command(),  synthesise_command(),
            inspect_command(), measure_command(),   splitting_command(), harmonics_command(),
            sample_command(),  invert_command(),    network_command(),   resolution_command(),
            recover_command(), medium_command(),    green_command(),     orbit_command(),
            figures_command(), completion_command()};
}

}  // namespace anisopol::app
