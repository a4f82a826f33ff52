#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/inverse/recover.hpp"
#include "anisopol/inverse/sample.hpp"
#include "anisopol/io/read.hpp"

namespace anisopol {

enum class Job { invert, resolution, recover, sample };

[[nodiscard]] std::string_view name(Job job);

/// How `recover` treats each trial, and a network each station.
enum class Method { invert, sample };

/// Data that do not exist yet: every observable at every period and azimuth.
struct Plan {
    std::vector<double> periods = {};
    std::vector<Azimuth> azimuths = {};  ///< By default every 15°.
    std::vector<int> modes = {0};
    double sigma = 0.02;           ///< Of a polarization.
    double velocity_sigma = 0.02;  ///< km/s
    /// Of a splitting intensity, in s. Its slowness is that of `Run::reading`.
    std::optional<double> splitting_sigma = std::nullopt;
};

/// The settings of the sampler that it does not share with `InversionSettings`.
struct Sampling {
    RockPrior prior = {};
    /// If these are not given and `Run::settings` frees none, the sampler chooses.
    std::optional<StationTerms> station_terms = std::nullopt;
    int samples = SampleSettings{}.samples;
    int runs = SampleSettings{}.runs;
};

/// Everything that a run file or the flags of a job can say.
struct Run {
    std::filesystem::path model;
    std::vector<std::filesystem::path> data;
    std::filesystem::path out;
    std::optional<Earth> earth;           ///< Overrides the model's.
    std::vector<Observable> observables;  ///< If empty, all that the data hold.
    std::vector<std::string> model_columns;
    ReadOptions reading;  ///< Its columns are the data's.
    InversionSettings settings;
    Plan plan;
    /// What `recover` makes its data from, and what the other reports draw beside the fit.
    /// It counts only if the pattern of `recovery` is `Pattern::model`.
    std::filesystem::path truth;
    RecoverySettings recovery;  ///< Its `truth` and `has_values` are set by `load_inputs`.
    bool report = true;         ///< Whether the result folder gets `report.html`.
    Method method = Method::invert;
    Sampling sampling = {};
    /// The keys that a run file or `apply_setting` has set.
    std::set<std::string, std::less<>> given = {};
    /// The run file that this was read from, if any. If it is a result's, `load_inputs` says how
    /// the inputs differ from those of that result.
    std::filesystem::path file = {};
    /// A run file's keys for a network. `Network::stations` and `Network::models` override them.
    std::filesystem::path stations = {}, models = {};
    /// Where to find files that the `model` column of `stations` names, by the text of the cell.
    std::map<std::string, std::filesystem::path> model_files = {};
};

/// `run.sampling`, with the layers, theory, errors and seed of `run.settings`.
[[nodiscard]] SampleSettings sample_settings(const Run& run);

/// The method that the job uses. Only `recover` follows `run.method`.
[[nodiscard]] Method method_of(const Run& run, Job job);

/// One key of a run file. The flag of the same name has hyphens for underscores.
struct Setting {
    enum class Form { single, list, repeated, boolean };

    std::string_view key;
    Form form;
    std::string_view placeholder;
    std::string_view help;
};

[[nodiscard]] std::vector<Setting> settings_of(Job job);

/// The keys that the other method has no use for. The sampler's begin with `method` itself.
[[nodiscard]] std::vector<Setting> settings_only_of(Method method);

/// A note on the keys that were given but belong to the method that the job does not use.
[[nodiscard]] std::vector<std::string> notes_on_unused(const Run& run, Job job);

/// Sets one key from the words of a flag. Relative paths count from `base`.
void apply_setting(Run& run, std::string_view key, std::span<const std::string> words,
                   const std::filesystem::path& base = {});

/// Relative paths count from the file's folder. One file may serve all the jobs.
[[nodiscard]] Run read_run(const std::filesystem::path& path);

/// Every key of the job, with absolute paths, and with `out` as the file's own folder.
[[nodiscard]] std::string format_run(const Run& run, Job job);

/// An input as it was when it was read.
struct Source {
    std::string role;  ///< `model`, `data` or `truth`
    std::string path;
    std::string sha256;  ///< Empty for a built-in model.
    /// What a result folder carries of it: the bytes that were parsed, or a station's own rows of a
    /// network's table. Without them, the folder's run file names `path`.
    std::shared_ptr<const std::string> bytes = {};
};

struct Inputs {
    Model model;
    Data data;
    bool has_values = true;
    RecoverySettings recovery;
    std::vector<Source> sources;
    std::vector<std::string> notes;
    std::vector<std::string> warnings = {};
};

/// Reads the files that a run names, or makes its planned data.
[[nodiscard]] Inputs load_inputs(const Run& run, Job job);

}  // namespace anisopol
