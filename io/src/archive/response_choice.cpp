#include "archive/response_choice.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace anisopol::detail {
namespace {

/// What a channel's samples and claims together show.
struct SampleEvidence {
    std::string name;
    StatedMotion motion = StatedMotion::none;
    double peak = 0;
    bool is_whole = true;

    [[nodiscard]] bool is_stated() const { return motion != StatedMotion::none; }
    /// No digitiser records less than one count.
    [[nodiscard]] bool is_under_a_count() const { return peak > 0 && peak < 1; }
};
using SensorEvidence = std::array<SampleEvidence, 3>;

/// Whether a response ends in counts. One that ends in volts, or is a mere sign, is under 1e5 for
/// each m/s at 1 Hz, and its samples may well be under 1.
bool gives_counts(const std::optional<InstrumentResponse>& response) {
    constexpr double least_sensitivity = 1e5;
    return response && std::abs(response->at(1)) / (2 * std::numbers::pi) > least_sensitivity;
}

SensorEvidence weigh_samples(const Record& record, const std::array<ChannelClaims, 3>& claims,
                             NoteCounter& notes) {
    SensorEvidence all;
    for (std::size_t i = 0; i < all.size(); ++i) {
        SampleEvidence& one = all.at(i) = {record.channels.at(i).name, claims.at(i).motion};
        for (const Trace& trace : record.channels.at(i).traces) {
            one.peak = std::max(one.peak, peak_of(trace.samples));
            one.is_whole = one.is_whole && are_whole(trace.samples);
        }
        // Some converters set idep to what the sensor feels, and leave the samples in counts.
        if (one.is_stated() && one.is_whole && one.peak > 0 &&
            gives_counts(claims.at(i).listed.response)) {
            notes.add("idep of counts",
                      fmt::format("the SAC header (idep) of {} says {}, but its samples are whole "
                                  "numbers, so they are taken as counts",
                                  one.name, motion_name(one.motion)));
            one.motion = StatedMotion::none;
        }
    }
    return all;
}

/// Why the channels cannot be used together, if some are corrected and others are not.
std::optional<std::string> mixture_in(const SensorEvidence& all) {
    // Counts and metres differ by a million or more, and the components of one motion by under 50.
    constexpr double other_unit = 1e4;
    for (const SampleEvidence& one : all) {
        for (const SampleEvidence& other : all) {
            if (one.is_stated() && !other.is_stated() && other.peak >= 1) {
                return fmt::format(
                    "by idep {} is {}, but {} is not corrected; raw and corrected "
                    "channels cannot be mixed",
                    one.name, motion_name(one.motion), other.name);
            }
            if (one.is_under_a_count() && other.peak >= 1 && other.peak > other_unit * one.peak) {
                return fmt::format(
                    "{} reaches {:.2g} and {} reaches {:.2g}, so they are in different "
                    "units; raw and corrected channels cannot be mixed",
                    one.name, one.peak, other.name, other.peak);
            }
        }
    }
    return std::nullopt;
}

/// Channels of which some header says that they are ground motion.
std::optional<Rejection> equate_motions(Record& record, const SensorEvidence& all,
                                        bool has_responses, NoteCounter& notes) {
    std::set<StatedMotion> kinds;
    for (const SampleEvidence& one : all) {
        kinds.insert(one.motion);
    }
    const bool has_unstated = kinds.erase(StatedMotion::none) > 0;
    if (kinds.size() == 1) {
        if (has_unstated) {
            notes.add("idep lacking",
                      fmt::format("{}: only some channels have idep set; all are taken as {}",
                                  record.event.name, motion_name(*kinds.begin())));
        } else if (has_responses) {
            notes.add(
                "corrected",
                "the SAC headers (idep) say that the responses are removed, so none is applied");
        } else {
            notes.add("no responses",
                      "no responses are given, so those of the three channels are assumed equal");
        }
        return std::nullopt;
    }
    if (has_unstated) {
        return Rejection{
            record.event.name, "response",
            "by idep two channels are different kinds of motion, and the third does not say"};
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
        // Each derivative in time is a zero at the origin.
        const auto order =
            static_cast<int>(all.at(i).motion) - static_cast<int>(StatedMotion::displacement);
        record.channels.at(i).response = {1, std::vector<std::complex<double>>(order)};
    }
    notes.add(
        "mixed idep",
        fmt::format("{}: by idep {} is {}, {} is {} and {} is {}; they are brought to one kind",
                    record.event.name, all[0].name, motion_name(all[0].motion), all[1].name,
                    motion_name(all[1].motion), all[2].name, motion_name(all[2].motion)));
    return std::nullopt;
}

/// Channels that still have their instruments' responses.
std::optional<Rejection> apply_listed(Record& record, const SensorEvidence& all,
                                      const std::array<ChannelClaims, 3>& claims,
                                      NoteCounter& notes) {
    int known = 0;
    int shaped = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const ListedChannel& listed = claims.at(i).listed;
        if (listed.has_responses && !listed.other_locations.empty()) {
            return Rejection{
                record.event.name, "response",
                fmt::format("the metadata lack {}, and have that channel only under the "
                            "location code {}, which may be another sensor",
                            all.at(i).name, listed.other_locations)};
        }
        if (!listed.response && !listed.response_fault.empty()) {
            return Rejection{record.event.name, "response", listed.response_fault};
        }
        known += listed.response ? 1 : 0;
        shaped += listed.response && listed.response->has_shape() ? 1 : 0;
    }
    if (known == 3 && shaped % 3 == 0) {
        for (std::size_t i = 0; i < all.size(); ++i) {
            record.channels.at(i).response = claims.at(i).listed.response;
        }
        if (shaped == 0) {
            notes.add(
                "gains",
                "the metadata give only gains, so the responses are assumed to have one shape");
        }
        if (std::ranges::none_of(all, &SampleEvidence::is_whole)) {
            notes.add("processed", record.event.name +
                                       ": the samples are not whole counts, so they have been "
                                       "processed; the responses "
                                       "are applied, which is wrong if they were removed already");
        }
    } else if (known > 0) {
        notes.add("some responses",
                  record.event.name +
                      ": not every channel has a full response, so they are assumed equal");
    } else if (claims[0].listed.has_responses) {
        notes.add("other responses",
                  fmt::format("{}: the metadata have responses, but none for {}, {} or {} then, so "
                              "those are assumed equal",
                              record.event.name, all[0].name, all[1].name, all[2].name));
    } else {
        notes.add("no responses",
                  "no responses are given, so those of the three channels are assumed equal");
    }
    return std::nullopt;
}

}  // namespace

