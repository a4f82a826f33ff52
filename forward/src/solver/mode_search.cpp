#include "solver/mode_search.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "solver/energy_form.hpp"
#include "solver/mode_root.hpp"

namespace anisopol::detail {
namespace {

/// Speeds are cut into windows, each with its own mesh: a slow mode needs a fine, shallow one, and
/// a mode near its cut-off a very deep one. Window 0 is the fastest.
template <System S>
class Ladder final : public ModeSearch {
public:
    explicit Ladder(WaveFrameModel medium)
        : medium_(std::move(medium)), limit_(fastest_trapped(medium_)) {}

    std::shared_ptr<const Eigenmode> mode(int index) override {
        if (limit_ == 0) {
            return nullptr;
        }
        int rung = 0;
        for (const double start = typical_speed(medium_); edge(rung + 1) > start;) {
            ++rung;
        }
        Counted low = count_at(rung, wavenumber(rung));
        Counted high = low;
        if (low.count > index) {
            while ((high = count_at(rung, wavenumber(rung + 1))).count > index) {
                low = high;
                ++rung;
            }
        }
        while (low.count <= index) {
            if (rung-- == 0) {
                return nullptr;
            }
            high = low;
            low = count_at(rung, wavenumber(rung));
        }
        while (low.count - high.count > 1 && high.wavenumber > low.wavenumber * (1 + 1e-13)) {
            const Counted middle = count_at(rung, (low.wavenumber + high.wavenumber) / 2);
            (middle.count > index ? low : high) = middle;
        }
        return converge<S>(window(rung).discrete, index, low.wavenumber, high.wavenumber);
    }

    std::optional<int> count(double wavenumber) override {
        const std::optional<EnergyForm<S>> discrete = discrete_for(wavenumber);
        return discrete ? std::optional(discrete->factor(wavenumber, scratch_)) : std::nullopt;
    }

    std::optional<Field> response(double wavenumber, const Displacement& load) override {
        const std::optional<EnergyForm<S>> discrete = discrete_for(wavenumber);
        if (!discrete) {
            return std::nullopt;
        }
        discrete->factor(wavenumber, scratch_);
        return discrete->field(discrete->solve(scratch_, discrete->surface_load(load)));
    }

private:
    struct Counted {
        double wavenumber;
        int count;
    };

    struct Window {
        std::shared_ptr<const EnergyForm<S>> discrete;
        std::map<double, int> counts;
    };

    /// The fast edge of a window.
    [[nodiscard]] double edge(int rung) const {
        constexpr std::array near_limit{1.0, 0.998, 0.96};
        return limit_ * (rung < 3 ? near_limit[rung] : near_limit[2] * std::pow(1.2, 2 - rung));
    }

    [[nodiscard]] double wavenumber(int rung) const { return medium_.omega() / edge(rung); }

    Window& window(int rung) {
        Window& found = windows_[rung];
        if (!found.discrete) {
            found.discrete = std::make_shared<EnergyForm<S>>(medium_, edge(rung + 1), edge(rung));
        }
        return found;
    }

    Counted count_at(int rung, double wavenumber) {
        Window& where = window(rung);
        const auto [known, is_new] = where.counts.try_emplace(wavenumber);
        if (is_new) {
            known->second = where.discrete->factor(wavenumber, scratch_);
        }
        return {wavenumber, known->second};
    }

    [[nodiscard]] std::optional<EnergyForm<S>> discrete_for(double wavenumber) const {
        const double speed = medium_.omega() / wavenumber;
        if (speed > limit_) {
            return std::nullopt;
        }
        return EnergyForm<S>(medium_, speed, speed);
    }

    WaveFrameModel medium_;
    double limit_;
    std::map<int, Window> windows_;
    FactorsOf<S> scratch_;
};

}  // namespace

double typical_speed(const WaveFrameModel& medium) {
    // A fundamental mode feels the S speed at about the depth that an S wave reaches in this part
    // of a period, and travels somewhat more slowly. A poor guess only costs iterations.
    constexpr double sensed_periods = 0.3;
    constexpr double love_share = 0.95;
    constexpr double rayleigh_share = 0.88;
    double time = sensed_periods * 2 * std::numbers::pi / medium.omega();
    double speed = 0;
    for (const Slab& slab : medium.profile().slabs()) {
        speed = medium.slowest(slab);
        time -= (slab.base - slab.top) / speed;
        if (time < 0) {
            break;
        }
    }
    return (medium.system() == System::love ? love_share : rayleigh_share) * speed;
}

std::unique_ptr<ModeSearch> ModeSearch::of(const WaveFrameModel& medium) {
    if (medium.system() == System::love) {
        return std::make_unique<Ladder<System::love>>(medium);
    }
    if (medium.system() == System::rayleigh) {
        return std::make_unique<Ladder<System::rayleigh>>(medium);
    }
    return std::make_unique<Ladder<System::coupled>>(medium);
}

}  // namespace anisopol::detail
