#include <algorithm>
#include <cmath>
#include <utility>

#include "simd/simd_search.hpp"
#include "solver/mode_labels.hpp"
#include "solver/mode_search.hpp"
#include "surface/probe_list.hpp"

namespace anisopol::detail {
namespace {

using Task = std::span<ProbeList::Entry>;

bool is_phase_velocity(Observable observable) {
    return observable == Observable::rayleigh_phase_velocity ||
           observable == Observable::love_phase_velocity;
}

/// The modes of one system, through a run of tasks.
class LaneRun {
public:
    LaneRun(const DepthProfile& profile, const ProbeList& list, System system, Simd simd)
        : list_(list),
          system_(system),
          has_q_(profile.attenuation() > 0),
          batch_(profile, system, simd) {}

    void solve(std::span<const Task> tasks, std::span<const WaveFrameModel> media) {
        // Coupled modes are named by counting from the slowest; far up, few are certified.
        constexpr int most_coupled = 8;
        tasks_ = tasks;
        media_ = media;
        std::array<bool, lane_count> is_lost{};
        std::array<ModeLabels, lane_count> namings;
        LaneModes modes{};
        for (int index = next_index(-1), first = index; index >= 0; index = next_index(index)) {
            if (index == first) {
                batch_.set_media(media);
            }
            bool needs_motion = false;
            for (std::size_t lane = 0; lane < tasks.size(); ++lane) {
                bool is_wanted = false;
                for (const ProbeList::Entry& entry : tasks[lane]) {
                    const bool may_be =
                        is_open(entry) && (is_coupled() || entry.name.number == index);
                    is_wanted |= may_be;
                    needs_motion |=
                        may_be && (entry.wants_derivative || !is_phase_velocity(entry.observable));
                }
                modes[lane] =
                    is_wanted && !is_lost[lane] ? guess(index, lane, modes[lane]) : LaneMode{};
            }
            batch_.find(index, needs_motion ? 1e-10 : 1e-6, modes);
            std::array<ModeLabels::Named, lane_count> names{};
            for (std::size_t lane = 0; lane < tasks.size(); ++lane) {
                names[lane] = is_coupled() ? namings[lane].next(modes[lane].transverse_share)
                                           : ModeLabels::Named{{wave(), index}, Status::ok};
                is_lost[lane] |= is_coupled() && modes[lane].speed == 0;
                remember(index, lane, modes[lane]);
            }
            hand_over(modes, names);
            if (is_coupled() && index + 1 == most_coupled) {
                return;
            }
        }
    }

private:
    struct Solved {
        double period, direction;
        LaneMode mode;
    };

    [[nodiscard]] bool is_coupled() const { return system_ == System::coupled; }
    [[nodiscard]] Wave wave() const {
        return system_ == System::love ? Wave::love : Wave::rayleigh;
    }

    /// Whether an entry is still to do, and can be done here.
    [[nodiscard]] bool is_open(const ProbeList::Entry& entry) const {
        return !entry.is_done && (is_coupled() || entry.name.wave == wave()) &&
               !((has_q_ || entry.wants_derivative) && is_group_velocity(entry.observable));
    }

    /// The next mode that some entry may need; −1 if none.
    [[nodiscard]] int next_index(int last) const {
        constexpr int most_apart = 32;
        int next = most_apart;
        for (const Task& task : tasks_) {
            for (const ProbeList::Entry& entry : task) {
                const int own = is_coupled() ? last + 1 : entry.name.number;
                next = own > last && is_open(entry) ? std::min(next, own) : next;
            }
        }
        return next < most_apart ? next : -1;
    }

    /// From the nearest task that is solved, or else from the slower mode of this one.
    [[nodiscard]] LaneMode guess(int index, std::size_t lane, const LaneMode& slower) const {
        const ProbeList::Entry& entry = tasks_[lane].front();
        const Solved* nearest = nullptr;
        double least = HUGE_VAL;
        for (const Solved& one : index < std::ssize(history_) ? std::span(history_[index])
                                                              : std::span<const Solved>()) {
            const double distance =
                entry.period / one.period +
                (is_coupled() ? std::abs(entry.direction - one.direction) / 100 : 0);
            nearest = distance < least ? &one : nearest;
            least = std::min(least, distance);
        }
        if (nearest != nullptr && least < 3) {
            LaneMode mode = nearest->mode;
            const double stretch =
                2 * (entry.period - nearest->period) / (entry.period + nearest->period);
            mode.speed *= 1 + std::min(stretch * (mode.speed / mode.group_velocity - 1), 0.3);
            return mode;
        }
        const double speed = slower.speed > 0 ? 1.08 * slower.speed
                                              : typical_speed(media_[lane].with_system(system_));
        if (!is_coupled()) {
            return {speed, {0.6, -0.8, 0}};
        }
        return {speed, {0.6, index == 0 ? 0.01 : 30, std::complex(0.0, 0.8)}};
    }

