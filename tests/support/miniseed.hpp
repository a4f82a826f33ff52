#pragma once

#include <libmseed.h>

#include <boost/crc.hpp>
#include <chrono>
#include <cmath>
#include <cstring>

#include "anisopol/io/seismograms.hpp"

namespace anisopol::test {

/// Steim 2 records of 512 bytes, packed by libmseed, for station XX.SYN.
inline std::string miniseed_2(const std::string& channel, const Trace& trace) {
    std::vector<int32_t> counts;
    for (const double sample : trace.samples) {
        counts.push_back(static_cast<int32_t>(std::lround(sample)));
    }
    MSRecord* record = msr_init(nullptr);
    std::memcpy(record->network, "XX", 3);
    std::memcpy(record->station, "SYN", 4);
    channel.copy(record->channel, 3);
    record->starttime = std::llround(trace.start * HPTMODULUS);
    record->samprate = 1 / trace.interval;
    record->reclen = 512;
    record->encoding = DE_STEIM2;
    record->byteorder = 1;
    record->datasamples = counts.data();
    record->numsamples = std::ssize(counts);
    record->sampletype = 'i';
    std::string bytes;
    msr_pack(
        record,
        [](char* data, int size, void* all) { static_cast<std::string*>(all)->append(data, size); },
        &bytes, nullptr, 1, 0);
    record->datasamples = nullptr;
    msr_free(&record);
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
    for (const int field : {second / 3600, second / 60 % 60, second % 60, DE_FLOAT64}) {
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
