#include "network/combined_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "anisopol/io/tables.hpp"
#include "network/network_map.hpp"
#include "network/stored_folder.hpp"
#include "results/result_folder.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

// GMT reads numbers up to the first text, so they come first, and a missing one is NaN.
constexpr std::string_view profiles_header =
    "longitude,latitude,top,bottom,value,sigma,direction,sigma_direction,prior_sigma,p_value,"
    "bootstrap_sigma,converged,parameter,station\n";
constexpr std::string_view status_header =
    "longitude,latitude,chi2_per_datum,isotropy_p_value,anisotropy_detected,data_explained,"
    "data_used,data_set_aside,status,station,folder,model,message\n";
constexpr std::string_view sampled_profiles_header =
    "longitude,latitude,top,bottom,value,sigma,direction,sigma_direction,prior_sigma,"
    "crust_fabric_probability,mantle_fabric_probability,converged,q025,q16,q50,q84,q975,parameter,"
    "station\n";
constexpr std::string_view sampled_status_header =
    "longitude,latitude,chi2_per_datum,crust_fabric_probability,mantle_fabric_probability,"
    "data_explained,data_used,data_set_aside,status,station,folder,model,message\n";
constexpr std::string_view splitting_header =
    "longitude,latitude,implied_fast_direction,sigma_implied_fast_direction,implied_delay,"
    "sigma_implied_delay,measured_fast_direction,sigma_measured_fast_direction,measured_delay,"
    "sigma_measured_delay,agreement_p_value,station\n";

template <class... Texts>
std::string map_row(const Site& site, std::vector<std::optional<double>> numbers,
                    const Texts&... texts) {
    const Coordinates place = site.coordinates.value_or(Coordinates{std::nan(""), std::nan("")});
    numbers.insert(numbers.begin(), {place.longitude, place.latitude});
    std::string row;
    for (const std::optional<double>& number : numbers) {
        row += number && std::isfinite(*number) ? fmt::format("{:.10g},", *number) : "NaN,";
    }
    Csv rest("");
    rest.row(texts...);
    return row + rest.text().substr(1);
}

std::string profile_rows(const Run& run, const Site& site, const StoredStation& stored) {
    std::map<std::pair<double, std::string>, Estimate> by_name;
    for (const auto& [one, quantiles] : stored.profile) {
        by_name[{one.quantity.top, one.quantity.name}] = one;
    }
    std::string rows;
    for (const auto& [one, quantiles] : stored.profile) {
        const auto& [top, bottom, name] = one.quantity;
        std::optional<double> direction, sigma_direction;
        if (const auto found = by_name.find({top, name + "_direction"}); found != by_name.end()) {
            direction = found->second.value;
            sigma_direction = found->second.sigma;
        }
        std::vector<std::optional<double>> numbers{
            top, bottom, one.value, one.sigma, direction, sigma_direction, one.prior_sigma};
        if (run.method == Method::sample) {
            numbers.insert(numbers.end(), {stored.crust_fabric_probability,
                                           stored.mantle_fabric_probability, stored.converged});
            numbers.insert(numbers.end(), quantiles.begin(), quantiles.end());
        } else {
            numbers.insert(numbers.end(), {one.p_value, one.bootstrap_sigma, stored.converged});
        }
        rows += map_row(site, std::move(numbers), name, site.name);
    }
    return rows;
}

std::string model_name(const Run& run, const Site& site) {
    return site.model.empty() ? run.model.string() : site.model;
}

std::string result_row(const Run& run, const Site& site, const StoredStation& stored) {
    const bool is_sampled = run.method == Method::sample;
    return map_row(site,
                   {stored.chi2_per_datum,
                    is_sampled ? stored.crust_fabric_probability : stored.isotropy_p_value,
                    is_sampled ? stored.mantle_fabric_probability
                               : std::optional<double>(stored.anisotropy_detected),
                    stored.data_explained, stored.data_used, stored.data_set_aside},
                   stored.converged ? "ok" : "not_converged", site.name,
                   fmt::format("{}/{}", stations_folder, folder_name(site.name)),
                   model_name(run, site), fmt::format("{}", fmt::join(stored.warnings, " | ")));
}

std::string failure_row(const Run& run, const Site& site, const std::string& cause) {
    return map_row(site, std::vector<std::optional<double>>(6), "failed", site.name, "",
                   model_name(run, site), cause);
}

