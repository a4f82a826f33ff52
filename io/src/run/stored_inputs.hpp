#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <vector>

#include "anisopol/io/run.hpp"

// What a result folder says of its inputs, and what that means for a run that repeats it.

namespace anisopol::detail {

/// The file that marks a folder as a finished result.
inline constexpr const char* summary_file = "summary.json";
/// Lists the inputs of a network for as long as it has no summary.
inline constexpr const char* pending_inputs_file = ".anisopol-inputs";

/// An entry of a summary's `inputs`.
struct StoredInput {
    std::string role;
    std::string path;  ///< Of the original, however often the result has been repeated since.
    std::string sha256;
    std::string copy = {};         ///< From the result folder. Empty if it carries none.
    std::string copy_sha256 = {};  ///< Other than `sha256` if the copy is a part of the original.
    bool is_own = false;           ///< Whether anisopol wrote the copy, rather than found it there.
};

/// Empty unless the folder lists its inputs. A copy that is said to lie outside it counts as none.
[[nodiscard]] std::vector<StoredInput> stored_inputs(const std::filesystem::path& folder);

/// Adds the inputs to a summary's `inputs`, and their own copies to its `files`.
void list_inputs(nlohmann::ordered_json& summary, std::span<const StoredInput> inputs);

/// Gives each input that is an unchanged copy in the result that `run` repeats the path and the
/// checksum of its original.
void trace_originals(const Run& run, std::span<StoredInput> inputs);

/// For the run file of a result that carries no copies: takes the files in or beside the folder
/// that have the names and the checksums of its inputs, in place of those that it names.
void prefer_nearby_inputs(Run& run);

/// If `run` repeats a result, tells its listeners of each input that has changed since, or that
/// lies outside the result's folder.
void compare_with_stored(const Run& run, std::span<const Source> sources,
                         const ReadOptions& listeners);

}  // namespace anisopol::detail
