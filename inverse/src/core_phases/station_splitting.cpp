#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/core_phases.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "anisopol/inverse/harmonics.hpp"
#include "measure/misorientation.hpp"
#include "measure/station_steps.hpp"

namespace anisopol {
namespace {

using namespace detail;

/// Noise, splitting and the path turn the motion of a core phase by less than this, in degrees.
constexpr double largest_swing = 25;

EventSplitting split_on_best(const Event& event, std::size_t index, const RecordSource& source,
                             const SplittingSettings& settings) {
    const auto times = splitting_times(event, source.location(index), settings);
    if (const auto* rejections = std::get_if<std::vector<Rejection>>(&times)) {
        return {.rejections = *rejections};
    }
    const auto found = source.sensors(index, std::get<Interval>(times));
    if (const Rejection* none = std::get_if<Rejection>(&found)) {
        return {.rejections = {*none}};
    }
    EventSplitting result;
    const auto use = [&](const Record& record) {
        result = measure_splitting(record, settings);
        result.waveforms = {};
        return result.has_fault ? std::optional(result.rejections.front()) : std::nullopt;
    };
    const std::optional<Rejection> fault =
        use_first_sound(event, index, std::get<std::vector<RecordMaker>>(found), source, use);
    return fault ? EventSplitting{.rejections = {*fault}} : result;
}

/// Noise turns the motion by about half of 1/snr, in radians.
Degrees turn_sigma(const SplitWave& wave) {
    return Degrees::from_radians(std::clamp(0.5 / wave.snr, 0.01, 1.0));
}

/// Moves each wave for which `fault(wave)` gives a text to the rejections.
template <class Fault>
void reject_waves(MeasuredSplitting& result, const char* reason, const Fault& fault) {
    std::erase_if(result.waves, [&](const SplitWave& wave) {
        const std::string detail = fault(wave);
        if (!detail.empty()) {
            result.rejections.push_back(
                {wave.intensity.event, reason, fmt::format("{}: {}", name(wave.phase), detail)});
        }
        return !detail.empty();
    });
}

void judge_directions(MeasuredSplitting& result, const SplittingSettings& settings) {
    // A wave shows only the line of its motion.
    constexpr double half_turn = 180;
    std::vector<SeenTurn> seen;
    for (const SplitWave& wave : result.waves) {
        seen.push_back({wave.turn, wave.intensity.azimuth});
    }
    const SharedTurn shared = shared_turn(seen, half_turn, largest_swing);
    if (shared.is_mirrored) {
        reject_waves(result, "handedness", [](const SplitWave&) {
            return "the waves' directions show that one horizontal is reversed, or that the two "
                   "are "
                   "swapped, which changes the sign of every intensity; mend the metadata";
        });
        return;
    }
    const auto swing = [&](const SplitWave& wave) {
        return std::remainder(wave.turn.value() - shared.angle, 180);
    };
    if (std::ssize(result.waves) >= least_consensus) {
        reject_waves(result, "direction", [&](const SplitWave& wave) {
            return std::abs(swing(wave)) <= largest_swing
                       ? ""
                       : fmt::format("it moves {:.0f}° away from where the other waves do",
                                     std::abs(swing(wave)));
        });
    }
    std::vector<EventMeasurements> turns;
    for (const SplitWave& wave : result.waves) {
        turns.push_back(
            {.azimuth = wave.intensity.azimuth,
             .misorientation = {{Degrees(shared.angle + swing(wave)), turn_sigma(wave)}}});
    }
    result.misorientation = estimate_misorientation(turns);
    if (result.misorientation) {
        result.misorientation->angle =
            Degrees(std::remainder(result.misorientation->angle.value(), 180));
        warn_of_turns(*result.misorientation, settings.misorientation,
                      ", which does not change the intensities", result.rejections,
                      result.warnings);
    }
}

}  // namespace

std::vector<Measurement> MeasuredSplitting::intensities() const {
    std::vector<Measurement> all;
    std::ranges::transform(waves, std::back_inserter(all), &SplitWave::intensity);
    return all;
}

MeasuredSplitting measure_station_splitting(std::span<const Event> events,
                                            const RecordSource& source,
                                            const SplittingSettings& settings,
                                            const ProgressCallback& progress) {
    validate(settings);
    std::vector<EventSplitting> measured(events.size());
    ProgressCounter counter(progress, "event", static_cast<int>(events.size()));
    in_parallel(events.size(), [&](std::size_t i) {
        measured[i] = split_on_best(events[i], i, source, settings);
        counter.step();
    });
    MeasuredSplitting result;
    for (EventSplitting& event : measured) {
        std::ranges::move(event.waves, std::back_inserter(result.waves));
        std::ranges::move(event.rejections, std::back_inserter(result.rejections));
    }
    judge_directions(result, settings);
    if (!result.waves.empty()) {
        const HarmonicAnalysis analysis = fit_harmonics(result.intensities());
        result.average = analysis.splitting;
        std::ranges::copy(analysis.errors.warnings, std::back_inserter(result.warnings));
    }
    return result;
}

}  // namespace anisopol
