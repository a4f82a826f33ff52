#include <fmt/format.h>

#include <cmath>

#include "seismograms/sac_layout.hpp"
#include "seismograms/waveform_formats.hpp"
#include "text/strings.hpp"
#include "text/times.hpp"

namespace anisopol {
namespace {

using namespace detail;

struct SacHeader {
    std::array<double, sac::reals> reals{};
    std::array<double, sac::integers> integers{};
    std::string letters;

    [[nodiscard]] std::optional<double> real(sac::Real place) const {
        const double value = reals.at(place);
        return value != sac::undefined && std::isfinite(value) ? std::optional(value)
                                                               : std::nullopt;
    }

    [[nodiscard]] std::string word(sac::Text place) const {
        const std::string field = letters.substr(place, place == sac::kevnm ? 16 : 8);
        std::string text(trimmed(field.c_str()));
        std::erase_if(text, [](char letter) { return letter < ' ' || letter > '~'; });
        return text.starts_with("-12345") || text == "--" ? "" : text;
    }

    [[nodiscard]] std::optional<Location> location(sac::Real latitude, sac::Real longitude) const {
        if (!real(latitude) || !real(longitude) || std::abs(reals.at(latitude)) > 90) {
            return std::nullopt;
        }
        return Location{Degrees(reals.at(latitude)), Degrees(reals.at(longitude))};
    }

    /// Throws InputError unless the file is an evenly spaced series.
    [[nodiscard]] std::size_t count() const {
        const double type = integers[sac::iftype];
        if ((type != sac::time_series && type != sac::general_xy) || integers[sac::leven] == 0) {
            throw InputError("is SAC, but not an evenly spaced time series");
        }
        if (!(integers[sac::npts] >= 1 && integers[sac::npts] < 0x1p31)) {
            throw InputError(fmt::format("npts is {:g}; it must be positive", integers[sac::npts]));
        }
        return static_cast<std::size_t>(integers[sac::npts]);
    }

    /// The time from which the others count: 1970 if there is no date.
    [[nodiscard]] double reference() const {
        const double year = integers[sac::nzyear];
        const std::optional<double> time = to_time(
            {year < 100 ? year + 1900 : year, 1, integers[sac::nzjday], integers[sac::nzhour],
             integers[sac::nzmin], integers[sac::nzsec] + integers[sac::nzmsec] / 1000});
        if (!time && year != sac::undefined) {
            throw InputError("the reference time (nzyear to nzmsec) is not a date");
        }
        return time.value_or(0);
    }
};

std::optional<Event> event_of(const SacHeader& header, const NoteSink& on_note) {
    const std::optional<Location> location = header.location(sac::evla, sac::evlo);
    if (!location) {
        return std::nullopt;
    }
    const double origin =
        header.real(sac::o).value_or(header.integers[sac::iztype] == sac::origin_is_zero ? 0 : NAN);
    Event event{header.word(sac::kevnm), std::abs(origin) < 1e9 ? header.reference() + origin : NAN,
                *location, header.real(sac::evdp), header.real(sac::mag)};
    if (event.depth > 800) {
        event.depth = header.reals[sac::evdp] / 1000;
        on_note("evdp is over 800, so it is read as metres");
    }
    return event;
}

StatedMotion motion_of(const SacHeader& header) {
    const double kind = header.integers[sac::idep];
    return kind == sac::displacement   ? StatedMotion::displacement
           : kind == sac::velocity     ? StatedMotion::velocity
           : kind == sac::acceleration ? StatedMotion::acceleration
                                       : StatedMotion::none;
}

Block block_of(const SacHeader& header, std::size_t bytes, const NoteSink& on_note) {
    double interval = header.reals[sac::delta];
    if (!(interval > 1e-6 && interval < 1e6)) {
        throw InputError(
            fmt::format("delta is {:g}; it must be a positive number of seconds", interval));
    }
    if (!header.real(sac::b) || std::abs(header.reals[sac::b]) > 1e10) {
        throw InputError("b, the time of the first sample, is not set");
    }
    // Single precision cannot hold 0.05; over a day the difference would reach a millisecond.
    if (const auto single = static_cast<float>(interval); single == interval) {
        interval = to_number(fmt::format("{}", single)).value_or(interval);
    }
    ChannelEpoch channel{{header.word(sac::knetwk), header.word(sac::kstnm),
                          header.word(sac::khole), header.word(sac::kcmpnm)}};
    channel.location = header.location(sac::stla, sac::stlo);
    const double inclination = header.reals[sac::cmpinc];
    if (header.real(sac::cmpinc) && (header.real(sac::cmpaz) || std::fmod(inclination, 180) == 0)) {
        channel.orientation = {Degrees(header.real(sac::cmpaz).value_or(0)),
                               Degrees(inclination - 90)};
    }
    return {
        {channel, {header.reference() + header.reals[sac::b], interval}, event_of(header, on_note)},
        header.count(),
        0,
        bytes,
        {motion_of(header), 0, true}};
}

std::optional<std::endian> binary_order(std::string_view bytes) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        const std::size_t offset = 4 * (std::size_t{sac::reals} + sac::nvhdr);
        if (bytes.size() >= sac::header_bytes &&
            (number_at<std::uint32_t>(bytes, offset, order) | 1U) == 7) {
            return order;
        }
    }
    return std::nullopt;
}

