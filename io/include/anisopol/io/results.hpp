#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "anisopol/inverse/harmonics.hpp"
#include "anisopol/inverse/invert.hpp"
#include "anisopol/inverse/recover.hpp"
#include "anisopol/inverse/resolution.hpp"
#include "anisopol/inverse/sample.hpp"
#include "anisopol/io/run.hpp"

// A result appears whole or not at all. These functions throw InputError if the place cannot be
// written, or if it holds an earlier result and `Overwrite::yes` is not given.

namespace anisopol {

enum class Overwrite { no, yes };

/// The version of the result folder's layout and of the run file.
inline constexpr int format_version = 1;

[[nodiscard]] std::string_view version();

/// Fail before a long computation, as writing would after it.
void check_file(const std::filesystem::path& file, Overwrite overwrite);
void check_folder(const Run& run, Overwrite overwrite);

void write_file(const std::filesystem::path& file, std::string_view text, Overwrite overwrite);

/// Write the folder `run.out`, with its figures unless `run.report` is false, and with a copy of
/// each input in `inputs/`. Other files in it are kept, and an input is never replaced.
void write_results(const Run& run, const Inputs& inputs, const Inversion& result,
                   Overwrite overwrite = Overwrite::no);
void write_results(const Run& run, const Inputs& inputs, const Resolution& result,
                   Overwrite overwrite = Overwrite::no);
void write_results(const Run& run, const Inputs& inputs, const Recovery& result,
                   Overwrite overwrite = Overwrite::no);
void write_results(const Run& run, const Inputs& inputs, const PosteriorSample& result,
                   Overwrite overwrite = Overwrite::no);

/// What made a result.
struct ResultOrigin {
    std::string command;
    std::vector<Source> sources = {};
};

/// Nothing unless the folder holds a finished result.
[[nodiscard]] std::optional<ResultOrigin> origin_of(const std::filesystem::path& folder);

/// A screenful for a person to read.
[[nodiscard]] std::string summarise(const Inversion& result);
[[nodiscard]] std::string summarise(const Resolution& result);
[[nodiscard]] std::string summarise(const Recovery& result);
[[nodiscard]] std::string summarise(const ErrorReport& report);
[[nodiscard]] std::string summarise(const SplittingEstimate& measured);
[[nodiscard]] std::string summarise(const HarmonicAnalysis& analysis);
[[nodiscard]] std::string summarise(const PosteriorSample& result);
/// For trials that were inverted or sampled, as `method` says.
[[nodiscard]] std::string summarise(const Recovery& result, Method method);

}  // namespace anisopol