std::string_view motion_name(StatedMotion motion) {
    constexpr std::array<std::string_view, 4> names{"counts", "displacement", "velocity",
                                                    "acceleration"};
    return names.at(static_cast<std::size_t>(motion));
}

std::optional<Rejection> choose_responses(Record& record,
                                          const std::array<ChannelClaims, 3>& claims,
                                          NoteCounter& notes) {
    const SensorEvidence all = weigh_samples(record, claims, notes);
    if (const std::optional<std::string> mixture = mixture_in(all)) {
        return Rejection{record.event.name, "response", *mixture};
    }
    const auto any_claim = [&](const auto& test) { return std::ranges::any_of(claims, test); };
    if (std::ranges::any_of(all, &SampleEvidence::is_stated)) {
        return equate_motions(record, all, any_claim([](const ChannelClaims& one) {
                                  return one.listed.response.has_value();
                              }),
                              notes);
    }
    const double peak = std::ranges::max(all, {}, &SampleEvidence::peak).peak;
    if (peak > 0 && peak < 1 && any_claim([](const ChannelClaims& one) {
            return gives_counts(one.listed.response) || !one.listed.other_locations.empty() ||
                   !one.listed.response_fault.empty();
        })) {
        notes.add(
            "seems corrected",
            fmt::format("{}: the samples reach only {:.2g}, under one count, so they seem to be "
                        "corrected already; no response is applied",
                        record.event.name, peak));
        return std::nullopt;
    }
    return apply_listed(record, all, claims, notes);
}

}  // namespace anisopol::detail
