#pragma once

#include <string>

namespace anisopol {

/// A named quantity in one layer. Station terms have a top and bottom of zero.
struct Quantity {
    double top = 0, bottom = 0;  ///< km
    /// `vs`; `Gc`, `Gs`, `G` and `G_direction`; `gamma`, `trend`, `plunge`; `misorientation`, …
    std::string name;

    bool operator==(const Quantity&) const = default;
};

}  // namespace anisopol
