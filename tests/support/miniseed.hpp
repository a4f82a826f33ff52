#pragma once

#include <boost/crc.hpp>
#include <chrono>
#include <cmath>
#include <cstring>

#include "anisopol/io/seismograms.hpp"

namespace anisopol::test {

/// Packs the next differences into one word of Steim 2, as many as fit, and returns its code.
inline uint32_t pack_steim_2(std::span<const int32_t> counts, std::size_t& next, uint32_t& word) {
    constexpr std::array<std::array<uint32_t, 4>, 7> forms{// How many, their bits, code, subcode.
                                                           {{7, 4, 3, 2},
                                                            {6, 5, 3, 1},
                                                            {5, 6, 3, 0},
                                                            {4, 8, 1, 0},
                                                            {3, 10, 2, 3},
                                                            {2, 15, 2, 2},
                                                            {1, 30, 2, 1}}};
    for (const auto& [count, bits, code, subcode] : forms) {
        word = 0;
        std::size_t i = next;
        for (; i < std::min(next + count, counts.size()); ++i) {
            const int64_t step = i == 0 ? 0 : int64_t{counts[i]} - counts[i - 1];
            if (step < -(1 << (bits - 1)) || step >= 1 << (bits - 1)) {
                break;
            }
            word = word << bits | (static_cast<uint32_t>(step) & ((1U << bits) - 1));
        }
        if (i == next + count) {
            word |= subcode << 30U;
            next = i;
            return code;
        }
    }
    throw std::invalid_argument("a step is too large for Steim 2");
}

/// Big-endian Steim 2 records of 512 bytes, for station XX.SYN.
inline std::string miniseed_2(const std::string& channel, const Trace& trace) {
    using namespace std::chrono;
    std::vector<int32_t> counts;
    for (const double sample : trace.samples) {
        counts.push_back(static_cast<int32_t>(std::lround(sample)));
    }
    std::string bytes;
    const auto put = [&](int size, std::initializer_list<int64_t> numbers) {
        for (const int64_t number : numbers) {
            for (int i = size - 1; i >= 0; --i) {
                bytes += static_cast<char>(number >> (8 * i));
            }
        }
    };
    for (std::size_t first = 0, next = 0; next < counts.size(); first = next) {
        std::array<uint32_t, 112> words{};
        for (std::size_t i = 3; i < words.size() && next < counts.size(); ++i) {
            if (i % 16 != 0) {
                words[i / 16 * 16] |= pack_steim_2(counts, next, words[i]) << (30 - i % 16 * 2);
            }
        }
        words[1] = counts[first];
        words[2] = counts[next - 1];
        const sys_time<microseconds> start{microseconds(
            std::llround(1e6 * (trace.start + static_cast<double>(first) * trace.interval)))};
        const year calendar_year = year_month_day(floor<days>(start)).year();
        const hh_mm_ss clock(start - floor<days>(start));
        bytes += "000001D SYN    " + channel + "XX";
        put(2, {static_cast<int>(calendar_year),
                (floor<days>(start) - sys_days(calendar_year / 1 / 1)).count() + 1});
        put(1, {clock.hours().count(), clock.minutes().count(), clock.seconds().count(), 0});
        put(2, {clock.subseconds().count() / 100, static_cast<int64_t>(next - first),
                std::llround(100 / trace.interval), -100, 0, 2, 0, 0, 64, 48, 1000, 56});
        put(1, {11, 1, 9, 0});
        put(2, {1001, 0, clock.subseconds().count() % 100, 7});
        std::ranges::for_each(words, [&](uint32_t word) { put(4, {word}); });
    }
    return bytes;
}

/// One record of 64-bit floats, on 1 January 2020.
inline std::string miniseed_3(const std::string& channel, const Trace& trace) {
    std::string bytes("MS\3\0", 4);
    const auto put = [&](auto number) {
        bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
    };
    const std::string name = {'F', 'D', 'S', 'N', ':',        'X', 'X',        '_', 'S',
                              'Y', 'N', '_', '_', channel[0], '_', channel[1], '_', channel[2]};
    const auto second = static_cast<int>(std::fmod(trace.start, 86400));
    put(static_cast<uint32_t>(1e9 * std::fmod(trace.start, 1)));
    put(std::array<uint16_t, 2>{2020, 1});
    for (const int field : {second / 3600, second / 60 % 60, second % 60, 5}) {
        put(static_cast<uint8_t>(field));
    }
    put(-trace.interval);
    put(std::array<uint32_t, 2>{static_cast<uint32_t>(trace.samples.size()), 0});
    put(std::array<uint8_t, 4>{1, static_cast<uint8_t>(name.size()), 0, 0});
    put(static_cast<uint32_t>(8 * trace.samples.size()));
    bytes += name;
    std::for_each(trace.samples.begin(), trace.samples.end(), put);
    const uint32_t sum =
        boost::crc<32, 0x1EDC6F41, 0xFFFFFFFF, 0xFFFFFFFF, true, true>(bytes.data(), bytes.size());
    std::memcpy(&bytes[28], &sum, 4);
    return bytes;
}

}  // namespace anisopol::test
