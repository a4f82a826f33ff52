#pragma once

#include <map>
#include <vector>

#include "simd/simd_search.hpp"

namespace anisopol::detail {

/// Guesses the mode with one index from those solved at shorter periods and at other directions.
/// A good guess saves passes, and a bad one only costs them.
class ModeGuesses {
public:
    /// Its speed is zero if nothing near has been solved.
    [[nodiscard]] LaneGoal guess(double period, double direction) const;

    /// The periods must not fall from one call to the next.
    void remember(double period, double direction, const LaneMode& mode);

private:
    struct Solved {
        double period = 0, direction = 0;
        double speed = 0;  ///< Infinite if the mode is absent.
        double slope = 0;  ///< d ln(speed) / d ln(period), with the moduli held.
        double miss = 1;   ///< The speed over that which its own track foretold.
        Displacement surface = Displacement::Zero();
    };

    /// The last few periods of one direction, latest first.
    struct Track {
        std::array<Solved, 3> last;
        int size = 0;

        [[nodiscard]] double speed_at(double period) const;
    };

    std::map<double, Track> tracks_;
    std::vector<Solved> recent_;
};

}  // namespace anisopol::detail
