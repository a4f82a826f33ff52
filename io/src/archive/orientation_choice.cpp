#include "archive/orientation_choice.hpp"

#include <fmt/format.h>

#include <cmath>

namespace anisopol::detail {
namespace {

/// Programs differ in the radial direction by less than this, in degrees, for their Earths' shapes.
constexpr double same_rotation = 0.5;
/// And by less than this if they took another catalogue's epicentre.
constexpr double similar_rotation = 5;

/// What the last letter of a channel's name usually means. `radial` points away from the event.
std::optional<Orientation> orientation_by_letter(char letter, double radial) {
    const std::map<char, std::pair<double, double>> usual{{'Z', {0, -90}},
                                                          {'N', {0, 0}},
                                                          {'E', {90, 0}},
                                                          {'R', {radial, 0}},
                                                          {'T', {radial + 90, 0}}};
    const auto found = usual.find(letter);
    if (found == usual.end()) {
        return std::nullopt;
    }
    return Orientation{Degrees(found->second.first), Degrees(found->second.second)};
}

bool is_cardinal(const Orientation& pointing) {
    return std::remainder(pointing.azimuth.value(), 90) == 0;
}

/// A channel named R or T whose header may date from before it was rotated.
std::variant<Orientation, std::string> check_rotated(const Orientation& header,
                                                     const Orientation& by_name,
                                                     const std::string& source,
                                                     NoteCounter& notes) {
    // Either sense of R and of T is in use, and then the header tells which.
    const double off =
        std::abs(std::remainder(header.azimuth.value() - by_name.azimuth.value(), 180));
    if (off <= (is_cardinal(header) ? same_rotation : similar_rotation)) {
        return header;
    }
    const std::string conflict =
        fmt::format("{} is named as rotated to {:.1f}°, but its cmpaz is {:g}", source,
                    by_name.azimuth.wrapped().value(), header.azimuth.value());
    if (!is_cardinal(header)) {
        return conflict + "; correct the name or the header";
    }
    notes.add("stale cmpaz", conflict + ", as before a rotation; the name is believed");
    return by_name;
}

/// SAC's `rotate` sets cmpaz and may keep the name, under which the metadata list the sensor.
bool is_rotated_header(const FileSegment& segment, const Orientation& header, double radial) {
    return segment.head.event && header.dip.value() == 0 && !is_cardinal(header) &&
           std::abs(std::remainder(header.azimuth.value() - radial, 90)) <= same_rotation;
}

}  // namespace

std::variant<Orientation, std::string> choose_orientation(
    const FileSegment& segment, const std::filesystem::path& file, const ListedChannel& listed,
    const Event& event, const Location& station, NoteCounter& notes) {
    const std::optional<Orientation>& header = segment.head.channel.orientation;
    const std::string name = describe(segment.head.channel.code);
    const char letter = component_of(segment.head.channel.code);
    // A file is rotated towards the event of its header, whichever other it may hold.
    const Location& source = segment.head.event ? segment.head.event->location : event.location;
    const double radial = path_between(source, station).azimuth.angle().value();
    const std::optional<Orientation> by_name = orientation_by_letter(letter, radial);
    if (listed.orientation) {
        if (!header || point_alike(*listed.orientation, *header)) {
            return *listed.orientation;
        }
        if (is_rotated_header(segment, *header, radial)) {
            notes.add("rotated header",
                      fmt::format("{}: the header's azimuth, {:g}, is that of a rotated record, so "
                                  "it is used, and not the metadata's {:g}",
                                  file.string(), header->azimuth.value(),
                                  listed.orientation->azimuth.value()));
            return *header;
        }
        notes.add(
            "orientation differs",
            fmt::format("{}: the header's azimuth and dip are {:g} and {:g}; the metadata's, "
                        "{:g} and {:g}, are used",
                        file.string(), header->azimuth.value(), header->dip.value(),
                        listed.orientation->azimuth.value(), listed.orientation->dip.value()));
        return *listed.orientation;
    }
    if (header) {
        if (listed.is_ever_oriented) {
            notes.add(
                "no epoch",
                fmt::format("{}: the metadata have no epoch of {} then, so its header is used",
                            event.name, name));
        }
        if (by_name && (letter == 'R' || letter == 'T')) {
            return check_rotated(*header, *by_name, file.string() + ": " + name, notes);
        }
        return *header;
    }
    if (!listed.orientation_fault.empty()) {
        return listed.orientation_fault;
    }
    if (by_name && !listed.is_ever_oriented) {
        notes.add("letter " + name,
                  "nothing gives the orientation of " + name + ", so its last letter is believed");
        return *by_name;
    }
    return fmt::format(
        "nothing gives the orientation of {} on {}; {}", name,
        format_time(event.time).substr(0, 10),
        listed.other_locations.empty()
            ? "give it with `stations`"
            : "the metadata have it only under the location code " + listed.other_locations);
}

}  // namespace anisopol::detail
