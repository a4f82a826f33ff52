#include "seismograms/metadata_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/parse.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

std::string_view local_name(pugi::xml_node node) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1);
}

Location on_the_earth(double north, double east) {
    if (std::abs(north) > 90 || std::abs(east) > 360) {
        throw InputError(
            fmt::format("latitude {:g} and longitude {:g} are not on the Earth", north, east));
    }
    return {Degrees(north), Degrees(east)};
}

}  // namespace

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
    if (local_name(this->root()) != root) {
        file.fail(fmt::format("is not {}: its root is {}", format, in_quotes(this->root().name())));
    }
}

std::size_t XmlFile::line_of(pugi::xml_node node) const {
    return std::ranges::lower_bound(line_ends_, node.offset_debug()) - line_ends_.begin();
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

void for_each_located_row(const TextFile& file, std::vector<Column> columns,
                          std::string_view others,
                          const std::function<void(const Table::Row&, const Location&)>& visit) {
    columns.push_back({"latitude", Dimension::angle, "lat"});
    columns.push_back({"longitude", Dimension::angle, "lon"});
    for (const std::string_view name : split(others)) {
        columns.push_back({std::string(name), Dimension::text});
    }
    const Table table(file, {columns, {}, "", "that of FDSN text"});
    table.require({"latitude"});
    table.require({"longitude"});
    table.for_each_row([&](const Table::Row& row) {
        visit(row, on_the_earth(row.number("latitude"), row.number("longitude")));
    });
}

bool may_be_located_table(const TextFile& file) {
    const std::string top = simplified(std::string_view(file.text()).substr(0, 20'000));
    return top.find("lat") != std::string::npos && top.find("lon") != std::string::npos;
}

}  // namespace anisopol::detail
