#include "seismograms/metadata_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/parse.hpp"
#include "seismograms/packing/file_bytes.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

Location on_the_earth(double north, double east) {
    if (std::abs(north) > 90 || std::abs(east) > 360) {
        throw InputError(
            fmt::format("latitude {:g} and longitude {:g} are not on the Earth", north, east));
    }
    return {Degrees(north), Degrees(east)};
}

}  // namespace

bool is_stream(const std::filesystem::path& path) {
    std::error_code unknown;
    const std::filesystem::file_status status = std::filesystem::status(path, unknown);
    return std::filesystem::exists(status) && !std::filesystem::is_regular_file(status);
}

TextFile unpacked_text(const std::filesystem::path& path, const NoteSink& on_note) {
    if (!is_stream(path)) {
        if (const FileBytes file(path); file.was_packed()) {
            const std::size_t limit = TextLimits().megabytes;
            if (file.bytes().size() > limit << 20U) {
                throw InputError(fmt::format("{}: unpacks to more than the limit of {} MB for text",
                                             path.string(), limit));
            }
            return {path.string(), std::string(file.bytes()), on_note};
        }
    }
    return {path, on_note};
}

Location parse_location(std::string_view latitude, std::string_view longitude) {
    const double north = parse_number(trimmed(latitude), "latitude");
    return on_the_earth(north, parse_number(trimmed(longitude), "longitude"));
}

std::optional<double> parse_optional(std::string_view text, std::string_view what) {
    return trimmed(text).empty() ? std::nullopt : std::optional(parse_number(trimmed(text), what));
}

bool is_xml(const TextFile& file) {
    return file.text()[file.text().find_first_not_of(" \t\n")] == '<';
}

XmlFile::XmlFile(const TextFile& file, std::string_view root, std::string_view format) {
    for (const std::string_view line : file.lines()) {
        line_ends_.push_back(line.data() + line.size() - file.text().data());
    }
    const pugi::xml_parse_result result =
        document_.load_buffer(file.text().data(), file.text().size(),
                              pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (!result) {
        file.fail(std::ranges::lower_bound(line_ends_, result.offset) - line_ends_.begin(),
                  fmt::format("the XML is broken or cut off: {}", result.description()));
    }
    if (local_name(this->root()) != root && !is_seiscomp()) {
        file.fail(fmt::format("is not {}: its root is {}", format, in_quotes(this->root().name())));
    }
}

bool XmlFile::is_seiscomp() const {
    return local_name(root()) == "seiscomp";
}

std::size_t XmlFile::line_of(pugi::xml_node node) const {
    return std::ranges::lower_bound(line_ends_, node.offset_debug()) - line_ends_.begin();
}

std::string_view local_name(pugi::xml_node node) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children(pugi::xml_node node, std::string_view name) {
    std::vector<pugi::xml_node> found;
    std::copy_if(node.begin(), node.end(), std::back_inserter(found),
                 [&](pugi::xml_node child) { return local_name(child) == name; });
    return found;
}

pugi::xml_node node_at(pugi::xml_node node, std::string_view path) {
    for (const std::string_view name : split(path, "/")) {
        node = node.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
    }
    return node;
}

std::string_view text_at(pugi::xml_node node, std::string_view path) {
    return node_at(node, path).child_value();
}

void ColumnCheck::run(const EntryLog& log, const Table::Row& row,
                      const std::function<void()>& check) {
    ++rows_;
    try {
        check();
    } catch (const InputError& error) {
        if (faults_++ == 0) {
            first_ = log.located(row.line(), log.cause_of(error));
        }
        throw;
    }
}

void ColumnCheck::finish() const {
    // Half of all longitudes are not latitudes; slips of the hand are much rarer.
    if (faults_ > 1 && 4 * faults_ > rows_) {
        throw InputError(
            fmt::format("{}; {} of the {} rows are like this", first_, faults_, rows_));
    }
}

void for_each_located_row(const TextFile& file, std::vector<Column> columns,
                          std::string_view others, EntryLog& log,
                          const std::function<void(const Table::Row&, const Location&)>& visit) {
    columns.push_back({"latitude", Dimension::angle, "lat"});
    columns.push_back({"longitude", Dimension::angle, "lon"});
    for (const std::string_view name : split(others)) {
        columns.push_back({std::string(name), Dimension::text});
    }
    const Table table(file, {columns, {}, "", "that of FDSN text"});
    table.require({"latitude"});
    table.require({"longitude"});
    constexpr std::string_view cost = "the row is passed over";
    ColumnCheck coordinates;
    const auto read_row = [&](const Table::Row& row) {
        log.attempt(row.line(), cost, [&] {
            const double north = row.number("latitude");
            const double east = row.number("longitude");
            Location location;
            coordinates.run(log, row, [&] { location = on_the_earth(north, east); });
            visit(row, location);
        });
    };
    table.for_each_row(read_row, [&](const Table::Row& row, const InputError& error) {
        log.add_fault(row.line(), log.cause_of(error), cost);
        return true;
    });
    coordinates.finish();
}

bool may_be_located_table(const TextFile& file) {
    const std::string top = simplified(std::string_view(file.text()).substr(0, 20'000));
    return top.find("lat") != std::string::npos && top.find("lon") != std::string::npos;
}

}  // namespace anisopol::detail
