#pragma once

#include <map>
#include <memory>

#include "run/input_shelf.hpp"
#include "run/stored_inputs.hpp"

namespace anisopol::detail {

/// What the folder of one result will hold of its inputs.
struct CarriedInputs {
    InputShelf shelf;
    std::vector<StoredInput> listed = {};
    /// The files to be written, by name.
    std::map<std::string, std::shared_ptr<const std::string>> copies = {};
    std::string run_file = {};  ///< The text of `run.toml`, which names the copies.
};

[[nodiscard]] CarriedInputs carry_inputs(const Run& run, Job job, std::span<const Source> sources);

}  // namespace anisopol::detail
