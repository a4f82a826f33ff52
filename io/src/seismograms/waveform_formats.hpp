#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string_view>

#include "anisopol/io/held.hpp"
#include "text/text_file.hpp"

// These throw InputError with the cause alone; their callers add the name of the file.

namespace anisopol::detail {

/// A number at an offset that the caller has checked.
template <class Number>
[[nodiscard]] Number number_at(std::string_view bytes, std::size_t offset, std::endian order) {
    std::array<char, sizeof(Number)> raw{};
    std::memcpy(raw.data(), bytes.data() + offset, raw.size());
    if (order != std::endian::native) {
        std::reverse(raw.begin(), raw.end());
    }
    return std::bit_cast<Number>(raw);
}

/// A few of `count` samples, which `sample_at` gives by number. They are spread out, since a
/// stretch may be filled with zeros; and few, since each may cost a page of memory.
template <class SampleAt>
[[nodiscard]] std::vector<double> glimpse_of(std::size_t count, const SampleAt& sample_at) {
    constexpr std::size_t places = 16;
    std::vector<double> few(places);
    for (std::size_t i = 0; i < places; ++i) {
        few[i] = sample_at((2 * i + 1) * count / (2 * places));
    }
    return few;
}

/// What tells two copies of a channel apart within a file.
struct SampleOrigin {
    StatedMotion motion = StatedMotion::none;
    /// miniSEED 3's version of publication, in which the qualities R, D, Q and M of miniSEED 2 are
    /// 1 to 4. The higher is the later. Zero for SAC.
    int version = 0;
    bool is_floating = false;

    auto operator<=>(const SampleOrigin&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct LeapStep {
    double time = 0;  ///< The midnight that follows it.
    int step = 1;     ///< −1 if a second was left out.
};

/// One SAC file or one miniSEED record, whose samples are decoded only if they are wanted.
struct Block {
    Seismogram head;  ///< Without samples.
    std::size_t count = 0;
    std::size_t first_byte = 0, last_byte = 0;
    SampleOrigin origin = {};
    std::optional<LeapStep> leap = std::nullopt;  ///< One that the record announces.
    std::function<std::vector<double>()> samples = {};
    /// Some of the samples, cheaply. Empty if they are stored as integers.
    std::function<std::vector<double>()> glimpse = {};

    [[nodiscard]] double end() const {
        return head.trace.start + head.trace.interval * (static_cast<double>(count) - 1);
    }
};

using BlockVisitor = std::function<void(const Block&)>;

[[nodiscard]] bool is_sac(std::string_view bytes);
void visit_sac(std::string_view bytes, const BlockVisitor& visit, const NoteSink& on_note);

[[nodiscard]] bool is_miniseed(std::string_view bytes);
/// Passes over corrupt records with a note; so does a record whose `samples` throw.
void visit_miniseed(std::string_view bytes, const BlockVisitor& visit, const NoteSink& on_note);

}  // namespace anisopol::detail
