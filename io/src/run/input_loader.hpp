#pragma once

#include "anisopol/io/run.hpp"
#include "data/data_table.hpp"

namespace anisopol::detail {

/// Reads a run's files into `Inputs`, with their notes, warnings and checksums.
class InputLoader {
public:
    /// Notes and warnings go both to `inputs` and to the listeners of `run.reading`.
    InputLoader(const Run& run, Inputs& inputs);

    [[nodiscard]] Model model(const std::string& role, const std::filesystem::path& path) const;
    /// The model must have been loaded. The caller adds the sources of excerpts.
    void data(std::span<const DataPart> parts, bool allow_plan) const;

    /// Its notes and warnings are kept too.
    [[nodiscard]] const ReadOptions& options() const { return options_; }

private:
    const Run& run_;
    Inputs& inputs_;
    ReadOptions options_;
};

}  // namespace anisopol::detail
