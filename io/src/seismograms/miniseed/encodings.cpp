#include "seismograms/miniseed/encodings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>

#include "seismograms/waveform_formats.hpp"

namespace anisopol::detail {
namespace {

[[noreturn]] void refuse_sample_count(std::size_t count) {
    throw InputError(fmt::format("{} samples cannot fit in it", count));
}

/// The lowest bits of a word, as a number in two's complement.
std::int32_t signed_bits(std::uint32_t word, unsigned bits) {
    return static_cast<std::int32_t>(word << (32 - bits)) >> (32 - bits);
}

/// The differences between samples that one word of a Steim frame holds.
struct SteimPacking {
    unsigned count = 0, bits = 0;
};

/// The first word of a frame has a code of two bits for each of its sixteen words. Steim 2 refines
/// codes 2 and 3 by the word's own two highest bits.
SteimPacking steim_packing(SampleEncoding encoding, unsigned code, std::uint32_t word) {
    constexpr std::array<SteimPacking, 4> plain{{{0, 0}, {4, 8}, {2, 16}, {1, 32}}};
    constexpr std::array<SteimPacking, 8> refined{
        {{0, 0}, {1, 30}, {2, 15}, {3, 10}, {5, 6}, {6, 5}, {7, 4}, {0, 0}}};
    if (encoding == SampleEncoding::steim1 || code < 2) {
        return plain[code];
    }
    const SteimPacking packing = refined[4 * (code - 2) + (word >> 30U)];
    if (packing.count == 0) {
        throw InputError("its samples cannot be decoded");
    }
    return packing;
}

/// Words 1 and 2 of the first frame are the first and the last sample. The first difference leads
/// from the record before, and is not needed.
std::vector<double> steim_samples(std::string_view payload, SampleEncoding encoding,
                                  std::endian order, std::size_t count) {
    constexpr std::size_t frame = 64;
    if (payload.size() < frame || count > 2 * payload.size()) {
        refuse_sample_count(count);
    }
    const auto word_at = [&](std::size_t at) {
        return number_at<std::uint32_t>(payload, at, order);
    };
    std::vector<double> samples;
    samples.reserve(count);
    std::uint32_t sample = word_at(4);  // Unsigned, so that a sum may wrap round.
    const std::size_t end = payload.size() / frame * frame;
    for (std::size_t at = 12; at < end && samples.size() < count; at += 4) {
        const std::size_t within = at % frame;
        const std::uint32_t word = word_at(at);
        const unsigned code = within == 0 ? 0 : word_at(at - within) >> (30 - within / 2) & 3U;
        const auto [held, bits] = steim_packing(encoding, code, word);
        // Differences of whole bytes lie in the order of time, whatever the order of bytes.
        const bool is_lowest_first = order == std::endian::little && bits % 8 == 0;
        for (unsigned i = 0; i < held && samples.size() < count; ++i) {
            if (!samples.empty()) {
                sample += signed_bits(word >> (bits * (is_lowest_first ? i : held - 1 - i)), bits);
            }
            samples.push_back(static_cast<std::int32_t>(sample));
        }
    }
    if (samples.size() < count) {
        throw InputError("its samples cannot be decoded");
    }
    if (sample != word_at(8)) {
        throw InputError("its Steim frames fail their check");
    }
    return samples;
}

/// Samples that are each one `Stored`, which `value` turns into a number.
template <class Stored, class Value = std::identity>
std::vector<double> plain_samples(std::string_view payload, std::endian order, std::size_t count,
                                  const Value& value = {}) {
    if (count > payload.size() / sizeof(Stored)) {
        refuse_sample_count(count);
    }
    std::vector<double> samples(count);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = value(number_at<Stored>(payload, i * sizeof(Stored), order));
    }
    return samples;
}

using ThreeBytes = std::array<std::uint8_t, 3>;

double int24_value(const ThreeBytes& bytes) {
    const bool is_big = std::endian::native == std::endian::big;
    return signed_bits(bytes[is_big ? 0 : 2] << 16U | bytes[1] << 8U | bytes[is_big ? 2 : 0], 24);
}

/// The old networks' words have a gain in their highest bits, and a mantissa in the rest.
double gain_ranged_value(SampleEncoding encoding, std::uint16_t word) {
    if (encoding == SampleEncoding::cdsn) {
        constexpr std::array gains{1, 4, 16, 128};
        return ((word & 0x3FFF) - 8191) * gains[word >> 14U];
    }
    const int gain = word >> 12U;
    if (encoding == SampleEncoding::sro) {
        if (gain > 10) {
            throw InputError("its samples cannot be decoded");
        }
        return std::ldexp(signed_bits(word, 12), 10 - gain);
    }
    return std::ldexp((word & 0xFFF) - 2048,
                      -(encoding == SampleEncoding::geoscope_gain3 ? gain & 7 : gain));
}

}  // namespace

std::vector<double> decode_samples(std::string_view payload, SampleEncoding encoding,
                                   std::endian order, std::size_t count) {
    switch (encoding) {
        case SampleEncoding::steim1:
        case SampleEncoding::steim2:
            return steim_samples(payload, encoding, order, count);
        case SampleEncoding::int16:
        case SampleEncoding::dwwssn:
            return plain_samples<std::int16_t>(payload, order, count);
        case SampleEncoding::int24:
        case SampleEncoding::geoscope24:
            return plain_samples<ThreeBytes>(payload, order, count, int24_value);
        case SampleEncoding::int32:
            return plain_samples<std::int32_t>(payload, order, count);
        case SampleEncoding::float32:
            return plain_samples<float>(payload, order, count);
        case SampleEncoding::float64:
            return plain_samples<double>(payload, order, count);
        case SampleEncoding::geoscope_gain3:
        case SampleEncoding::geoscope_gain4:
        case SampleEncoding::cdsn:
        case SampleEncoding::sro:
            return plain_samples<std::uint16_t>(payload, order, count, [&](std::uint16_t word) {
                return gain_ranged_value(encoding, word);
            });
        case SampleEncoding::text:
            break;
    }
    throw InputError(
        fmt::format("its encoding, {}, is not one that can be read", static_cast<int>(encoding)));
}

}  // namespace anisopol::detail
