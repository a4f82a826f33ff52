#include "figures/stored_page.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "anisopol/forward/error.hpp"
#include "network/network_map.hpp"
#include "network/stored_folder.hpp"
#include "results/report.hpp"
#include "text/text_bytes.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

StoredPage page_in_file(const fs::path& file) {
    constexpr std::string_view opening = R"(<script type="application/json" id="content">)";
    const std::string html = read_text_bytes(file);
    const std::size_t place = html.find(opening);
    if (place == std::string::npos) {
        throw InputError(fmt::format(
            "{}: is not a page of anisopol; give a result folder, or a page that `plot` wrote",
            file.string()));
    }
    const std::size_t start = place + opening.size();
    try {
        const auto content =
            nlohmann::json::parse(html.substr(start, html.find('<', start) - start));
        return {content.at("kind"), content.at("title"), content.value("texts", PageTexts())};
    } catch (const nlohmann::json::exception&) {
        throw InputError(file.string() + ": the data of this page are cut short or damaged");
    }
}

/// The figures of each command are drawn from these tables, where they exist.
bool is_drawn_table(const std::string& name) {
    for (const char* ending : {"profile.csv", "fit.csv", "errors.csv", "unknowns.csv",
                               "contributions.csv", "tradeoff.csv", "recovery.csv"}) {
        if (name.ends_with(ending) && name.find('/') == std::string::npos) {
            return true;
        }
    }
    return false;
}

StoredPage page_from_tables(const fs::path& folder, const nlohmann::json& summary) {
    StoredPage page{
        summary.at("command"), "", {{summary_file, read_text_bytes(folder / summary_file)}}};
    for (const std::string& name : summary.at("files").get<std::vector<std::string>>()) {
        if (is_drawn_table(name)) {
            page.texts[name] = read_text_bytes(folder / name, table_limits);
        }
    }
    if (page.kind != "recover") {
        page.notes.push_back(
            fmt::format("{} has no {}, so only the figures that its tables hold are drawn; "
                        "repeating its run.toml with report = true gives the rest",
                        folder.string(), report_file));
    }
    return page;
}

StoredPage page_of_network(const fs::path& folder, std::span<const double> depths) {
    if (depths.empty() && is_there(folder / map_file)) {
        return page_in_file(folder / map_file);
    }
    NetworkMap map = map_of_network(folder, depths);
    if (map.texts.empty()) {
        throw InputError(fmt::format(
            "{}: no station has coordinates, so there is no map; the figures of each station come "
            "from its own folder in {}/",
            folder.string(), stations_folder));
    }
    return {"network", std::move(map.title), std::move(map.texts)};
}

void refuse_map_depths(const fs::path& source, std::span<const double> depths) {
    if (!depths.empty()) {
        throw InputError(fmt::format(
            "{}: is not the folder of a network, so `map_depths` cannot be used", source.string()));
    }
}

}  // namespace

StoredPage read_stored_page(const fs::path& source, std::span<const double> map_depths) {
    if (std::error_code ignored; !fs::is_directory(source, ignored)) {
        StoredPage page = page_in_file(source);
        refuse_map_depths(source, map_depths);
        return page;
    }
    const fs::path file = source / summary_file;
    if (!is_there(file)) {
        throw InputError(fmt::format("{}: has no {}, so it is not a finished result",
                                     source.string(), summary_file));
    }
    try {
        const auto summary = nlohmann::json::parse(read_text_bytes(file));
        if (const int stated = summary.at("format_version"); stated > format_version) {
            throw InputError(fmt::format(
                "{}: format_version is {}, and this release reads up to {}; use a newer one",
                file.string(), stated, format_version));
        }
        if (summary.at("command") == "network") {
            return page_of_network(source, map_depths);
        }
        refuse_map_depths(source, map_depths);
        return is_there(source / report_file) ? page_in_file(source / report_file)
                                              : page_from_tables(source, summary);
    } catch (const nlohmann::json::exception&) {
        throw InputError(file.string() + ": is damaged, or is not the summary of a result");
    }
}

}  // namespace anisopol::detail