void visit_binary(std::string_view bytes, std::endian order, const BlockVisitor& visit,
                  const NoteSink& on_note) {
    SacHeader header{.letters =
                         std::string(bytes.substr(sac::header_bytes - sac::letters, sac::letters))};
    for (std::size_t i = 0; i < sac::reals; ++i) {
        header.reals.at(i) = number_at<float>(bytes, 4 * i, order);
    }
    for (std::size_t i = 0; i < sac::integers; ++i) {
        header.integers.at(i) = number_at<std::int32_t>(bytes, 4 * (sac::reals + i), order);
    }
    const std::size_t footer = sac::header_bytes + 4 * header.count();
    const bool has_footer = header.integers[sac::nvhdr] == 7;
    if (const std::size_t size = footer + (has_footer ? 8 * sac::footer_size : 0);
        bytes.size() < size) {
        throw InputError(fmt::format("is cut off: {} samples need {} bytes, and it has {}",
                                     header.count(), size, bytes.size()));
    }
    for (const auto& [place, real] : sac::footer) {
        header.reals.at(real) = has_footer ? number_at<double>(bytes, footer + 8 * place, order)
                                           : header.reals.at(real);
    }
    Block block = block_of(header, bytes.size(), on_note);
    const auto sample_at = [&](std::size_t i) {
        return number_at<float>(bytes, sac::header_bytes + 4 * i, order);
    };
    block.samples = [&] {
        std::vector<double> samples(block.count);
        for (std::size_t i = 0; i < samples.size(); ++i) {
            samples[i] = sample_at(i);
        }
        return samples;
    };
    block.glimpse = [&] { return glimpse_of(block.count, sample_at); };
    visit(block);
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line.substr(0, line.find('\r'));
}

/// Takes the 30 lines of a header from the text, if it starts with one.
std::optional<SacHeader> take_text_header(std::string_view& text) {
    SacHeader header;
    for (std::size_t first = 0; first < std::size_t{sac::reals} + sac::integers; first += 5) {
        const std::optional<std::vector<double>> row = to_numbers(take_line(text).substr(0, 200));
        if (!row || row->size() != 5) {
            return std::nullopt;
        }
        std::ranges::copy(*row, first < sac::reals ? &header.reals.at(first)
                                                   : &header.integers.at(first - sac::reals));
    }
    while (header.letters.size() < sac::letters) {
        const std::size_t size = header.letters.size();
        header.letters.append(take_line(text).substr(0, 24)).resize(size + 24, ' ');
    }
    const double version = header.integers[sac::nvhdr];
    return version == 6 || version == 7 ? std::optional(header) : std::nullopt;
}

void visit_text(std::string_view bytes, const BlockVisitor& visit, const NoteSink& on_note) {
    std::string_view text = bytes;
    SacHeader header = take_text_header(text).value_or(SacHeader{});
    const std::size_t count = header.count();
    std::vector<double> numbers;
    for (int line = 31; !text.empty(); ++line) {
        const std::optional<std::vector<double>> row = to_numbers(take_line(text));
        if (!row) {
            throw InputError(fmt::format("line {} holds something other than numbers", line));
        }
        numbers.insert(numbers.end(), row->begin(), row->end());
    }
    const bool has_footer = header.integers[sac::nvhdr] == 7;
    if (numbers.size() < count + (has_footer ? sac::footer_size : 0)) {
        throw InputError(
            fmt::format("is cut off: npts is {}, and it has {} numbers", count, numbers.size()));
    }
    for (const auto& [place, real] : sac::footer) {
        header.reals.at(real) = has_footer ? numbers[count + place] : header.reals.at(real);
    }
    numbers.resize(count);
    Block block = block_of(header, bytes.size(), on_note);
    block.samples = block.glimpse = [&] { return numbers; };
    visit(block);
}

}  // namespace

bool detail::is_sac(std::string_view bytes) {
    return binary_order(bytes) || take_text_header(bytes);
}

void detail::visit_sac(std::string_view bytes, const BlockVisitor& visit, const NoteSink& on_note) {
    if (const std::optional<std::endian> order = binary_order(bytes)) {
        visit_binary(bytes, *order, visit, on_note);
    } else {
        visit_text(bytes, visit, on_note);
    }
}

}  // namespace anisopol
