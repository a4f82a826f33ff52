// A record of miniSEED 3, by the FDSN's definition: a fixed header, an identifier, extra headers in
// JSON, and the samples.

#include <fmt/format.h>

#include <boost/crc.hpp>

#include "seismograms/miniseed/records.hpp"
#include "text/strings.hpp"
#include "text/times.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t fixed_header_3 = 40;

template <class Number>
Number field_at(std::string_view record, std::size_t offset) {
    return number_at<Number>(record, offset, std::endian::little);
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

void check_sum_3(std::string_view record) {
    boost::crc_optimal<32, 0x1EDC6F41, 0xFFFFFFFF, 0xFFFFFFFF, true, true> crc;  // Castagnoli's
    crc.process_bytes(record.data(), 28);
    crc.process_bytes("\0\0\0", 4);
    crc.process_bytes(record.data() + 32, record.size() - 32);
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    if (crc.checksum() != field_at<std::uint32_t>(record, 28)) {
        throw InputError("its checksum is wrong");
    }
#endif
}

}  // namespace

std::size_t seed_3_length(std::string_view bytes) {
    if (bytes.size() < fixed_header_3 || !bytes.starts_with("MS\3")) {
        return 0;
    }
    return fixed_header_3 + field_at<std::uint8_t>(bytes, 33) + field_at<std::uint16_t>(bytes, 34) +
           field_at<std::uint32_t>(bytes, 36);
}

SeedRecord read_seed_3(std::string_view record) {
    check_sum_3(record);
    const auto byte = [&](std::size_t offset) {
        return 1.0 * field_at<std::uint8_t>(record, offset);
    };
    const std::optional<double> start = to_time(
        {1.0 * field_at<std::uint16_t>(record, 8), 1, 1.0 * field_at<std::uint16_t>(record, 10),
         byte(12), byte(13), byte(14) + 1e-9 * field_at<std::uint32_t>(record, 4)});
    if (!start) {
        throw InputError("its start is not a date");
    }
    const std::string_view identifier =
        record.substr(fixed_header_3, field_at<std::uint8_t>(record, 33));
    const std::vector<std::string_view> parts = split(identifier, ":_", true);
    if (parts.size() != 7 || parts[0] != "FDSN") {
        throw InputError(fmt::format("its identifier, {}, is not FDSN's", in_quotes(identifier)));
    }
    const auto encoding = static_cast<SampleEncoding>(field_at<std::uint8_t>(record, 15));
    const bool is_steim = encoding == SampleEncoding::steim1 || encoding == SampleEncoding::steim2;
    const auto rate = field_at<double>(record, 16);  // A negative one is an interval.
    return {{parts[1], parts[2], parts[3]},
            fmt::format("{}{}{}", parts[4], parts[5], parts[6]),
            *start,
            rate < 0 ? -rate : 1 / rate,
            field_at<std::uint32_t>(record, 24),
            field_at<std::uint8_t>(record, 32),
            leap_step_3(record.substr(fixed_header_3 + identifier.size(),
                                      field_at<std::uint16_t>(record, 34))),
            encoding,
            is_steim ? std::endian::big : std::endian::little,
            record.substr(record.size() - field_at<std::uint32_t>(record, 36))};
}

}  // namespace anisopol::detail
