#pragma once

#include <algorithm>
#include <cmath>

#include "anisopol/forward/modes.hpp"

namespace anisopol::detail {

/// Names coupled modes by their energy, one after another from the slowest.
class ModeLabels {
public:
    struct Named {
        ModeName name;
        Status status;
    };

    [[nodiscard]] Named next(double transverse_share) {
        // A mode is mixed if its minor wave holds more than this share of its kinetic energy.
        constexpr double mixed_share = 0.2;
        // If one wave is spread over several slower modes, the numbering itself is in doubt.
        const bool is_mixed = std::min(transverse_share, 1 - transverse_share) > mixed_share ||
                              std::abs(transverse_so_far_ - loves_) > 0.5;
        transverse_so_far_ += transverse_share;
        return {transverse_share > 0.5 ? ModeName{Wave::love, loves_++}
                                       : ModeName{Wave::rayleigh, rayleighs_++},
                is_mixed ? Status::mixed : Status::ok};
    }

private:
    int loves_ = 0, rayleighs_ = 0;
    double transverse_so_far_ = 0;
};

}  // namespace anisopol::detail
