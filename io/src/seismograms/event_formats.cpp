#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/parse.hpp"
#include "seismograms/dates.hpp"
#include "seismograms/metadata_text.hpp"
#include "seismograms/packing/file_bytes.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

using namespace detail;

constexpr std::string_view event_cost = "the event is passed over";

/// The moment is in dyne cm.
std::optional<double> moment_magnitude(double moment) {
    return std::isnormal(moment) && moment > 0 ? std::optional((std::log10(moment) - 16.1) / 1.5)
                                               : std::nullopt;
}

double centroid_shift(std::string_view text) {
    const double shift = parse_number(trimmed(text), "the centroid's time shift");
    if (std::abs(shift) > 1e4) {
        throw InputError(
            fmt::format("the centroid's time shift is {:g} s; that is too large", shift));
    }
    return shift;
}

/// The child that the event prefers, or else its first.
pugi::xml_node preferred(pugi::xml_node event, std::string_view name, std::string_view reference) {
    const std::vector<pugi::xml_node> all = children(event, name);
    const auto found = std::ranges::find_if(all, [&](pugi::xml_node one) {
        return trimmed(one.attribute("publicID").value()) == text_at(event, reference);
    });
    return found != all.end() ? *found : node_at(event, name);
}

std::string quakeml_name(pugi::xml_node event) {
    for (const pugi::xml_node description : children(event, "description")) {
        if (text_at(description, "type") == "earthquake name") {
            return std::string(text_at(description, "text"));
        }
    }
    for (const std::string_view part : split(event.attribute("publicID").value(), "&")) {
        const std::string_view last = part.substr(part.find_last_of("=/") + 1);
        if (last.find_first_of("0123456789") != std::string_view::npos) {
            return std::string(last);
        }
    }
    return {};
}

/// The depth is as it is written. `magnitude` is the node whose `value` it is.
void add_xml_event(const XmlFile& xml, pugi::xml_node event, pugi::xml_node origin,
                   pugi::xml_node magnitude, EntryLog& log, std::vector<Event>& events) {
    if (origin.empty() || text_at(event, "type") == "not existing") {
        log.note(xml.line_of(event), "passed over an event that has no origin, or does not exist");
        return;
    }
    log.attempt(xml.line_of(origin), event_cost, [&] {
        events.push_back(
            {quakeml_name(event), parse_date(text_at(origin, "time/value"), "time"),
             parse_location(text_at(origin, "latitude/value"), text_at(origin, "longitude/value")),
             parse_optional(text_at(origin, "depth/value"), "depth")});
        log.attempt(xml.line_of(origin), "the event is kept without its magnitude", [&] {
            events.back().magnitude = parse_optional(text_at(magnitude, "value"), "magnitude");
        });
    });
}

/// Origins lie beside the events and hold the magnitudes. Depths are in km.
std::vector<Event> read_seiscomp_events(const XmlFile& xml, EntryLog& log) {
    const pugi::xml_node all = node_at(xml.root(), "EventParameters");
    std::map<std::string_view, pugi::xml_node> origins;
    std::map<std::string_view, pugi::xml_node> magnitudes;
    for (const pugi::xml_node origin : children(all, "origin")) {
        origins[origin.attribute("publicID").value()] = origin;
        for (const pugi::xml_node magnitude : children(origin, "magnitude")) {
            magnitudes[magnitude.attribute("publicID").value()] = node_at(magnitude, "magnitude");
        }
    }
    std::vector<Event> events;
    for (const pugi::xml_node event : children(all, "event")) {
        const std::string_view chosen = text_at(event, "preferredOriginID");
        add_xml_event(xml, event,
                      origins[chosen.empty() ? text_at(event, "originReference") : chosen],
                      magnitudes[text_at(event, "preferredMagnitudeID")], log, events);
    }
    return events;
}

