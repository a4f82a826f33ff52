#include "network/network_inputs.hpp"

#include <fmt/format.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "network/stored_folder.hpp"
#include "results/result_folder.hpp"
#include "text/paths.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> paths_named_by(const Network& network, const NetworkData& data) {
    std::vector<fs::path> paths = network.run.data;
    paths.insert(paths.end(), {network.run.model, network.stations, network.models});
    for (const auto& [cell, file] : data.site_inputs().model_files) {
        paths.push_back(file);
    }
    return paths;
}

/// `run.toml`, unless that is a file of the user's.
std::string network_run_file(const fs::path& out) {
    for (int number = 1;; ++number) {
        std::string name = number == 1 ? "run.toml" : fmt::format("run-{}.toml", number);
        std::string first_line;
        if (std::error_code ignored; fs::is_regular_file(out / name, ignored)) {
            std::getline(std::ifstream(out / name), first_line);
        }
        if (!is_there(out / name) || first_line == run_file_heading("network")) {
            return name;
        }
    }
}

std::string summary_text_of(const nlohmann::ordered_json& json) {
    return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace

NetworkInputs::NetworkInputs(const Network& network, const NetworkData& data,
                             const StationLoader& loader)
    : network_(network),
      data_(data),
      out_(network.run.out),
      staging_(out_ / staging_folder),
      shelf_(out_, paths_named_by(network, data)),
      run_file_(network_run_file(out_)) {
    const Run& run = network.run;
    TomlValues values{{"model", ""}, {"truth", ""}};
    for (const Source& model : loader.shared_sources()) {
        values["model"] = toml_string(carry_source(model));
    }
    std::vector<std::string> names;
    for (const DataInput& input : data.inputs()) {
        if (!input.files.empty()) {
            names.push_back(carry_data(input));
        }
    }
    values["data"] = toml_list(names, toml_string);
    carry_models(values);
    trace_originals(run, listed_);

    // Without these two, each station chooses its own.
    if (run.settings.layers.empty()) {
        values["layers"] = "";
    }
    if (run.settings.parameters.empty()) {
        values["parameters"] = "";
    }
    if (run.method == Method::sample) {
        values["method"] = toml_string("sample");
    }
    stage_text(run_file_, format_run_with(run, station_job(run), "network", std::move(values)));
    nlohmann::ordered_json list{{"files", nlohmann::json::array()}};
    list_inputs(list, listed_);
    stage_text(pending_inputs_file, summary_text_of(list));
}

void NetworkInputs::carry_models(TomlValues& values) {
    const SiteInputs& sites = data_.site_inputs();
    if (sites.table) {
        values["stations"] = toml_string(carry_source(*sites.table));
    }
    if (!sites.models.empty()) {
        values["models"] = toml_string(carry_folder("model", network_.models, sites.models));
    }
    // The table is copied as it is, so the run file says where the files that it names have gone.
    std::string pairs;
    for (const auto& [cell, file] : sites.model_files) {
        pairs += fmt::format("{}{} = {}", pairs.empty() ? "" : ", ", toml_string(cell),
                             toml_string(carry_file("model", file)));
    }
    values["model_files"] = pairs.empty() ? "" : "{ " + pairs + " }";
}

std::string NetworkInputs::carry_source(const Source& source) {
    if (!source.bytes) {
        listed_.push_back({source.role, source.path, source.sha256});
        return source.path;
    }
    const std::optional<std::string> name = shelf_.name_of(source.path);
    if (name && file_checksum(source.path) == source.sha256) {
        listed_.push_back(
            {source.role, source.path, source.sha256, *name, source.sha256, shelf_.owns(*name)});
        return *name;
    }
    add_copy({source.role, source.path, "", shelf_.place(source.path)},
             [&](const ByteSink& sink) { sink(*source.bytes); });
    return listed_.back().copy;
}

std::string NetworkInputs::carry_file(const std::string& role, const fs::path& file) {
    const std::optional<std::string> found = shelf_.name_of(file);
    std::string name = found ? *found : shelf_.place(file);
    add_file(role, file, name, found.has_value());
    return name;
}

std::string NetworkInputs::carry_folder(const std::string& role, const fs::path& folder,
                                        std::span<const fs::path> files) {
    const std::optional<std::string> found = shelf_.name_of(folder);
    std::string name = found ? *found : shelf_.place(folder);
    for (const fs::path& file : files) {
        add_file(role, file, (name / file.lexically_relative(folder)).string(), found.has_value());
    }
    return name;
}

std::string NetworkInputs::carry_data(const DataInput& input) {
    if (input.is_folder) {
        return carry_folder("data", input.path, input.files);
    }
    if (!input.piped) {
        return carry_file("data", input.path);
    }
    add_copy({"data", full_path(input.path).string(), "", shelf_.place(input.path)},
             [&](const ByteSink& sink) { read_back(*input.piped, sink); });
    return listed_.back().copy;
}

void NetworkInputs::add_file(const std::string& role, const fs::path& file, const std::string& name,
                             bool is_in_place) {
    const std::string path = full_path(file).string();
    const std::optional<std::string> sha256 = file_checksum(file);
    if (!sha256) {
        // What is missing or unreadable fails its station, and is reported there.
        if (std::error_code ignored; fs::is_other(file, ignored)) {
            uncopied_.insert(file.string());
        }
        return;
    }
    if (is_in_place) {
        listed_.push_back({role, path, *sha256, name, *sha256, shelf_.owns(name)});
    } else {
        add_copy({role, path, "", name}, [&](const ByteSink& sink) {
            if (!read_blocks(file, sink)) {
                throw InputError(file.string() + ": could not be read to its end");
            }
        });
    }
    const std::optional<std::string> as_split = data_.table_checksum(file);
    if (as_split.value_or(*sha256) != listed_.back().sha256) {
        throw InputError(file.string() + ": changed while it was being read; run this again");
    }
    if (!as_split) {
        read_later_[path] = *sha256;
    }
}

void NetworkInputs::add_copy(StoredInput input, const std::function<void(const ByteSink&)>& read) {
    std::error_code ignored;
    fs::create_directories((staging_ / input.copy).parent_path(), ignored);
    OutputFile copy(staging_ / input.copy, out_ / input.copy);
    Checksum checksum;
    read([&](std::string_view bytes) {
        checksum.add(bytes);
        copy.append(bytes);
    });
    copy.finish();
    input.sha256 = input.copy_sha256 = checksum.finish();
    input.is_own = true;
    staged_.push_back(input.copy);
    listed_.push_back(std::move(input));
}

void NetworkInputs::stage_text(const std::string& name, std::string_view text) const {
    OutputFile file(staging_ / name, out_ / name);
    file.append(text);
    file.finish();
}

std::vector<std::string> NetworkInputs::warnings() const {
    std::set<std::string> changed;
    for (const auto& [path, sha256] : read_later_) {
        if (file_checksum(path).value_or(sha256) != sha256) {
            changed.insert(path);
        }
    }
    std::vector<std::string> warnings;
    if (!changed.empty()) {
        warnings.push_back(fmt::format(
            "{} changed during the run, so a station may not match the folder's copy; run this "
            "again to bring both up to date",
            first_few(changed)));
    }
    if (!uncopied_.empty()) {
        warnings.push_back(fmt::format(
            "{} can be read only once, so there is a copy only in the station's own folder",
            first_few(uncopied_)));
    }
    if (run_file_ != "run.toml") {
        warnings.push_back(fmt::format(
            "the folder's run.toml is not this network's, so its run file is {}", run_file_));
    }
    return warnings;
}

void NetworkInputs::publish_early() {
    const std::lock_guard lock(mutex_);
    if (!is_published_ && !is_there(out_ / summary_file)) {
        move_in();
    }
}

void NetworkInputs::publish() {
    auto summary = nlohmann::ordered_json::parse(std::ifstream(staging_ / summary_file));
    summary["files"].push_back(run_file_);
    list_inputs(summary, listed_);
    stage_text(summary_file, summary_text_of(summary));
    if (!is_published_) {
        move_in();
    }
}

void NetworkInputs::move_in() {
    try {
        fs::remove(out_ / summary_file);
        shelf_.clear();
        fs::rename(staging_ / pending_inputs_file, out_ / pending_inputs_file);
        for (const std::string& name : staged_) {
            move_copy(staging_, out_, name);
        }
        fs::rename(staging_ / run_file_, out_ / run_file_);
    } catch (const fs::filesystem_error& error) {
        cannot_write(out_, error.code());
    }
    is_published_ = true;
}

}  // namespace anisopol::detail
