#include "terminal/mpi/module.hpp"

#include <mpi.h>

#include <chrono>
#include <numeric>
#include <thread>

// No status is checked, since by default an error in MPI ends the whole job.

namespace {

void start(int& rank, int& size) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
}

/// MPI's own wait spins, and would take a core from the ranks that are still at work.
void sleep_until_done(MPI_Request& request) {
    int is_done = 0;
    while (MPI_Test(&request, &is_done, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_done == 0) {
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
}

std::vector<std::string> exchange(const std::string& message) {
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const int length = static_cast<int>(message.size());
    std::vector<int> lengths(size), starts(size);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);

    std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
    std::string joined(starts.back() + lengths.back(), '\0');
    MPI_Allgatherv(message.data(), length, MPI_BYTE, joined.data(), lengths.data(), starts.data(),
                   MPI_BYTE, MPI_COMM_WORLD);
    std::vector<std::string> messages;
    for (int rank = 0; rank < size; ++rank) {
        messages.push_back(joined.substr(starts[rank], lengths[rank]));
    }
    return messages;
}

void stop() {
    MPI_Finalize();
}

}  // namespace

const anisopol::app::MpiModule anisopol_mpi_module{start, exchange, stop};