std::vector<Event> read_event_xml(const TextFile& file, EntryLog& log) {
    const XmlFile xml(file, "quakeml", "QuakeML");
    if (xml.is_seiscomp()) {
        return read_seiscomp_events(xml, log);
    }
    std::vector<Event> events;
    for (const pugi::xml_node event : children(node_at(xml.root(), "eventParameters"), "event")) {
        add_xml_event(xml, event, preferred(event, "origin", "preferredOriginID"),
                      node_at(preferred(event, "magnitude", "preferredMagnitudeID"), "mag"), log,
                      events);
    }
    // The standard has metres, but some early services wrote kilometres.
    if (!events.empty() && std::ranges::all_of(events, [](const Event& one) {
            return one.depth > 1 && one.depth < 750;
        })) {
        file.note(0, "every depth is under 750, so they are read as km, not as QuakeML's metres");
        return events;
    }
    for (Event& event : events) {
        event.depth = event.depth ? std::optional(*event.depth / 1000) : std::nullopt;
    }
    return events;
}

std::vector<Event> read_event_text(const TextFile& file, EntryLog& log) {
    ColumnCheck depths;
    std::vector<Event> events;
    for_each_located_row(
        file,
        {{"event", Dimension::text, "eventid id name"},
         {"time", Dimension::instant, "origintime datetime"},
         {"date", Dimension::instant},
         {"depth", Dimension::length},
         {"magnitude", Dimension::ratio, "mag mw"}},
        "author catalog contributor contributorid magtype magauthor eventlocationname eventtype",
        log, [&](const Table::Row& row, const Location& location) {
            const double depth = row.optional("depth").value_or(0);
            depths.run(log, row, [&] {
                if (depth > 800 || depth < -10) {
                    row.refuse("depth",
                               "it counts down, and in km unless the header says \"depth (m)\"");
                }
            });
            if (std::abs(row.optional("magnitude").value_or(0)) > 10) {
                row.refuse("magnitude", "leave the cell empty if there is none");
            }
            const std::string time = fmt::format("{} {}", row.text("date"), row.text("time"));
            if (split(time, "-/T: ").size() == 3) {
                row.refuse("time", "it needs the date and the time of day");
            }
            events.push_back({std::string(row.text("event")), parse_date(trimmed(time), "time"),
                              location, row.optional("depth"), row.optional("magnitude")});
        });
    depths.finish();
    return events;
}

std::vector<std::size_t> filled_lines(const TextFile& file) {
    std::vector<std::size_t> lines;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        if (const std::string_view text = trimmed(file.lines()[line]);
            !text.empty() && text[0] != '#') {
            lines.push_back(line);
        }
    }
    return lines;
}

/// Five lines of fixed columns for each event. The centroid is taken, not the hypocentre.
std::vector<Event> read_ndk(const TextFile& file, EntryLog& log) {
    const std::vector<std::size_t> lines = filled_lines(file);
    const auto is_centroid = [&](std::size_t i) {
        return i < lines.size() && file.lines()[lines[i]].starts_with("CENTROID:");
    };
    const auto starts_event = [&](std::size_t i) {
        return i + 5 <= lines.size() && is_centroid(i + 2) && !is_centroid(i + 3) &&
               !is_centroid(i + 4) && !is_centroid(i + 5) && !is_centroid(i + 6);
    };
    std::vector<Event> events;
    for (std::size_t first = 0; first < lines.size();) {
        if (!starts_event(first)) {
            log.add_fault(
                lines[first],
                "an ndk event needs five lines, the third starting with CENTROID:", event_cost);
            while (++first < lines.size() && !starts_event(first)) {
            }
            continue;
        }
        const auto columns = [&](std::size_t row, std::size_t from, std::size_t to) {
            const std::string_view line = file.lines()[lines[first + row]];
            return trimmed(line.substr(std::min(from, line.size()), to - from));
        };
        const auto is_read = [&](std::size_t row, const auto& read) {
            return log.attempt(lines[first + row], event_cost, read).empty();
        };
        Event event{std::string(columns(1, 0, 16)), 0, {}};
        const auto read_centroid = [&] {
            event.time += centroid_shift(columns(2, 9, 18));
            event.location = parse_location(columns(2, 22, 29), columns(2, 34, 42));
            event.depth = parse_number(columns(2, 47, 53), "depth");
        };
        double scale = 0;
        double moment = 0;
        if (is_read(0, [&] { event.time = parse_date(columns(0, 5, 26), "the time"); }) &&
            is_read(2, read_centroid) &&
            is_read(
                3, [&] { scale = std::pow(10, parse_number(columns(3, 0, 2), "the exponent")); }) &&
            is_read(4, [&] { moment = parse_number(columns(4, 48, 56), "the moment"); })) {
            event.magnitude = moment_magnitude(moment * scale);
            events.push_back(std::move(event));
        }
        first += 5;
    }
    return events;
}

