#include "seismograms.hpp"

#include "anisopol/forward/error.hpp"

namespace anisopol::python {
namespace {

template <class Number>
bool lend_samples(const py::object& samples, HeldSeismogram& held) {
    using Array = py::array_t<Number, py::array::c_style>;
    if (!py::isinstance<Array>(samples)) {
        return false;
    }
    const auto array = py::reinterpret_borrow<Array>(samples);
    held.count = array.size();
    held.samples = [data = array.data()](std::size_t first, std::size_t count) {
        return std::vector<double>(data + first, data + first + count);
    };
    return true;
}

using AnglePair = std::optional<std::array<double, 2>>;

}  // namespace

HeldSeismogram held_seismogram(const py::handle& trace) {
    HeldSeismogram held;
    const auto [network, station, location, channel] =
        trace.attr("code").cast<std::array<std::string, 4>>();
    ChannelEpoch& epoch = held.head.channel;
    epoch.code = {network, station, location, channel};
    if (const auto place = trace.attr("place").cast<AnglePair>()) {
        epoch.location = {Degrees((*place)[0]), Degrees((*place)[1])};
    }
    if (const auto angles = trace.attr("orientation").cast<AnglePair>()) {
        epoch.orientation = {Degrees((*angles)[0]), Degrees((*angles)[1])};
    }
    held.head.trace = {trace.attr("start").cast<double>(), trace.attr("interval").cast<double>()};
    if (const py::object event = trace.attr("event"); !event.is_none()) {
        const auto place = event.attr("place").cast<std::array<double, 2>>();
        held.head.event = {event.attr("name").cast<std::string>(),
                           event.attr("time").cast<double>(),
                           {Degrees(place[0]), Degrees(place[1])},
                           event.attr("depth").cast<std::optional<double>>(),
                           event.attr("magnitude").cast<std::optional<double>>()};
    }
    held.motion = trace.attr("motion").cast<StatedMotion>();
    held.version = trace.attr("version").cast<int>();
    const py::object samples = trace.attr("samples");
    if (!lend_samples<double>(samples, held) && !lend_samples<float>(samples, held) &&
        !lend_samples<std::int32_t>(samples, held)) {
        throw InputError("samples must be a contiguous array of float64, float32 or int32");
    }
    return held;
}

}  // namespace anisopol::python
