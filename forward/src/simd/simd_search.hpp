#pragma once

#include <array>
#include <map>
#include <memory>
#include <span>

#include "anisopol/forward/modes.hpp"
#include "simd/lane_mesh.hpp"
#include "solver/field.hpp"
#include "waveguide/ocean.hpp"

namespace anisopol::detail {

template <class Item>
using ByLane = std::array<Item, lane_count>;

/// Where the search for a mode starts, and how well the mode must be known.
struct LaneGoal {
    /// A guess at ω/k. Zero leaves the lane idle, and infinity starts at the cut-off.
    double speed = 0;
    double uncertainty = 0;  ///< About how wrong that may be, as a fraction.
    double slowest = 0;      ///< The mode is known to be no slower.
    Displacement surface = Displacement::Zero();
    /// The error allowed in the motion and the group velocity, by the `Wave` that the mode turns
    /// out to be. It is infinite if only the phase velocity is wanted.
    std::array<double, 2> motion_tolerance{};
};

struct LaneMode {
    enum class Outcome {
        unknown,  ///< The lane was idle, or its search gave up.
        absent,   ///< The medium traps no mode with this index.
        found,
    };

    Outcome outcome = Outcome::unknown;
    double wavenumber = 0;
    double flux = 0, inertia = 0, transverse_share = 0;
    /// On the scale where the motions of the mesh's edges have a sum of squares of 1.
    Displacement surface = Displacement::Zero();

    /// The flux, inertia and motion are those of the last pass, a tiny step from the root. These
    /// are the motion at the root, and the factor from that pass's group velocity to the root's.
    Displacement settled_surface = Displacement::Zero();
    double group_factor = 1;

    [[nodiscard]] bool is_found() const { return outcome == Outcome::found; }
};

/// Finds one mode in each of a few media that share a model and a mesh.
///
/// Each pass factors F at one wavenumber in each lane. The count of negative pivots narrows a
/// bracket, and inverse iteration gives a step toward the nearest root. A mode is accepted only
/// when that step is tiny and the count shows that the root is the one with the wanted index.
class SimdSearch {
public:
    SimdSearch(const DepthProfile& profile, System system, Simd simd, double tolerance);

    /// Their periods must rise, by a small factor at most.
    void set_media(std::span<const WaveFrameModel> media);

    /// The modes with `index` slower ones.
    const ByLane<LaneMode>& find(int index, const ByLane<LaneGoal>& goals);

    /// How many modes each medium traps; −1 if that could not be counted.
    [[nodiscard]] ByLane<int> count_trapped();

    // The state that the last `find` left, for the modes' derivatives.

    [[nodiscard]] const ByLane<LaneMode>& modes() const { return modes_; }
    [[nodiscard]] const WaveFrameModel& medium(int lane) const { return media_[lane]; }
    [[nodiscard]] const OceanLoad& ocean(int lane) const { return oceans_[lane]; }
    [[nodiscard]] const LaneProblem& problem() const { return problem_; }
    [[nodiscard]] LaneStack& stack() const { return *stack_; }

private:
    struct Bracket;

    enum class MeshState { kept, fresh, impossible };

    [[nodiscard]] bool has_varying_limit() const {
        return limit_follows_period_ || limit_follows_azimuth_;
    }
    [[nodiscard]] bool lay(LaneMesh& mesh, double slow, double fast);
    [[nodiscard]] MeshState prepare(LaneMesh& mesh, ByLane<Bracket>& brackets);
    void find_limits();
    void set_wavenumbers(const ByLane<Bracket>& brackets);
    void iterate(const ByLane<LaneGoal>& goals, ByLane<Bracket>& brackets, bool is_new_mesh);
    void advance(int lane, int index, int count, const LaneGoal& goal, Bracket& bracket);

    LaneTrial trial_{};
    LaneProblem problem_{};
    ByLane<LaneMode> modes_{};
    const DepthProfile& profile_;
    double tolerance_;
    System system_;
    /// What the cut-off speed depends on.
    bool limit_follows_period_, limit_follows_azimuth_;
    bool has_limits_ = false;
    std::vector<WaveFrameModel> media_;
    /// `fastest_trapped` is costly, so it is worked out only once a mode comes near it.
    ByLane<double> limits_{};
    std::map<double, double> limits_by_azimuth_;
    std::map<int, LaneMesh> meshes_;  ///< By the index of the mode, or −1 for a count.
    const LaneMesh* loaded_ = nullptr;
    ByLane<OceanLoad> oceans_{};
    std::unique_ptr<LaneStack> stack_;
};

}  // namespace anisopol::detail
