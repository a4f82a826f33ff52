#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/forward/fabric.hpp"
#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/conversion.hpp"

namespace anisopol {

/// The material at one place in a model, and what it is measured against.
struct Specimen {
    int layer = 1;  ///< Among the solid layers, from 1.
    double depth = 0;
    Material material, reference;
    Fabric fabric = {};  ///< Of the material.
    Fabric change = {};  ///< Of its difference from the reference.
};

struct SpecimenOptions {
    /// In km. If empty, the top of each layer serves, and the base of a graded one too.
    std::vector<double> depths = {};
    /// What the parameters are measured against. By default that is each material's own isotropic
    /// average, or with a `change`, the material before it.
    std::optional<Model> reference = std::nullopt;
    std::optional<ParameterValues> change = std::nullopt;  ///< Applied to each material first.
};

/// Samples a model, and reads each material as a fabric. The model need not be stable.
/// Throws InputError for a depth above the station or in the core.
[[nodiscard]] std::vector<Specimen> specimens_of(const Model& model,
                                                 const SpecimenOptions& options = {});

/// One number that describes a specimen; NaN where it has none.
struct Reading {
    std::string_view set;
    std::string name;
    double value;
    std::string_view unit;
};

inline constexpr std::array<std::string_view, 9> reading_sets{
    "stability", "isotropic", "nearest",    "love",     "speeds",
    "thomsen",   "constants", "parameters", "hexagonal"};

/// Every number of every set, in the order of `reading_sets`.
[[nodiscard]] std::vector<Reading> readings_of(const Specimen& specimen);

}  // namespace anisopol
