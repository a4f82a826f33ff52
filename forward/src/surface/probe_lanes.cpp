#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "anisopol/forward/detail/parallel.hpp"
#include "simd/mode_guesses.hpp"
#include "simd/simd_derivatives.hpp"
#include "solver/mode_labels.hpp"
#include "solver/mode_search.hpp"
#include "surface/probe_list.hpp"

namespace anisopol::detail {
namespace {

using Task = std::span<ProbeList::Entry>;

/// The largest ratio of the periods that share a mesh, which must be as fine as the shortest needs
/// and as deep as the longest.
constexpr double widest_span = 1.4;

/// A polarization this large has so small a divisor that it is left to the scalar solver.
constexpr double largest_ratio = 1e3;

/// So is that of a mode which moves the surface by less than this, against its motion at depth.
/// The scalar solver decides whether such a mode is buried.
constexpr double faintest_surface = 1e-8;

/// The errors allowed in a mode's motion, over the tolerance of the mesh. With a larger first,
/// finite differences of the values lose their sixth digit. Derivatives alone need fewer.
constexpr double value_slack = 30;
constexpr double derivative_slack = 1000;
/// A derivative's error is some thousand times that of the motion, so at the full tolerance its
/// sixth digit needs the mode to settle further.
constexpr double full_derivative_share = 0.1;

bool is_phase_velocity(Observable observable) {
    return !ratio_of(observable) && !is_group_velocity(observable);
}

/// The modes of one system, through a run of tasks.
class LaneRun {
public:
    LaneRun(const DepthProfile& profile, const ProbeList& list, System system, Simd simd,
            const ProbeEffort& effort)
        : profile_(profile),
          list_(list),
          system_(system),
          simd_(simd),
          effort_(effort),
          search_(profile, system, simd, effort.tolerance),
          derivatives_(search_, effort) {}

    /// Deals the tasks that need this system out to the lanes. `media` has one for each task.
    void run(std::span<const Task> tasks, std::span<const WaveFrameModel> media) {
        std::vector<Task> batch;
        std::vector<WaveFrameModel> of_batch;
        for (std::size_t i = 0; i <= tasks.size(); ++i) {
            const bool is_full =
                i == tasks.size() || batch.size() == lane_count ||
                (!batch.empty() && tasks[i].front().period > widest_span * batch[0].front().period);
            if (is_full && !batch.empty()) {
                solve(batch, of_batch);
                batch.clear();
                of_batch.clear();
            }
            if (i < tasks.size() &&
                std::ranges::any_of(tasks[i], [&](const auto& entry) { return is_open(entry); })) {
                batch.push_back(tasks[i]);
                of_batch.push_back(media[i]);
            }
        }
    }

private:
    void solve(std::span<const Task> tasks, std::span<const WaveFrameModel> media) {
        throw_if_cancelled();
        tasks_ = tasks;
        media_ = media;
        ByLane<bool> is_over{};
        ByLane<ModeLabels> labels;
        ByLane<double> slowest{};
        search_.set_media(media);
        for (int index = next_index(-1, is_over); index >= 0; index = next_index(index, is_over)) {
            ByLane<LaneGoal> goals{};
            for (std::size_t lane = 0; lane < tasks.size(); ++lane) {
                goals[lane] = is_over[lane] ? LaneGoal{} : goal(index, lane, slowest[lane]);
            }
            const ByLane<LaneMode>& modes = search_.find(index, goals);
            derivatives_.forget();
            ByLane<ModeLabels::Named> names{};
            for (std::size_t lane = 0; lane < tasks.size(); ++lane) {
                const LaneMode& mode = modes[lane];
                guesses_[index].remember(tasks[lane].front().period, direction(lane), mode);
                if (mode.is_found()) {
                    names[lane] = is_coupled() ? labels[lane].next(mode.transverse_share)
                                               : ModeLabels::Named{{wave(), index}, Status::ok};
                    slowest[lane] = media[lane].omega() / mode.wavenumber;
                }
                // Coupled modes are named by counting, so one that is lost loses the rest.
                is_over[lane] |=
                    mode.outcome == LaneMode::Outcome::absent || (is_coupled() && !mode.is_found());
            }
            hand_over(names);
            hand_over_absent(index);
        }
    }

