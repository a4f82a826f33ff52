// A data record of SEED 2.4: a fixed header, a chain of blockettes, and the samples.

#include <cstdint>

#include "seismograms/miniseed/records.hpp"
#include "text/times.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t fixed_header_2 = 48, shortest_record_2 = 64;

/// A sequence number, a letter for the quality, a blank, and further on a time of day.
bool starts_as_record_2(std::string_view bytes) {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
    using namespace std::string_view_literals;
    return bytes.size() >= shortest_record_2 && "RDQM"sv.find(bytes[6]) != std::string_view::npos &&
           bytes.substr(0, 6).find_first_not_of("0123456789 \0"sv) == std::string_view::npos &&
           (bytes[7] == ' ' || bytes[7] == '\0') && byte(24) < 24 && byte(25) < 60 && byte(26) < 61;
}

class Header2 {
public:
    /// The header does not state its order of bytes: it is the one that gives a likely date.
    explicit Header2(std::string_view bytes) : bytes_(bytes) {
        const int year = field<std::uint16_t>(20);
        const int day = field<std::uint16_t>(22);
        if (year < 1900 || year > 2100 || day < 1 || day > 366) {
            order_ = std::endian::little;
        }
    }

    template <class Number>
    [[nodiscard]] Number field(std::size_t at) const {
        return number_at<Number>(bytes_, at, order_);
    }

    /// Where the blockette of this type starts, if its first eight bytes are there.
    [[nodiscard]] std::optional<std::size_t> blockette(int type) const {
        std::size_t least = fixed_header_2;
        for (std::size_t at = field<std::uint16_t>(46); at >= least && at + 8 <= bytes_.size();
             at = field<std::uint16_t>(at + 2)) {
            if (field<std::uint16_t>(at) == type) {
                return at;
            }
            least = at + 4;
        }
        return std::nullopt;
    }

    /// The header counts in tenths of a millisecond, and blockette 1001 adds microseconds. Bit 1 of
    /// the activity flags says that the correction of the clock is already in the start.
    [[nodiscard]] double start() const {
        const auto byte = [&](std::size_t at) { return 1.0 * field<std::uint8_t>(at); };
        const std::optional<double> minute =
            to_time({1.0 * field<std::uint16_t>(20), 1, 1.0 * field<std::uint16_t>(22), byte(24),
                     byte(25)});
        if (!minute) {
            throw InputError("its start is not a date");
        }
        const bool is_corrected = (field<std::uint8_t>(36) & 0x02U) != 0;
        const double ticks =
            1.0 * field<std::uint16_t>(28) + (is_corrected ? 0 : field<std::int32_t>(40));
        const std::optional<std::size_t> finer = blockette(1001);
        const double microseconds = 100 * ticks + (finer ? field<std::int8_t>(*finer + 5) : 0);
        return ((*minute + byte(26)) * 1e6 + microseconds) / 1e6;
    }

    /// In Hz. The header has a factor and a multiplier, and a negative one divides.
    [[nodiscard]] double rate() const {
        if (const std::optional<std::size_t> actual = blockette(100)) {
            return field<float>(*actual + 4);
        }
        const double factor = field<std::int16_t>(32);
        const double multiplier = field<std::int16_t>(34);
        const double rate = factor < 0 ? -1 / factor : factor;
        return multiplier > 0 ? rate * multiplier : multiplier < 0 ? rate / -multiplier : rate;
    }

    [[nodiscard]] std::endian order() const { return order_; }

private:
    std::string_view bytes_;
    std::endian order_ = std::endian::big;
};

/// The filler of a SEED volume: a sequence number, and blanks.
bool starts_as_filler(std::string_view bytes) {
    return bytes.size() >= fixed_header_2 && bytes.find_first_not_of("0123456789") == 6 &&
           bytes.find_first_not_of(' ', 6) >= fixed_header_2;
}

}  // namespace

std::size_t seed_2_length(std::string_view bytes) {
    if (!starts_as_record_2(bytes)) {
        return 0;
    }
    const Header2 header(bytes);
    if (const std::optional<std::size_t> stated = header.blockette(1000)) {
        const unsigned power = header.field<std::uint8_t>(*stated + 6);
        return power >= 6 && power <= 20 ? std::size_t{1} << power : 0;
    }
    // Without blockette 1000, as in old volumes, a record runs to the next.
    constexpr std::size_t longest = 8192;
    for (std::size_t length = shortest_record_2; length <= longest; length *= 2) {
        if (length >= bytes.size()) {
            return bytes.size();
        }
        if (starts_as_record_2(bytes.substr(length)) || starts_as_filler(bytes.substr(length))) {
            return length;
        }
    }
    return 0;
}

SeedRecord read_seed_2(std::string_view record) {
    const Header2 header(record);
    const unsigned activity = header.field<std::uint8_t>(36);
    SeedRecord read{.place = {record.substr(18, 2), record.substr(8, 5), record.substr(13, 2)},
                    .channel = std::string(record.substr(15, 3)),
                    .start = header.start(),
                    .interval = 1 / header.rate(),
                    .count = header.field<std::uint16_t>(30),
                    .version = static_cast<int>(std::string_view("RDQM").find(record[6]) + 1),
                    .leap_step = (activity & 0x10U) != 0   ? 1
                                 : (activity & 0x20U) != 0 ? -1
                                                           : 0,
                    .order = header.order()};
    if (const std::optional<std::size_t> stated = header.blockette(1000)) {
        read.encoding = static_cast<SampleEncoding>(header.field<std::uint8_t>(*stated + 4));
        read.order =
            header.field<std::uint8_t>(*stated + 5) == 0 ? std::endian::little : std::endian::big;
    }
    if (const std::size_t first = header.field<std::uint16_t>(44);
        first >= fixed_header_2 && first < record.size()) {
        read.payload = record.substr(first);
    }
    return read;
}

}  // namespace anisopol::detail
