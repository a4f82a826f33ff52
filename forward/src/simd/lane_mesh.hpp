#pragma once

#include <span>
#include <vector>

#include "simd/lane_stack.hpp"
#include "waveguide/mesh.hpp"

namespace anisopol::detail {

/// A mesh that several lanes share. It is kept for as long as it holds their modes.
class LaneMesh {
public:
    /// The media's periods must rise.
    [[nodiscard]] bool holds(std::span<const WaveFrameModel> media, double slow, double fast) const;

    /// Lays a mesh for the range, whose span it sets. Throws InputError as `make_mesh` does.
    void lay(std::span<const WaveFrameModel> media, MeshRange range, const PartialWaves& waves,
             bool is_near_limit);

    /// Forgets a mesh that was laid for particular cut-off speeds.
    void forget_limits();

    [[nodiscard]] const std::vector<LaneElement>& elements() const { return elements_; }

private:
    std::vector<LaneElement> elements_;
    MeshRange range_;
    double lowest_omega_ = 0, highest_omega_ = 0;
    bool is_near_limit_ = false;
};

}  // namespace anisopol::detail
