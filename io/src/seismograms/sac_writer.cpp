#include <algorithm>
#include <bit>
#include <cmath>

#include "anisopol/io/seismograms.hpp"
#include "seismograms/sac_layout.hpp"
#include "text/times.hpp"

namespace anisopol {

std::string format_sac(const Seismogram& seismogram) {
    using namespace detail;
    const auto& [channel, trace, event] = seismogram;
    std::array<double, sac::reals> reals{};
    std::array<double, sac::integers> integers{};
    reals.fill(sac::undefined);
    integers.fill(sac::undefined);
    const double reference = std::floor(trace.start);
    const Calendar date = to_calendar(reference, false);
    std::ranges::copy(
        std::array{date.year, date.day, date.hour, date.minute, date.second, 0.0, 6.0},
        integers.begin());
    integers[sac::npts] = static_cast<double>(trace.samples.size());
    integers[sac::iftype] = sac::time_series;
    std::fill_n(integers.begin() + sac::leven, 4, 1);
    reals[sac::delta] = trace.interval;
    reals[sac::b] = trace.start - reference;
    reals[sac::e] = trace.end() - reference;
    if (channel.location) {
        reals[sac::stla] = channel.location->latitude.value();
        reals[sac::stlo] = channel.location->longitude.value();
    }
    if (channel.orientation) {
        reals[sac::cmpaz] = channel.orientation->azimuth.value();
        reals[sac::cmpinc] = channel.orientation->dip.value() + 90;
    }
    std::string letters;
    while (letters.size() < sac::letters) {
        letters += letters.size() == 16 ? "        " : "-12345  ";
    }
    const auto put = [&](sac::Text place, const std::string& word) {
        const std::size_t width = place == sac::kevnm ? 16 : 8;
        letters.replace(place, width, (word.empty() ? "-12345" : word) + std::string(width, ' '), 0,
                        width);
    };
    put(sac::knetwk, channel.code.network);
    put(sac::kstnm, channel.code.station);
    put(sac::khole, channel.code.location);
    put(sac::kcmpnm, channel.code.channel);
    if (event) {
        put(sac::kevnm, event->name);
        reals[sac::o] = event->time - reference;
        reals[sac::evla] = event->location.latitude.value();
        reals[sac::evlo] = event->location.longitude.value();
        reals[sac::evdp] = event->depth.value_or(sac::undefined);
        reals[sac::mag] = event->magnitude.value_or(sac::undefined);
    }
    std::string bytes;
    const auto append = [&](auto number) {
        bytes.append(std::bit_cast<std::array<char, 4>>(number).data(), 4);
    };
    std::ranges::for_each(reals, [&](double value) { append(static_cast<float>(value)); });
    std::ranges::for_each(integers,
                          [&](double value) { append(static_cast<std::int32_t>(value)); });
    bytes += letters;
    std::ranges::for_each(trace.samples, [&](double value) { append(static_cast<float>(value)); });
    return bytes;
}

}  // namespace anisopol