/// From the staged tables. Returns the findings.
std::string stage_map(const fs::path& out, std::span<const double> depths) {
    const NetworkMap map = map_of_network(out / staging_folder, depths);
    if (map.texts.empty()) {
        return map.findings;
    }
    OutputFile file(out / staging_folder / map_file, out / map_file);
    file.append(format_page("network", map.title, map.texts));
    file.finish();
    return map.findings + fmt::format("The map is {}, in the result folder.\n", map_file);
}

void stage_summary(const fs::path& out, const NetworkSummary& summary) {
    nlohmann::ordered_json json{{"format_version", format_version},
                                {"anisopol_version", version()},
                                {"command", "network"},
                                {"converged", summary.failed + summary.not_converged == 0},
                                {"stations", summary.inverted + summary.reused + summary.failed},
                                {"failed", summary.failed},
                                {"not_converged", summary.not_converged},
                                {"warnings", summary.warnings},
                                {"notes", summary.notes},
                                {"files", std::array{profiles_file, status_file, splitting_file}}};
    if (is_there(out / staging_folder / map_file)) {
        json["files"].push_back(map_file);
    }
    OutputFile file(out / staging_folder / summary_file, out / summary_file);
    file.append(json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
    file.finish();
}

}  // namespace

void stage_tables(const Network& network, std::span<const Site> sites, const Failures& failures,
                  NoteCounter notes, NetworkSummary& summary) {
    const Run& run = network.run;
    OutputFile profiles(run.out / staging_folder / profiles_file, run.out / profiles_file);
    OutputFile status(run.out / staging_folder / status_file, run.out / status_file);
    OutputFile splitting(run.out / staging_folder / splitting_file, run.out / splitting_file);
    splitting.append(splitting_header);
    const bool is_sampled = run.method == Method::sample;
    profiles.append(is_sampled ? sampled_profiles_header : profiles_header);
    status.append(is_sampled ? sampled_status_header : status_header);
    int warned = 0;
    for (std::size_t i = 0; i < sites.size(); ++i) {
        if (const auto failure = failures.find(i); failure != failures.end()) {
            status.append(failure_row(run, sites[i], failure->second));
            continue;
        }
        const std::optional<StoredStation> stored = read_stored(run.out, sites[i].name);
        if (!stored) {
            throw InputError(fmt::format(
                "{}: the result of {} cannot be read back; all processes must share this folder, "
                "and it must tell upper from lower case",
                run.out.string(), in_quotes(sites[i].name)));
        }
        profiles.append(profile_rows(run, sites[i], *stored));
        status.append(result_row(run, sites[i], *stored));
        splitting.append(map_row(sites[i], stored->splitting, sites[i].name));
        std::ranges::for_each(stored->notes, notes.sink());
        summary.not_converged += stored->converged ? 0 : 1;
        warned += stored->warnings.empty() ? 0 : 1;
    }
    profiles.finish();
    status.finish();
    splitting.finish();
    summary.findings = stage_map(run.out, network.map_depths);
    summary.notes = notes.texts();
    if (warned > 0) {
        summary.warnings.push_back(fmt::format(
            "there are warnings for {} of the stations; {} lists them", warned, status_file));
    }
    const std::ptrdiff_t others =
        std::ssize(visible_entries(run.out / stations_folder)) - summary.inverted - summary.reused;
    if (others > 0) {
        summary.warnings.push_back(fmt::format(
            "the tables leave out {} of the folders in {}/: earlier results of stations that {}",
            others, stations_folder,
            run.reading.station ? "`station` left out; run again without it to restore them"
                                : "have now failed or are not in the data"));
    }
    stage_summary(run.out, summary);
}

void publish_tables(const fs::path& out) {
    try {
        fs::remove(out / summary_file);
        fs::remove(out / map_file);
        if (is_there(out / staging_folder / map_file)) {
            fs::rename(out / staging_folder / map_file, out / map_file);
        }
        for (const char* name : {profiles_file, status_file, splitting_file, summary_file}) {
            fs::rename(out / staging_folder / name, out / name);
        }
        fs::remove(out / pending_inputs_file);
    } catch (const fs::filesystem_error& error) {
        cannot_write(out, error.code());
    }
}

}  // namespace anisopol::detail