    [[nodiscard]] bool is_coupled() const { return system_ == System::coupled; }
    [[nodiscard]] Wave wave() const {
        return system_ == System::love ? Wave::love : Wave::rayleigh;
    }
    [[nodiscard]] double direction(std::size_t lane) const {
        return profile_.has_vertical_axis() ? 0 : tasks_[lane].front().direction;
    }

    /// Whether an entry is still to do, and belongs to this system.
    [[nodiscard]] bool is_open(const ProbeList::Entry& entry) const {
        return entry.stage == ProbeList::Stage::open && (is_coupled() || entry.name.wave == wave());
    }

    /// The next mode that some entry may need; −1 if none.
    [[nodiscard]] int next_index(int last, const ByLane<bool>& is_over) const {
        int next = -1;
        for (std::size_t lane = 0; lane < tasks_.size(); ++lane) {
            for (const ProbeList::Entry& entry : is_over[lane] ? Task() : tasks_[lane]) {
                const int own = is_coupled() ? last + 1 : entry.name.number;
                next = own > last && (next < 0 || own < next) && is_open(entry) ? own : next;
            }
        }
        return next;
    }

    /// `slowest` is the speed of a slower mode of this task, or zero.
    [[nodiscard]] LaneGoal goal(int index, std::size_t lane, double slowest) {
        std::array tolerances{HUGE_VAL, HUGE_VAL};
        bool is_wanted = false;
        for (const ProbeList::Entry& entry : tasks_[lane]) {
            if (is_open(entry) && (is_coupled() || entry.name.number == index)) {
                is_wanted = true;
                const double slack = !is_phase_velocity(entry.observable) ? value_slack
                                     : entry.wants_derivative             ? derivative_slack
                                                                          : HUGE_VAL;
                const bool is_full = entry.wants_derivative && effort_.tolerance <= full_tolerance;
                const double share = is_full ? full_derivative_share : 1;
                double& tolerance = tolerances[static_cast<std::size_t>(entry.name.wave)];
                tolerance = std::min(tolerance, share * slack * effort_.tolerance);
            }
        }
        if (!is_wanted) {
            return {};
        }
        LaneGoal result = guesses_[index].guess(tasks_[lane].front().period, direction(lane));
        if (result.speed == 0) {
            // The slowest coupled mode is mostly a Rayleigh wave, and the next a Love wave.
            result = {.speed = slowest > 0 ? 1.08 * slowest
                                           : typical_speed(search_.medium(static_cast<int>(lane))),
                      .uncertainty = 0.06,
                      .surface = {0.6, is_coupled() && index == 0 ? 0.0 : 3.0, -0.8}};
        }
        result.slowest = slowest;
        result.motion_tolerance = tolerances;
        return result;
    }

    [[nodiscard]] PropertyTable& table() {
        if (table_.cols() == 0) {
            table_.setZero(Eigen::NoChange, std::min(effort_.nodes, profile_.properties().cols()));
        }
        return table_;
    }