/// `PDE 2003 12 26 01 56 52.40 …`, where the year may touch the agency.
double hypocentre_time(std::string_view line) {
    const std::vector<std::string_view> words =
        split(line.substr(std::min(line.size(), line.find_first_of("0123456789"))));
    const auto field = [&](std::size_t i) {
        return i < words.size() ? to_number(words[i]).value_or(NAN) : NAN;
    };
    const std::optional<double> time =
        to_time({field(0), field(1), field(2), field(3), field(4), field(5)});
    if (!time || field(2) > 31 || !is_real_day({field(0), field(1), field(2)})) {
        throw InputError(
            "an event's first line must give a real date: its year, month, day, hour, minute and "
            "second");
    }
    return *time;
}

Event cmt_event(std::string_view first_line, TextFields& values) {
    double power = 0;
    for (const char* key : {"mrr", "mtt", "mpp", "mrt", "mrt", "mrp", "mrp", "mtp", "mtp"}) {
        power += std::pow(parse_optional(values[key], key).value_or(0), 2);
    }
    return {std::string(values["eventname"]),
            hypocentre_time(first_line) + centroid_shift(values["timeshift"]),
            parse_location(values["latitude"], values["longitude"]),
            parse_number(values["depth"], "depth"), moment_magnitude(std::sqrt(power / 2))};
}

std::vector<Event> read_cmt(const TextFile& file, EntryLog& log) {
    const std::vector<std::size_t> lines = filled_lines(file);
    std::vector<Event> events;
    for (std::size_t next = 0; next < lines.size();) {
        const std::size_t first = lines[next++];
        TextFields values;
        for (; next < lines.size(); ++next) {
            const std::vector<std::string_view> parts = split(file.lines()[lines[next]], ":", true);
            if (parts.size() < 2 || parts[0].size() > 20 || values.contains(simplified(parts[0]))) {
                break;
            }
            values[simplified(parts[0])] = parts[1];
        }
        log.attempt(first, event_cost,
                    [&] { events.push_back(cmt_event(file.lines()[first], values)); });
    }
    return events;
}

}  // namespace

std::vector<Event> detail::events_in(const TextFile& file) {
    const auto holds = [&](std::string_view text) {
        return file.text().find(text) != std::string::npos;
    };
    if (!is_xml(file) && !may_be_located_table(file) && !holds("CENTROID:") &&
        !holds("time shift")) {
        file.fail("is not QuakeML, SeisComP XML, ndk, CMTSOLUTION or FDSN text");
    }
    EntryLog log(file);
    std::vector<Event> events = is_xml(file)          ? read_event_xml(file, log)
                                : holds("CENTROID:")  ? read_ndk(file, log)
                                : holds("time shift") ? read_cmt(file, log)
                                                      : read_event_text(file, log);
    log.finish(events.size(), "events");
    return events;
}

std::vector<Event> read_events(const std::filesystem::path& file, const ReadOptions& options) {
    return read_members(file, options, [&](const std::filesystem::path& one) {
        return events_in(unpacked_text(one, options.on_note));
    });
}

}  // namespace anisopol
