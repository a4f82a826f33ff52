#pragma once

#include <functional>
#include <vector>

#include "anisopol/io/seismograms.hpp"

namespace anisopol {

/// What a header says the samples are. Each kind of motion is the derivative of the one before.
enum class StatedMotion { none, displacement, velocity, acceleration };

/// An unbroken run of one channel that the caller holds in memory. A `Survey` takes it as it would
/// a SAC file, and asks only for the samples around each event.
struct HeldSeismogram {
    /// Its trace has no samples. Its event's time is not a number if that is unknown.
    Seismogram head;
    std::size_t count = 0;
    /// Gives `count` samples, from number `first` on. Several threads may call it at once.
    std::function<std::vector<double>(std::size_t first, std::size_t count)> samples = {};
    /// Anything but `none` says that the instrument's response has been removed.
    StatedMotion motion = StatedMotion::none;
    /// Of copies of a channel, the higher is preferred: 1 to 4 are miniSEED's R, D, Q and M.
    int version = 0;
};

}  // namespace anisopol
