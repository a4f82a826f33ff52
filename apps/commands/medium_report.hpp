#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/forward/fabric.hpp"
#include "anisopol/forward/model.hpp"

namespace anisopol::app {

/// The material at one place in a model, and what it is measured against.
struct Specimen {
    int layer = 1;  ///< Among the solid layers, from 1.
    double depth = 0;
    Material material, reference;
    Fabric fabric = {};  ///< Of the material.
    Fabric change = {};  ///< Of its difference from the reference.
};

/// Fills in `fabric` and `change`.
void analyse(Specimen& specimen);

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

}  // namespace anisopol::app
