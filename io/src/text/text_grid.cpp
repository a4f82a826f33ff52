#include "text/text_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

std::size_t width_of(const std::string& text) {
    return std::count_if(text.begin(), text.end(), [](char byte) {
        return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80;
    });
}

}  // namespace

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) {
            widths[i] = std::max(widths[i], width_of(row[i]));
        }
    }
    std::string text;
    for (const std::vector<std::string>& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - width_of(row[i]), ' ');
            text += "  " + (i == 0 ? row[i] + padding : padding + row[i]);
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

std::string wrapped_lines(std::string_view paragraph) {
    std::vector<std::string> pieces;
    for (const std::string_view word : split(paragraph, " ")) {
        if (!pieces.empty() && (word.starts_with('%') || word.starts_with("km"))) {
            pieces.back().append(" ").append(word);
        } else {
            pieces.emplace_back(word);
        }
    }
    std::string text;
    std::size_t used = 0;
    for (const std::string& piece : pieces) {
        if (used > 0) {
            const bool fits = used + 1 + width_of(piece) <= 100;
            text += fits ? ' ' : '\n';
            used = fits ? used + 1 : 0;
        }
        text += piece;
        used += width_of(piece);
    }
    return text + '\n';
}

std::string by_layer(const std::vector<LayerCell>& cells) {
    std::vector<std::string> names;
    std::map<std::string, std::size_t> widths;
    std::map<std::pair<double, double>, std::map<std::string, std::string>> layers;
    for (const auto& [quantity, text] : cells) {
        if (!widths.contains(quantity.name)) {
            names.push_back(quantity.name);
        }
        widths[quantity.name] =
            std::max({widths[quantity.name], width_of(text), width_of(quantity.name)});
        layers[{quantity.top, quantity.bottom}][quantity.name] = text;
    }
    std::string text;
    for (auto first = names.begin(); first != names.end();) {
        auto last = first;
        for (std::size_t used = 14; last != names.end() && used + widths[*last] < 100; ++last) {
            used += widths[*last] + 2;
        }
        last += last == first ? 1 : 0;
        std::vector<std::vector<std::string>> rows{{"depth, km"}};
        rows[0].insert(rows[0].end(), first, last);
        for (auto& [depths, values] : layers) {
            rows.push_back({fmt::format("{:g}–{:g}", depths.first, depths.second)});
            for (auto name = first; name != last; ++name) {
                rows.back().push_back(values[*name]);
            }
        }
        text += aligned(rows) + '\n';
        first = last;
    }
    return text;
}

}  // namespace anisopol::detail
