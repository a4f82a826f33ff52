#include "models/model_shape.hpp"

#include <fmt/format.h>

#include <cmath>

namespace anisopol::detail {
namespace {

/// Whether the rows could be the Earth's, ending anywhere above its centre.
bool may_be_the_earth(const RowExtent& rows) {
    if (!rows.core) {
        constexpr double slowest_lower_mantle = 10.5;  // km/s; PREM has 11.4 at 1000 km.
        return rows.bottom < whole_mantle_depth || rows.bottom_vp > slowest_lower_mantle;
    }
    // Models of Venus have their core at about the same depth, but end near 6052 km.
    return std::abs(*rows.core - 2891) < 60 && std::abs(rows.bottom - 6052) > 15;
}

double radius_of(const TextFile& file, const Surroundings& given, const RowExtent& rows) {
    const double earth = given.model.radius;
    const bool is_rule = given.radius == RadiusRule::deepest_row;
    if (rows.has_knots && std::abs(rows.bottom - earth) < 0.01 * earth) {
        return is_rule ? rows.bottom : earth;
    }
    if (may_be_the_earth(rows) || (!is_rule && !rows.core)) {
        if (is_rule) {
            file.note(rows.bottom_line,
                      fmt::format("the rows end at {:g} km, which is taken for a depth in the "
                                  "Earth and not for the centre of a planet",
                                  rows.bottom));
        }
        return earth;
    }
    // The Moon's core, the smallest that is known, takes up a fifth of its radius.
    constexpr double least_core_share = 0.1;
    if (!rows.has_knots || rows.core.value_or(0) > (1 - least_core_share) * rows.bottom) {
        file.warn(rows.bottom_line,
                  fmt::format("a core at {:g} km is not the Earth's, but the radius is taken as "
                              "{:g} km; {}",
                              rows.core.value_or(0), earth,
                              is_rule ? "continue the rows to the centre"
                                      : "give the planet's as \"# radius: KM\""));
        return earth;
    }
    const std::string found =
        fmt::format("took the last depth, {:g} km, for the radius of a planet other than the Earth",
                    rows.bottom);
    is_rule ? file.note(rows.bottom_line, found)
            : file.warn(rows.bottom_line, found + "; state it as \"# radius: KM\"");
    return rows.bottom;
}

}  // namespace

Model shaped(const TextFile& file, const Surroundings& given, const RowExtent& rows) {
    Model model = given.model;
    if (!given.states_shape && rows.core) {
        model.earth = Earth::spherical;
        file.note(rows.bottom_line,
                  "the model has a fluid core, so it is spherical unless `earth` says otherwise");
    } else if (!given.states_shape && given.radius_line) {
        file.warn(*given.radius_line, "a radius counts only with \"# earth: spherical\"");
    } else if (!given.states_shape && rows.bottom >= whole_mantle_depth) {
        file.warn(rows.bottom_line,
                  fmt::format("the model reaches {:g} km but states no shape, so it is flat unless "
                              "`earth` says otherwise; add \"# earth: spherical\" or \"# earth: "
                              "flat\"",
                              rows.bottom));
    }
    if (model.earth == Earth::spherical && given.radius != RadiusRule::stated) {
        model.radius = radius_of(file, given, rows);
    }
    return model;
}

}  // namespace anisopol::detail
