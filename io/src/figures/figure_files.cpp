#include "anisopol/io/figure_files.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "anisopol/forward/error.hpp"
#include "figures/node_process.hpp"
#include "figures/stored_page.hpp"
#include "network/fast_directions.hpp"

namespace anisopol {
namespace {

constexpr const char* captions_file = "captions.txt";

struct DrawnFigure {
    std::string file, caption, svg;
};

/// The scripts of this release's own page, which end by printing the figures and not by showing
/// them. The stored page enters only as a JSON string.
std::string drawing_script(const detail::StoredPage& page) {
    constexpr std::string_view opening = "<script>", closing = "</script>", ending = "showPage();";
    const std::string_view html = detail::page_end;
    std::string script = "standInForDocument();\n";
    for (std::size_t place = html.find(opening); place != std::string_view::npos;) {
        const std::size_t start = place + opening.size(), end = html.find(closing, start);
        script += html.substr(start, end - start);
        place = html.find(opening, end);
    }
    script.erase(script.rfind(ending));
    const auto dumped = [](const nlohmann::json& json) {
        return json.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
    };
    const std::string content =
        dumped({{"kind", page.kind}, {"title", page.title}, {"texts", page.texts}});
    return script + fmt::format("printFigures({});\n", dumped(content));
}

/// A figure is named from its data, so the name may hold anything, and need not be the only one.
std::string figure_file_name(std::string_view id, std::set<std::string>& taken) {
    constexpr std::size_t longest = 120;
    std::string stem;
    for (const char letter : id.substr(0, longest)) {
        const bool is_plain =
            (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
            (letter >= '0' && letter <= '9') || letter == '-' || (letter == '.' && !stem.empty());
        stem += is_plain ? letter : '_';
    }
    std::string name = stem + ".svg";
    for (int number = 2; !taken.insert(name).second; ++number) {
        name = fmt::format("{}-{}.svg", stem, number);
    }
    return name;
}

/// From what `printFigures` printed. The causes of the others are added to `failures`.
std::vector<DrawnFigure> drawn_figures(const std::string& printed,
                                       std::vector<std::string>& failures) {
    std::vector<DrawnFigure> figures;
    std::set<std::string> taken;
    try {
        for (const nlohmann::json& one : nlohmann::json::parse(printed)) {
            if (one.contains("failure")) {
                failures.push_back(one.at("failure"));
            } else {
                figures.push_back({figure_file_name(one.at("id").get<std::string>(), taken),
                                   one.at("caption"), one.at("svg")});
            }
        }
    } catch (const nlohmann::json::exception&) {
        throw InputError("Node.js printed something other than the figures; is NODE_OPTIONS set?");
    }
    return figures;
}

}  // namespace

FigureFiles write_figures(const std::filesystem::path& source, const std::filesystem::path& out,
                          const FigureOptions& options) {
    if (out.empty()) {
        throw InputError("no folder is given for the figures; give one as `out`");
    }
    detail::validate_map_depths(options.map_depths);
    const detail::StoredPage page = detail::read_stored_page(source, options.map_depths);
    check_file(out / captions_file, options.overwrite);

    FigureFiles files{{}, page.notes, {}};
    const std::vector<DrawnFigure> figures =
        drawn_figures(detail::run_in_node(options.node, drawing_script(page)), files.failures);
    if (figures.empty()) {
        throw InputError(
            fmt::format("{}: {}", source.string(),
                        files.failures.empty() ? "has no values to draw" : files.failures.front()));
    }
    for (const DrawnFigure& figure : figures) {
        check_file(out / figure.file, options.overwrite);
    }
    std::string captions;
    for (const DrawnFigure& figure : figures) {
        write_file(files.written.emplace_back(out / figure.file), figure.svg, options.overwrite);
        captions +=
            fmt::format("{}{}\n{}\n", captions.empty() ? "" : "\n", figure.file, figure.caption);
    }
    write_file(out / captions_file, captions, options.overwrite);
    return files;
}

}  // namespace anisopol
