#include <fmt/format.h>

#include <cmath>

#include "seismograms/miniseed/records.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// A record announces a leap second, but not its time. UTC has them only before midnight.
std::optional<LeapStep> announced_leap(const Block& block, int step) {
    constexpr double day = 86400;
    // A record that starts within the leap second is stamped up to a second after that midnight.
    const double midnight = day * std::ceil((block.head.trace.start - 1) / day);
    if (step == 0 || !(midnight <= block.end() + block.head.trace.interval + 1)) {
        return std::nullopt;
    }
    return LeapStep{midnight, step};
}

std::string code_of(std::string_view text) {
    std::string code(trimmed(text));
    std::erase_if(code, [](char letter) { return letter <= ' ' || letter > '~'; });
    return code == "--" ? "" : code;
}

/// A record of text, or one without samples or a usable rate, is passed over.
void visit_record(const SeedRecord& record, Block block, const BlockVisitor& visit) {
    if (record.count == 0 || record.encoding == SampleEncoding::text ||
        !(record.interval > 1e-6 && record.interval < 1e6)) {
        return;
    }
    const auto& [network, station, location] = record.place;
    block.head = {
        {{code_of(network), code_of(station), code_of(location), code_of(record.channel)}},
        {record.start, record.interval}};
    block.count = record.count;
    block.origin.version = record.version;
    block.origin.is_floating =
        record.encoding == SampleEncoding::float32 || record.encoding == SampleEncoding::float64;
    block.leap = announced_leap(block, record.leap_step);
    block.samples = [&] {
        return decode_samples(record.payload, record.encoding, record.order, record.count);
    };
    if (block.origin.is_floating) {
        block.glimpse = [&] {
            try {
                return block.samples();
            } catch (const InputError&) {
                return std::vector<double>();  // It is noted if its samples are ever wanted.
            }
        };
    }
    visit(block);
}

}  // namespace

bool is_miniseed(std::string_view bytes) {
    // The first record may be corrupt.
    for (std::size_t offset = 0; offset < std::min<std::size_t>(bytes.size(), 8193);
         offset += 128) {
        if (seed_2_length(bytes.substr(offset)) > 0) {
            return true;
        }
    }
    return seed_3_length(bytes) > 0;
}

void visit_miniseed(std::string_view bytes, const BlockVisitor& visit, const NoteSink& on_note) {
    constexpr std::size_t longest_record = 1U << 24U;
    bool is_lost = false;
    for (std::size_t offset = 0; offset < bytes.size();) {
        const std::string_view rest = bytes.substr(offset);
        const std::size_t length = std::max(seed_2_length(rest), seed_3_length(rest));
        try {
            if (length == 0 || length > std::min(rest.size(), longest_record)) {
                if (!is_lost) {
                    on_note(fmt::format("passed over bytes that are not a whole record, from {} on",
                                        offset));
                }
                is_lost = true;
                ++offset;
                continue;
            }
            const auto read = seed_3_length(rest) > 0 ? read_seed_3 : read_seed_2;
            visit_record(read(rest.substr(0, length)), {{}, 0, offset, offset + length}, visit);
        } catch (const InputError& error) {
            on_note(fmt::format("passed over the record at byte {}: {}", offset, error.what()));
        }
        is_lost = false;
        offset += length;
    }
}

}  // namespace anisopol::detail
