#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/data.hpp"

// docs/files.md describes the formats. Every reader throws InputError, naming the file, the line
// and the cause, for what it cannot use.

namespace anisopol {

struct ReadOptions {
    /// The names of the columns, for a table without a header.
    std::vector<std::string> columns = {};
    /// Which station to take from a table that holds several.
    std::optional<std::string> station = std::nullopt;
    /// Whether the data's azimuths and directions count anticlockwise from east.
    bool angles_from_east = false;
    /// Whether data may lack values, as planned ones do.
    bool allow_plan = false;
    /// Told of everything that is ignored or assumed.
    std::function<void(const std::string&)> on_note = {};
    /// Told of what is legal but looks like a mistake. If this is empty, `on_note` is told.
    std::function<void(const std::string&)> on_warning = {};
    /// In s/km, for splitting data that state none. By default it is `typical_sks_slowness`.
    std::optional<double> slowness = std::nullopt;
    /// 1 if a published table's splitting intensities have this library's sign, and −1 if they have
    /// the other. By default it is found from the table.
    std::optional<int> intensity_sign = std::nullopt;
};

/// Reads a model table, or the model of another program, such as a Mineos card. The formats are
/// told apart by their content. `prem` and `ak135` name the built-in models; `./prem` is a file.
[[nodiscard]] Model read_model(const std::filesystem::path& source,
                               const ReadOptions& options = {});

[[nodiscard]] bool is_built_in_model(const std::filesystem::path& source);

/// PREM (Dziewonski & Anderson 1981) to the core: with its ocean, anisotropy and Q, at 1 s.
[[nodiscard]] Model prem();

/// ak135 (Kennett, Engdahl & Buland 1995) to the core: continental, isotropic and elastic.
[[nodiscard]] Model ak135();

struct DataFiles {
    Data data;
    bool has_values = true;  ///< False for a plan, whose values are zero.
};

/// Reads tables of measurements or harmonics, SURF96 dispersion files and published splitting, in
/// any mix.
[[nodiscard]] DataFiles read_data(std::span<const std::filesystem::path> files,
                                  const ReadOptions& options = {});

}  // namespace anisopol
