#include "trains/trace_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace anisopol::detail {
namespace {

std::span<const double> samples_within(const Trace& trace, Interval times) {
    const auto place = [&](double time) {
        return static_cast<std::size_t>(std::clamp((time - trace.start) / trace.interval, 0.0,
                                                   static_cast<double>(trace.samples.size())));
    };
    return std::span(trace.samples).subspan(place(times.low), place(times.high) - place(times.low));
}

/// The end of the run of equal samples that starts at `first`.
std::size_t run_end(std::span<const double> samples, std::size_t first) {
    std::size_t last = first + 1;
    while (last < samples.size() && samples[last] == samples[first]) {
        ++last;
    }
    return last;
}

/// A smooth peak can hold its value for a few samples too, but then it leaves it slowly.
bool is_clipped(std::span<const double> samples, double extreme, double quantum) {
    std::size_t abrupt = 0;
    for (std::size_t first = 0; first < samples.size(); first = run_end(samples, first)) {
        const std::size_t length = run_end(samples, first) - first;
        const double beside = samples[first >= length ? first - length : 0];
        if (samples[first] == extreme && length > 1 && std::abs(beside - extreme) > 20 * quantum) {
            abrupt += length;
        }
    }
    return abrupt >= 3;
}

void check_samples(const std::string& name, std::span<const double> samples) {
    const auto [low, high] = std::ranges::minmax(samples);
    if (low == high) {
        throw Unusable("dead", fmt::format("{} stays at {:g}", name, low));
    }
    const bool are_counts =
        std::ranges::all_of(samples, [](double x) { return x == std::rint(x); });
    const double peak = std::max(-low, high);
    constexpr double full_scale = 1U << 23U;
    const double quantum = std::max(are_counts ? 1.0 : 0.0, 1e-7 * peak);
    if (is_clipped(samples, low, quantum) || is_clipped(samples, high, quantum) ||
        (are_counts && peak > 0.99 * full_scale && peak <= full_scale)) {
        throw Unusable("clipped", fmt::format("{} is clipped at {:g}", name, peak));
    }
}

/// Splits a trace where a gap has been filled: with a constant, or with what is not a number.
void split_at_fills(const Trace& trace, std::vector<Trace>& pieces) {
    const std::vector<double>& samples = trace.samples;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const double sample : samples) {
        low = std::isfinite(sample) ? std::min(low, sample) : low;
        high = std::isfinite(sample) ? std::max(high, sample) : high;
    }
    const auto keep = [&](std::size_t first, std::size_t last) {
        if (last > first) {
            pieces.push_back({trace.start + static_cast<double>(first) * trace.interval,
                              trace.interval,
                              {samples.begin() + first, samples.begin() + last}});
        }
    };
    std::size_t begin = 0;
    for (std::size_t first = 0, last = 0; first < samples.size(); first = last) {
        last = run_end(samples, first);
        const double value = samples[first];
        const double step = std::max(std::abs(samples[first > 0 ? first - 1 : 0] - value),
                                     std::abs(samples[std::min(last, samples.size() - 1)] - value));
        const bool is_long = static_cast<double>(last - first) > std::max(10.0, 5 / trace.interval);
        const bool is_one_count = step == 1;
        if (!std::isfinite(value) || (is_long && !is_one_count && step > 1e-3 * (high - low) &&
                                      value != low && value != high)) {
            keep(begin, first);
            begin = last;
        }
    }
    keep(begin, samples.size());
}

std::string after_event(double time) {
    return fmt::format("{:.0f} s {} the event", std::abs(time), time < 0 ? "before" : "after");
}

}  // namespace

void UnbrokenTrace::require(Interval times, std::string_view what) const {
    const bool is_late = trace.start > times.low;
    if (is_late || trace.end() < times.high) {
        const bool is_gap = is_late ? has_gap_before : has_gap_after;
        throw Unusable(
            is_gap ? "gap" : "short_record",
            fmt::format("{} {}{} {}, and {} from {:.0f} to {:.0f} s", channel,
                        is_gap ? "has a gap that " : "", is_late != is_gap ? "starts" : "ends",
                        after_event(is_late ? trace.start : trace.end()), what, times.low,
                        times.high));
    }
}

UnbrokenTrace best_stretch(const Channel& channel, double origin, Interval waves,
                           std::string_view what) {
    constexpr double harmless_tear = 0.05;  // s
    std::vector<Trace> pieces;
    for (const Trace& trace : channel.traces) {
        if (!(trace.interval > 1e-6 && std::isfinite(trace.interval + trace.start))) {
            throw Unusable("rate", channel.name + " has no valid start or sampling interval");
        }
    }
    for (Trace& trace : joined(channel.traces, harmless_tear)) {
        trace.start -= origin;
        split_at_fills(trace, pieces);
    }
    if (pieces.empty()) {
        throw Unusable("dead", channel.name + " holds no numbers");
    }
    const auto held = [&](const Trace& trace) {
        return std::min(trace.end(), waves.high) - std::max(trace.start, waves.low);
    };
    Trace& best = *std::ranges::max_element(pieces, {}, held);
    UnbrokenTrace stretch{channel.name, {}};
    for (const Trace& piece : pieces) {
        stretch.has_gap_before |= piece.start < best.start;
        stretch.has_gap_after |= piece.end() > best.end();
    }
    stretch.trace = std::move(best);
    const std::span<const double> samples = samples_within(stretch.trace, waves);
    if (samples.size() < 8) {
        stretch.require(waves, fmt::format("{} last", what));
        throw Unusable("rate", fmt::format("{} has too few samples during {}", channel.name, what));
    }
    check_samples(channel.name, samples);
    return stretch;
}

}  // namespace anisopol::detail