    /// Goes observable by observable, so that the lanes share each adjoint field's cost.
    void hand_over(const ByLane<ModeLabels::Named>& names) {
        ByLane<std::size_t> cursors{};
        for (const Observable observable : all_observables) {
            bool is_prepared = false;
            for (int lane = 0; lane < std::ssize(tasks_); ++lane) {
                const LaneMode& mode = search_.modes()[lane];
                const Task task = tasks_[lane];
                std::optional<double> value;
                for (std::size_t& i = cursors[lane];
                     i < task.size() && task[i].observable == observable; ++i) {
                    ProbeList::Entry& entry = task[i];
                    if (!mode.is_found() || entry.name != names[lane].name || !is_open(entry)) {
                        continue;
                    }
                    value = value ? value : derivatives_.value(lane, observable);
                    if (!is_trusted(observable, mode, *value)) {
                        entry.stage = ProbeList::Stage::declined;
                        continue;
                    }
                    if (entry.wants_derivative) {
                        if (!std::exchange(is_prepared, true)) {
                            derivatives_.differentiate(observable);
                        }
                        derivatives_.copy_derivative(lane, entry.sign, table());
                    }
                    list_.finish(entry, {names[lane].status, value}, table_);
                }
            }
        }
    }

    [[nodiscard]] static bool is_trusted(Observable observable, const LaneMode& mode,
                                         double value) {
        return !ratio_of(observable) ||
               (std::abs(value) < largest_ratio &&
                mode.surface.squaredNorm() > faintest_surface * faintest_surface);
    }

    /// Finishes the entries of the lanes that have run out of modes, as `find_modes` would.
    void hand_over_absent(int index) {
        std::array<std::optional<ByLane<int>>, 2> counts;
        for (std::size_t lane = 0; lane < tasks_.size(); ++lane) {
            const bool is_absent = search_.modes()[lane].outcome == LaneMode::Outcome::absent;
            for (ProbeList::Entry& entry : is_absent ? tasks_[lane] : Task()) {
                if (!is_open(entry) || (!is_coupled() && entry.name.number < index)) {
                    continue;
                }
                // A coupled mode is leaky if the azimuthal average still has it. With a vertical
                // axis it then exists, since nothing couples it to the wave that radiates.
                bool is_in_average = false;
                if (is_coupled() && (profile_.is_flat() || profile_.has_vertical_axis())) {
                    auto& count = counts[static_cast<std::size_t>(entry.name.wave)];
                    count = count ? count : count_in_average(entry.name.wave);
                    is_in_average = (*count)[lane] > entry.name.number;
                    if ((*count)[lane] < 0 || (is_in_average && profile_.has_vertical_axis())) {
                        continue;
                    }
                }
                if (entry.wants_derivative) {
                    table().setZero();
                }
                list_.finish(
                    entry, {is_in_average || !profile_.is_flat() ? Status::leaky : Status::absent},
                    table_);
            }
        }
    }

    [[nodiscard]] ByLane<int> count_in_average(Wave of) {
        std::optional<SimdSearch>& search = averages_[static_cast<std::size_t>(of)];
        if (!search) {
            search.emplace(profile_, of == Wave::love ? System::love : System::rayleigh, simd_,
                           effort_.tolerance);
        }
        search->set_media(media_);
        return search->count_trapped();
    }

    const DepthProfile& profile_;
    const ProbeList& list_;
    System system_;
    Simd simd_;
    ProbeEffort effort_;
    SimdSearch search_;
    SimdDerivatives derivatives_;
    std::array<std::optional<SimdSearch>, 2> averages_;  ///< By `Wave`.
    std::span<const Task> tasks_;
    std::span<const WaveFrameModel> media_;
    std::map<int, ModeGuesses> guesses_;  ///< By the index of the mode.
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
                    std::span<const Task> tasks, Simd simd, const ProbeEffort& effort) {
    std::vector<WaveFrameModel> media;
    media.reserve(tasks.size());
    for (const Task& task : tasks) {
        media.emplace_back(profile, System::coupled, task.front().period,
                           Azimuth(Degrees(task.front().direction)));
    }
    const bool is_coupled =
        !profile->has_vertical_axis() || std::ranges::any_of(tasks, needs_coupling);
    for (const System system : {System::coupled, System::rayleigh, System::love}) {
        if (is_coupled == (system == System::coupled)) {
            LaneRun(*profile, list, system, simd, effort).run(tasks, media);
        }
    }
}

}  // namespace anisopol::detail
