#pragma once

#include <span>
#include <vector>

#include "anisopol/forward/detail/tuned_probe.hpp"
#include "waveguide/depth_profile.hpp"

namespace anisopol::detail {

/// Probes, gathered by period and direction. The motion at θ + 180° is the complex conjugate of
/// that at θ, so a direction stands for both.
class ProbeList {
public:
    /// Throws InputError for a probe that the solver would refuse.
    ProbeList(std::span<const Probe> probes, const ProbeVisitor& visit, bool has_vertical_axis);

    enum class Stage {
        open,
        declined,  ///< The SIMD solver found the mode, but leaves this value to the scalar one.
        done,
    };

    struct Entry {
        double period, direction;
        Observable observable;
        ModeName name;
        bool wants_derivative;
        Stage stage;
        double sign;  ///< Of the probe's value, against that in the direction.
        std::size_t index;
    };

    /// The entries of each period and direction, by rising period.
    [[nodiscard]] const std::vector<std::span<Entry>>& tasks() const { return tasks_; }

    /// Hands over the value in the direction, with a derivative that has the entry's sign.
    void finish(Entry& entry, Prediction prediction, const PropertyTable& derivative) const;

private:
    const ProbeVisitor& visit_;
    std::vector<Entry> entries_;
    std::vector<std::span<Entry>> tasks_;
};

/// Finishes what it can of some tasks, four at a time. Each starts from its nearest solved one.
void probe_in_lanes(const std::shared_ptr<const DepthProfile>& profile, const ProbeList& list,
                    std::span<const std::span<ProbeList::Entry>> tasks, Simd simd,
                    const ProbeEffort& effort);

}  // namespace anisopol::detail
