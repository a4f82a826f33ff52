#include "run/carried_inputs.hpp"

#include "run/toml_text.hpp"
#include "text/checksum.hpp"
#include "text/paths.hpp"

namespace anisopol::detail {
namespace {

/// Finds the copy of a source a place, unless its file lies on the shelf and is still as it was
/// read.
void shelve(CarriedInputs& carried, StoredInput& input,
            const std::shared_ptr<const std::string>& bytes) {
    const std::optional<std::string> name = carried.shelf.name_of(input.path);
    if (name && file_checksum(input.path) == input.copy_sha256) {
        input.copy = *name;
        input.is_own = carried.shelf.owns(*name);
        return;
    }
    input.copy = carried.shelf.place(input.path);
    input.is_own = true;
    carried.copies[input.copy] = bytes;
}

}  // namespace

CarriedInputs carry_inputs(const Run& run, Job job, std::span<const Source> sources) {
    std::vector<std::filesystem::path> named = run.data;
    named.insert(named.end(), {run.model, run.truth});
    CarriedInputs carried{InputShelf(run.out, named)};
    std::map<std::pair<std::string, std::string>, std::string> names;  // By role and path.
    for (const Source& source : sources) {
        StoredInput input{source.role, source.path, source.sha256};
        if (source.bytes) {
            input.copy_sha256 = Checksum().add(*source.bytes).finish();
            shelve(carried, input, source.bytes);
            names[{source.role, source.path}] = input.copy;
        }
        carried.listed.push_back(std::move(input));
    }
    trace_originals(run, carried.listed);

    const auto value = [&](const std::string& role, const std::filesystem::path& file) {
        const std::string path = full_path(file).string();
        const auto found = names.find({role, path});
        return toml_string(found == names.end() ? path : found->second);
    };
    TomlValues values{{"data", toml_list(run.data, [&](const std::filesystem::path& file) {
                           return value("data", file);
                       })}};
    for (const auto& [role, file] : {std::pair("model", run.model), {"truth", run.truth}}) {
        if (!file.empty() && names.contains({role, full_path(file).string()})) {
            values[role] = value(role, file);
        }
    }
    carried.run_file = format_run_with(run, job, name(job), std::move(values));
    return carried;
}

}  // namespace anisopol::detail