    void remember(int index, std::size_t lane, const LaneMode& mode) {
        constexpr std::size_t depth = 40;
        history_.resize(std::max<std::size_t>(history_.size(), index + 1));
        std::vector<Solved>& solved = history_[index];
        if (mode.speed > 0) {
            if (solved.size() == (is_coupled() ? depth : 1)) {
                solved.erase(solved.begin());
            }
            solved.push_back({tasks_[lane].front().period, tasks_[lane].front().direction, mode});
        }
    }

    /// Goes observable by observable, so that the lanes share each adjoint field's cost.
    void hand_over(const LaneModes& modes, const std::array<ModeLabels::Named, lane_count>& names) {
        std::array<std::size_t, lane_count> cursors{};
        for (const Observable observable : all_observables) {
            bool is_prepared = false;
            for (std::size_t lane = 0; lane < tasks_.size(); ++lane) {
                const LaneMode& mode = modes[lane];
                for (std::size_t& i = cursors[lane];
                     i < tasks_[lane].size() && tasks_[lane][i].observable == observable; ++i) {
                    ProbeList::Entry& entry = tasks_[lane][i];
                    if (mode.speed == 0 || entry.name != names[lane].name || !is_open(entry)) {
                        continue;
                    }
                    const double value = is_phase_velocity(observable) ? mode.speed
                                         : is_group_velocity(observable)
                                             ? mode.group_velocity
                                             : polarization(observable, batch_.motion(mode));
                    if (!(std::abs(value) < 1e3)) {
                        continue;  // Its divisor is too small to be known well here.
                    }
                    if (entry.wants_derivative) {
                        if (!std::exchange(is_prepared, true)) {
                            batch_.differentiate(observable);
                        }
                        batch_.derivative(static_cast<int>(lane), entry.sign, table_);
                    }
                    list_.finish(entry, {names[lane].status, value}, table_);
                }
            }
        }
    }

    const ProbeList& list_;
    System system_;
    bool has_q_;
    Batch batch_;
    std::span<const Task> tasks_;
    std::span<const WaveFrameModel> media_;
    std::vector<std::vector<Solved>> history_;  ///< By the index of the mode.
    PropertyTable table_;
};

/// A polarization's derivative couples Love and Rayleigh waves, even about a vertical axis.
bool needs_coupling(Task task) {
    return std::ranges::any_of(task, [](const ProbeList::Entry& entry) {
        return entry.wants_derivative && ratio_of(entry.observable);
    });
}

}  // namespace

void probe_in_lanes(const std::shared_ptr<const DepthProfile>& profile, const ProbeList& list,
                    std::span<const Task> tasks, Simd simd) {
    std::vector<LaneRun> runs;
    if (profile->has_vertical_axis() && std::ranges::none_of(tasks, needs_coupling)) {
        runs.reserve(2);
        runs.emplace_back(*profile, list, System::rayleigh, simd);
        runs.emplace_back(*profile, list, System::love, simd);
    } else {
        runs.emplace_back(*profile, list, System::coupled, simd);
    }
    // One mesh must be as fine as the shortest period needs, and as deep as the longest.
    constexpr double widest_span = 1.4;
    for (std::vector<WaveFrameModel> media; !tasks.empty(); tasks = tasks.subspan(media.size())) {
        media.clear();
        for (const Task& task : tasks.first(std::min<std::size_t>(lane_count, tasks.size()))) {
            if (task.front().period <= widest_span * tasks.front().front().period) {
                media.emplace_back(profile, System::coupled, task.front().period,
                                   Azimuth(Degrees(task.front().direction)));
            }
        }
        for (LaneRun& run : runs) {
            run.solve(tasks.first(media.size()), media);
        }
    }
}

}  // namespace anisopol::detail
