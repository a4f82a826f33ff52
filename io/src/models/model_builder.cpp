#include "models/model_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace anisopol::detail {
namespace {

/// The finest cards in use have under 1,000 knots, and each one costs the solver an element.
constexpr std::size_t most_rows = 20'000;
/// In km. This is beyond the Earth's centre, so a larger depth is probably in metres.
constexpr double deepest = 6500;
/// In km. A fluid that starts above this depth is more likely a mistake than a core.
constexpr double shallowest_core = 1000;
constexpr std::string_view metres_cure =
    "if lengths are in metres, convert them or write the header as \"thickness (m)\" or \"depth "
    "(m)\"";

std::vector<Knot> to_knots(std::span<const FileKnot> from_file) {
    std::vector<Knot> knots;
    for (const auto& [depth, input, line] : from_file) {
        knots.push_back({depth, input.material, input.speeds, input.axis});
    }
    return knots;
}

}  // namespace

void ModelBuilder::add_knot(FileKnot knot) {
    if (!knots_.empty() && knot.depth < knots_.back().depth) {
        file_.fail(knot.line, fmt::format("the depth goes back from {:g} to {:g} km; rows must run "
                                          "from the top down",
                                          knots_.back().depth, knot.depth));
    }
    if (knot.depth > deepest) {
        file_.fail(knot.line,
                   fmt::format("the depth reaches {:g} km; {}", knot.depth, metres_cure));
    }
    if (knots_.size() == most_rows) {
        file_.fail(knot.line, fmt::format("a model may have at most {} rows", most_rows));
    }
    knots_.push_back(std::move(knot));
}

void ModelBuilder::add_layer(double thickness, MaterialInput input, std::size_t line) {
    if (!knots_.empty() && !(thicknesses_.back() > 0)) {
        file_.fail(knots_.back().line,
                   "thickness must be positive in every row but the last, which "
                   "is the half-space");
    }
    add_knot(
        {knots_.empty() ? 0 : knots_.back().depth + thicknesses_.back(), std::move(input), line});
    thicknesses_.push_back(thickness);
}

void ModelBuilder::set_wave_q(MaterialInput& input, double q_p, double q_s, std::size_t line) {
    if (!input.is_fluid() && !detail::set_wave_q(input, q_p, q_s) && !has_noted_q_) {
        file_.note(line, "Qp is higher than Qs allows, so the bulk modulus is taken as lossless");
        has_noted_q_ = true;
    }
}

std::vector<FileKnot> ModelBuilder::all_knots() const {
    std::vector<FileKnot> knots;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
        knots.push_back(knots_[i]);
        if (i + 1 < thicknesses_.size()) {
            knots.push_back({knots_[i + 1].depth, knots_[i].input, knots_[i].line});
        }
    }
    return knots;
}

Ocean ModelBuilder::ocean_of(std::span<const FileKnot> water) const {
    const auto differs = [&](const FileKnot& knot) {
        return knot.input.material.stiffness != water.front().input.material.stiffness;
    };
    if (std::ranges::any_of(water, differs)) {
        file_.note(water.front().line, "averaged the water into one uniform layer");
    }
    return averaged_ocean(to_knots(water));
}

void ModelBuilder::warn_of_rocks(std::span<const FileKnot> solid) const {
    const auto speed = [](const FileKnot& knot) {
        return std::sqrt(voigt_average(knot.input.material.stiffness).shear /
                         knot.input.material.density);
    };
    const auto slow = std::ranges::find_if(
        solid, [&](const FileKnot& knot) { return knot.depth > 100 && speed(knot) < 2.9; });
    if (slow != solid.end()) {
        file_.warn(slow->line, fmt::format("vs is {:.3g} km/s at a depth of {:g} km; {}",
                                           speed(*slow), slow->depth, metres_cure));
    }
    const FileKnot& top = solid.front();
    if (solid.size() > 1 && top.input.material.density > std::max(3.5, speed(top))) {
        file_.warn(
            top.line,
            fmt::format(
                "the top layer's density is {:g} g/cm³; are the columns in the header's order?",
                top.input.material.density));
    }
}

Model ModelBuilder::build(Model model, Interpolation interpolation) const {
    const std::vector<FileKnot> knots = all_knots();
    const auto is_fluid = [](const FileKnot& knot) { return knot.input.is_fluid(); };
    const auto floor = std::find_if_not(knots.begin(), knots.end(), is_fluid);
    if (floor == knots.end()) {
        file_.fail(knots.empty() ? file_.lines().size() - 1 : knots.back().line,
                   "the model has no solid layer");
    }
    if (floor != knots.begin()) {
        if (std::prev(floor)->depth != floor->depth) {
            file_.fail(floor->line, "the water must end at the depth where the solid starts");
        }
        if (floor->depth > knots.front().depth) {
            model.ocean = ocean_of({knots.begin(), floor});
        }
    } else if (floor->depth != 0) {
        file_.fail(floor->line,
                   fmt::format("the first depth is {:g} km; it must be 0", floor->depth));
    }
    const auto core = std::find_if(floor, knots.end(), is_fluid);
    if (core != knots.end()) {
        if (core->depth < shallowest_core) {
            file_.fail(core->line, "vs is 0 beneath a solid; only the top of a model may be water");
        }
        model.core_depth = core->depth - floor->depth;
    }
    warn_of_rocks({floor, core});
    model.layers = layers_between(to_knots({floor, core}), interpolation);
    if (stability_ == Stability::optional) {
        return model;
    }
    try {
        validate(model);
    } catch (const InputError& error) {
        file_.fail(error.what());
    }
    return model;
}

}  // namespace anisopol::detail
