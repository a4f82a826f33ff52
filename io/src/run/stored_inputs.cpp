#include "run/stored_inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "text/checksum.hpp"
#include "text/paths.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

/// A summary may come from anyone, and the copies that it lists may be deleted on its word.
bool is_name_of_copy(const fs::path& name) {
    return name.string().starts_with("inputs") && name.has_parent_path() && name.has_filename() &&
           name == name.lexically_normal();
}

fs::path folder_of(const Run& run) {
    return full_path(run.file).parent_path();
}

std::vector<StoredInput> inputs_repeated_by(const Run& run) {
    return run.file.filename() == "run.toml" ? stored_inputs(folder_of(run))
                                             : std::vector<StoredInput>{};
}

/// The files of the input's name that may have been moved along with the result.
std::vector<fs::path> namesakes(const fs::path& folder, const StoredInput& input) {
    std::vector<fs::path> files;
    for (const fs::path& place : {folder / "inputs", folder, folder.parent_path()}) {
        const fs::path file = place / fs::path(input.path).filename();
        if (std::error_code ignored; fs::is_regular_file(file, ignored)) {
            files.push_back(file);
        }
    }
    return files;
}

void tell_of_uncarried(const Run& run, const StoredInput& input, const ReadOptions& listeners) {
    const std::vector<fs::path> near = namesakes(folder_of(run), input);
    const auto is_the_input = [&](const fs::path& file) {
        std::error_code ignored;
        return fs::equivalent(file, input.path, ignored);
    };
    if (near.empty()) {
        listeners.on_note(fmt::format("the result of {} carries no copy of its {}, so {} is read",
                                      run.file.string(), input.role, input.path));
    } else if (std::ranges::none_of(near, is_the_input)) {
        listeners.on_warning(fmt::format(
            "{}: differs from the {} that the result of {} was made from, so {} is read",
            near.front().string(), input.role, run.file.string(), input.path));
    }
}

}  // namespace

std::vector<StoredInput> stored_inputs(const fs::path& folder) {
    std::error_code ignored;
    const fs::path file =
        folder / (fs::exists(folder / summary_file, ignored) ? summary_file : pending_inputs_file);
    if (!fs::is_regular_file(file, ignored)) {
        return {};
    }
    try {
        const nlohmann::json summary = nlohmann::json::parse(std::ifstream(file));
        const auto own = summary.at("files").get<std::set<std::string>>();
        std::vector<StoredInput> inputs;
        for (const nlohmann::json& entry : summary.at("inputs")) {
            const nlohmann::json& sha256 = entry.at("sha256");
            StoredInput& input = inputs.emplace_back(
                StoredInput{entry.at("role"), entry.at("path"), sha256.is_null() ? "" : sha256});
            if (const std::string copy = entry.value("copy", ""); is_name_of_copy(copy)) {
                input.copy = copy;
                input.copy_sha256 = entry.value("copy_sha256", input.sha256);
                input.is_own = own.contains(copy);
            }
        }
        return inputs;
    } catch (const nlohmann::json::exception&) {
        return {};
    }
}

void list_inputs(nlohmann::ordered_json& summary, std::span<const StoredInput> inputs) {
    using Entry = nlohmann::ordered_json;
    std::set<std::string> own;
    for (const StoredInput& input : inputs) {
        Entry entry{{"role", input.role},
                    {"path", input.path},
                    {"sha256", input.sha256.empty() ? Entry() : Entry(input.sha256)}};
        if (!input.copy.empty()) {
            entry["copy"] = input.copy;
            if (input.copy_sha256 != input.sha256) {
                entry["copy_sha256"] = input.copy_sha256;
            }
        }
        summary["inputs"].push_back(std::move(entry));
        if (input.is_own) {
            own.insert(input.copy);
        }
    }
    for (const std::string& name : own) {
        summary["files"].push_back(name);
    }
}

void trace_originals(const Run& run, std::span<StoredInput> inputs) {
    std::map<std::string, StoredInput> copies;
    for (const StoredInput& earlier : inputs_repeated_by(run)) {
        if (!earlier.copy.empty()) {
            copies.emplace((folder_of(run) / earlier.copy).string(), earlier);
        }
    }
    for (StoredInput& input : inputs) {
        const auto found = copies.find(input.path);
        if (found != copies.end() && found->second.copy_sha256 == input.sha256) {
            input.path = found->second.path;
            input.sha256 = found->second.sha256;
        }
    }
}

void prefer_nearby_inputs(Run& run) {
    for (const StoredInput& input : inputs_repeated_by(run)) {
        if (!input.copy.empty() || input.sha256.empty()) {
            continue;
        }
        for (const fs::path& file : namesakes(folder_of(run), input)) {
            if (file_checksum(file) == input.sha256) {
                std::ranges::replace(run.data, fs::path(input.path), file);
                run.model = run.model == input.path ? file : run.model;
                run.truth = run.truth == input.path ? file : run.truth;
            }
        }
    }
}

void compare_with_stored(const Run& run, std::span<const Source> sources,
                         const ReadOptions& listeners) {
    for (const StoredInput& earlier : inputs_repeated_by(run)) {
        const bool is_carried = !earlier.copy.empty();
        const std::string copy = is_carried ? (folder_of(run) / earlier.copy).string() : "";
        const auto has_changed = [&](const std::string& path) {
            return fmt::format("{}: has changed since the result of {} was made", path,
                               run.file.string());
        };
        for (const Source& source : sources) {
            if (source.role != earlier.role || earlier.sha256.empty()) {
                continue;
            }
            if (source.path == copy) {
                // A network's table changes with every other station, which is no concern here.
                const bool is_whole = earlier.copy_sha256 == earlier.sha256;
                if (source.sha256 != earlier.copy_sha256) {
                    listeners.on_warning(has_changed(copy));
                } else if (is_whole && !earlier.path.starts_with("/dev/") &&
                           file_checksum(earlier.path).value_or(earlier.sha256) != earlier.sha256) {
                    listeners.on_warning(fmt::format("{}; that result's own copy, {}, is read",
                                                     has_changed(earlier.path), earlier.copy));
                }
            } else if (source.path == earlier.path) {
                if (source.sha256 != earlier.sha256) {
                    listeners.on_warning(has_changed(source.path));
                } else if (!is_carried) {
                    tell_of_uncarried(run, earlier, listeners);
                }
            }
        }
    }
}

}  // namespace anisopol::detail
