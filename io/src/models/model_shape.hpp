#pragma once

#include <optional>

#include "anisopol/forward/model.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// In km. A model that reaches this depth is for periods at which the Earth's curvature matters.
inline constexpr double whole_mantle_depth = 1000;

/// Where a sphere's radius comes from.
enum class RadiusRule {
    stated,       ///< The file or its format gives it.
    earth,        ///< The Earth's, unless the rows show another planet down to its centre.
    deepest_row,  ///< The format's rows end at the centre, though people cut the Earth's short.
};

/// What a file says of its model beside the rows.
struct Surroundings {
    Model model = {};  ///< Without layers.
    bool states_shape = true;
    RadiusRule radius = RadiusRule::stated;
    /// The line of a comment that gives the radius.
    std::optional<std::size_t> radius_line = std::nullopt;
};

/// How far down the rows go, in km from the top of any water.
struct RowExtent {
    double bottom = 0;
    double bottom_vp = 0;
    std::size_t bottom_line = 0;
    std::optional<double> core = std::nullopt;  ///< The top of a fluid beneath the solid.
    bool has_knots = true;                      ///< Layers end in a half-space, not at the centre.
};

/// The model, still without layers, with the shape and radius that the file states or that its
/// rows imply. What is implied gets a note, and what is in doubt a warning.
[[nodiscard]] Model shaped(const TextFile& file, const Surroundings& given, const RowExtent& rows);

}  // namespace anisopol::detail
