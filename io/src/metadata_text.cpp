#include "metadata_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/parse.hpp"
#include "words.hpp"

namespace anisopol::detail {
namespace {

std::string_view local_name(pugi::xml_node node) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1);
}

std::string_view first_words(const TextFile& file) {
    return *std::ranges::find_if(file.lines(), [](std::string_view line) {
        return line.find_first_not_of(" \t") != std::string_view::npos;
    });
}

}  // namespace

Location parse_location(std::string_view latitude, std::string_view longitude) {
    const double north = parse_number(trimmed(latitude), "latitude");
    const double east = parse_number(trimmed(longitude), "longitude");
    if (std::abs(north) > 90 || std::abs(east) > 360) {
        throw InputError(
            fmt::format("latitude {:g} and longitude {:g} are not on the Earth", north, east));
    }
    return {Degrees(north), Degrees(east)};
}

std::optional<double> parse_optional(std::string_view text, std::string_view what) {
    return trimmed(text).empty() ? std::nullopt : std::optional(parse_number(trimmed(text), what));
}

bool is_xml(const TextFile& file) {
    return trimmed(first_words(file)).starts_with('<');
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

bool is_pipe_table(const TextFile& file) {
    return std::ranges::count(first_words(file), '|') >= 4;
}

void for_each_pipe_row(const TextFile& file, const std::function<void(PipeRow&)>& visit) {
    std::vector<std::string> names;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        const std::vector<std::string_view> cells = split(file.lines()[line], "|", true);
        // Files that were joined repeat their header.
        if (std::ranges::any_of(
                cells, [](std::string_view cell) { return simplified(cell) == "latitude"; })) {
            names.clear();
            std::ranges::transform(cells, std::back_inserter(names), simplified);
        } else if (const std::string_view text = trimmed(file.lines()[line]);
                   !text.empty() && text[0] != '#') {
            if (names.empty()) {
                file.fail(line, "FDSN text needs its header, which names the columns");
            }
            if (cells.size() != names.size()) {
                file.fail(line, fmt::format("the row has {} cells, and the header {}", cells.size(),
                                            names.size()));
            }
            PipeRow row;
            for (std::size_t i = 0; i < names.size(); ++i) {
                row[names[i]] = cells[i];
            }
            file.at(line, [&] { visit(row); });
        }
    }
}

}  // namespace anisopol::detail
