#include <fmt/format.h>
#include <libmseed.h>

#include <boost/crc.hpp>
#include <cmath>
#include <memory>
#include <mutex>

#include "seismograms/waveform_formats.hpp"
#include "text/strings.hpp"
#include "text/times.hpp"

// libmseed 2 exports its Steim decoders, but installs no header for them.
extern "C" {
int msr_decode_steim1(int32_t*, int, int, int32_t*, int, char*, int);
int msr_decode_steim2(int32_t*, int, int, int32_t*, int, char*, int);
}

namespace anisopol::detail {
namespace {

/// libmseed 2 keeps its settings and messages in globals, so one thread at a time may use it.
class Libmseed {
public:
    Libmseed() : lock_(mutex) {
        message.clear();
        const auto keep = [](char* text) { message = text; };
        ms_loginit(keep, "", keep, "");
    }

    /// It only warns of a Steim frame that does not end on its stated sample.
    static void check(bool is_decoded) {
        if (message.find("integrity") != std::string::npos) {
            throw InputError("its Steim frames fail their check");
        }
        if (!is_decoded) {
            throw InputError("its samples cannot be decoded");
        }
    }

private:
    static inline std::mutex mutex;
    static inline std::string message;
    std::lock_guard<std::mutex> lock_;
};

/// Bytes to a sample; zero for Steim's compression.
std::size_t sample_size(int encoding) {
    switch (encoding) {
        case DE_STEIM1:
        case DE_STEIM2:
            return 0;
        case DE_INT32:
        case DE_FLOAT32:
            return 4;
        case DE_FLOAT64:
            return 8;
        case DE_GEOSCOPE24:
            return 3;
        default:
            return 2;
    }
}

void check_room(int encoding, std::size_t count, std::size_t bytes) {
    if (count * sample_size(encoding) > bytes || count > 2 * bytes) {
        throw InputError(fmt::format("{} samples cannot fit in it", count));
    }
}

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

void visit_if_sampled(Block& block, int encoding, const BlockVisitor& visit) {
    const double interval = block.head.trace.interval;
    block.origin.is_floating = encoding == DE_FLOAT32 || encoding == DE_FLOAT64;
    if (block.origin.is_floating) {
        block.glimpse = [&] {
            try {
                return block.samples();
            } catch (const InputError&) {
                return std::vector<double>();  // It is noted if its samples are ever wanted.
            }
        };
    }
    if (block.count > 0 && encoding != DE_ASCII && interval > 1e-6 && interval < 1e6) {
        visit(block);
    }
}

std::string code_of(std::string_view text) {
    std::string code(trimmed(text));
    std::erase_if(code, [](char letter) { return letter <= ' ' || letter > '~'; });
    return code == "--" ? "" : code;
}

// miniSEED 2

struct FreeRecord {
    void operator()(MSRecord* record) const { msr_free(&record); }
};
using ParsedRecord = std::unique_ptr<MSRecord, FreeRecord>;

/// libmseed trusts a record's offsets, so it is given a copy with room behind it.
std::string padded(std::string_view record) {
    return std::string(record).append(1024, '\0');
}

/// Zero if the bytes do not start with a record.
std::size_t length_2(std::string_view bytes) {
    if (bytes.size() < 64 || !MS_ISVALIDHEADER(bytes.data())) {
        return 0;
    }
    const std::string_view start = bytes.substr(0, 8192);
    const Libmseed library;
    const int length = ms_detect(padded(start).data(), static_cast<int>(start.size()));
    return length == 0 && start == bytes ? bytes.size() : std::max(length, 0);
}

ParsedRecord unpack_2(std::string& record, std::size_t length, bool with_samples) {
    const Libmseed library;
    MSRecord* raw = nullptr;
    const int status =
        msr_unpack(record.data(), static_cast<int>(length), &raw, with_samples ? 1 : 0, 0);
    ParsedRecord parsed(raw);
    Libmseed::check(status == MS_NOERROR &&
                    (!with_samples || parsed->numsamples == parsed->samplecnt));
    return parsed;
}

template <class Number>
std::vector<double> samples_in(const MSRecord& record) {
    const auto* first = static_cast<const Number*>(record.datasamples);
    return {first, first + record.numsamples};
}

void visit_2(std::string_view bytes, Block block, const BlockVisitor& visit) {
    std::string copy = padded(bytes);
    const ParsedRecord head = unpack_2(copy, bytes.size(), false);
    if (static_cast<std::size_t>(head->reclen) != bytes.size()) {
        throw InputError("it states two lengths");
    }
    block.head = {{{code_of(head->network), code_of(head->station), code_of(head->location),
                    code_of(head->channel)}},
                  {static_cast<double>(head->starttime) / HPTMODULUS, 1 / head->samprate}};
    block.count = head->samplecnt;
    block.origin.version = static_cast<int>(std::string_view("RDQM").find(head->dataquality) + 1);
    // Bits 4 and 5 of the activity flags (SEED 2.4, field 12 of the fixed header).
    const unsigned flags = head->fsdh->act_flags;
    block.leap = announced_leap(block, (flags & 0x10U) != 0 ? 1 : (flags & 0x20U) != 0 ? -1 : 0);
    block.samples = [&] {
        check_room(head->encoding, head->samplecnt,
                   bytes.size() - std::min<std::size_t>(bytes.size(), head->fsdh->data_offset));
        const ParsedRecord full = unpack_2(copy, bytes.size(), true);
        return full->sampletype == 'i'   ? samples_in<std::int32_t>(*full)
               : full->sampletype == 'f' ? samples_in<float>(*full)
                                         : samples_in<double>(*full);
    };
    visit_if_sampled(block, head->encoding, visit);
}

// miniSEED 3, by the FDSN's record definition

constexpr std::size_t fixed_header = 40;

template <class Number>
Number field_at(std::string_view record, std::size_t offset) {
    return number_at<Number>(record, offset, std::endian::little);
}

std::size_t length_3(std::string_view bytes) {
    if (bytes.size() < fixed_header || !bytes.starts_with("MS\3")) {
        return 0;
    }
    return fixed_header + field_at<std::uint8_t>(bytes, 33) + field_at<std::uint16_t>(bytes, 34) +
           field_at<std::uint32_t>(bytes, 36);
}

std::vector<double> steim_samples(std::string_view payload, int encoding, std::size_t count) {
    std::vector<std::int32_t> words(payload.size() / 4 + 1);
    std::memcpy(words.data(), payload.data(), payload.size());
    std::vector<std::int32_t> samples(count);
    std::string source = "record";
    const Libmseed library;
    const int decoded = (encoding == DE_STEIM1 ? msr_decode_steim1 : msr_decode_steim2)(
        words.data(), static_cast<int>(payload.size()), static_cast<int>(count), samples.data(),
        static_cast<int>(4 * count), source.data(),
        std::endian::native == std::endian::little ? 1 : 0);
    Libmseed::check(decoded == static_cast<int>(count));
    return {samples.begin(), samples.end()};
}

std::vector<double> samples_3(std::string_view payload, int encoding, std::size_t count) {
    check_room(encoding, count, payload.size());
    if (sample_size(encoding) == 0) {
        return steim_samples(payload, encoding, count);
    }
    if (encoding != DE_INT16 && (encoding < DE_INT32 || encoding > DE_FLOAT64)) {
        throw InputError(fmt::format("its encoding, {}, is not one of miniSEED 3's", encoding));
    }
    std::vector<double> samples(count);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = encoding == DE_FLOAT64   ? field_at<double>(payload, 8 * i)
                     : encoding == DE_FLOAT32 ? field_at<float>(payload, 4 * i)
                     : encoding == DE_INT32   ? 1.0 * field_at<std::int32_t>(payload, 4 * i)
                                              : 1.0 * field_at<std::int16_t>(payload, 2 * i);
    }
    return samples;
}

ChannelCode code_3(std::string_view identifier) {
    const std::vector<std::string_view> parts = split(identifier, ":_", true);
    if (parts.size() != 7 || parts[0] != "FDSN") {
        throw InputError(fmt::format("its identifier, {}, is not FDSN's", in_quotes(identifier)));
    }
    return {code_of(parts[1]), code_of(parts[2]), code_of(parts[3]),
            code_of(parts[4]) + code_of(parts[5]) + code_of(parts[6])};
}

/// The sign of `FDSN.Time.LeapSecond` in the JSON of the extra headers; zero if there is none.
int leap_step_3(std::string_view extra) {
    constexpr std::string_view key = "\"LeapSecond\"";
    const std::size_t found = extra.find(key);
    const std::size_t value = found == std::string_view::npos
                                  ? found
                                  : extra.find_first_not_of(": \t\r\n", found + key.size());
    const char first = value == std::string_view::npos ? '0' : extra[value];
    return first == '-' ? -1 : first == '1' ? 1 : 0;
}

void visit_3(std::string_view bytes, Block block, const BlockVisitor& visit) {
    boost::crc_optimal<32, 0x1EDC6F41, 0xFFFFFFFF, 0xFFFFFFFF, true, true> crc;  // Castagnoli's
    crc.process_bytes(bytes.data(), 28);
    crc.process_bytes("\0\0\0", 4);
    crc.process_bytes(bytes.data() + 32, bytes.size() - 32);
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    if (crc.checksum() != field_at<std::uint32_t>(bytes, 28)) {
        throw InputError("its checksum is wrong");
    }
#endif
    const auto byte = [&](std::size_t offset) {
        return 1.0 * field_at<std::uint8_t>(bytes, offset);
    };
    const std::optional<double> start = to_time(
        {1.0 * field_at<std::uint16_t>(bytes, 8), 1, 1.0 * field_at<std::uint16_t>(bytes, 10),
         byte(12), byte(13), byte(14) + 1e-9 * field_at<std::uint32_t>(bytes, 4)});
    if (!start) {
        throw InputError("its start is not a date");
    }
    const int encoding = field_at<std::uint8_t>(bytes, 15);
    const auto rate = field_at<double>(bytes, 16);  // a negative one is an interval
    block.head = {{code_3(bytes.substr(fixed_header, field_at<std::uint8_t>(bytes, 33)))},
                  {*start, rate < 0 ? -rate : 1 / rate}};
    block.count = field_at<std::uint32_t>(bytes, 24);
    block.origin.version = field_at<std::uint8_t>(bytes, 32);
    block.leap = announced_leap(
        block, leap_step_3(bytes.substr(fixed_header + field_at<std::uint8_t>(bytes, 33),
                                        field_at<std::uint16_t>(bytes, 34))));
    const std::string_view payload =
        bytes.substr(bytes.size() - field_at<std::uint32_t>(bytes, 36));
    block.samples = [&, count = block.count] { return samples_3(payload, encoding, count); };
    visit_if_sampled(block, encoding, visit);
}

}  // namespace

bool is_miniseed(std::string_view bytes) {
    // The first record may be corrupt.
    for (std::size_t offset = 0; offset < std::min<std::size_t>(bytes.size(), 8193);
         offset += 128) {
        if (length_2(bytes.substr(offset)) > 0) {
            return true;
        }
    }
    return length_3(bytes) > 0;
}

void visit_miniseed(std::string_view bytes, const BlockVisitor& visit, const NoteSink& on_note) {
    constexpr std::size_t longest_record = 1U << 24U;
    bool is_lost = false;
    for (std::size_t offset = 0; offset < bytes.size();) {
        const std::string_view rest = bytes.substr(offset);
        const std::size_t length = std::max(length_2(rest), length_3(rest));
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
            (length_3(rest) > 0 ? visit_3 : visit_2)(rest.substr(0, length),
                                                     {{}, 0, offset, offset + length}, visit);
        } catch (const InputError& error) {
            on_note(fmt::format("passed over the record at byte {}: {}", offset, error.what()));
        }
        is_lost = false;
        offset += length;
    }
}

}  // namespace anisopol::detail
