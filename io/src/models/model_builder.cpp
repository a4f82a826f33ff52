#include "models/model_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// In km. This is beyond the Earth's centre, so a larger depth is probably in metres.
constexpr double deepest = 6500;
/// In km. No planet is larger, so a larger radius is probably in metres.
constexpr double largest_radius = 1e5;
/// In km. Depths may count from sea level, above which no ground stands higher than this.
constexpr double highest_ground = 9;
/// In km. A thinner fluid within the mantle is more likely a mistake than a core or a buried ocean.
constexpr double thinnest_shallow_core = 50;
/// In km. A smaller sphere is another body, whose ice may well be slow at depth.
constexpr double smallest_earth = 6000;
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

double shear_speed_of(const MaterialInput& input) {
    return std::sqrt(voigt_average(input.material.stiffness).shear / input.material.density);
}

/// Whether the two knots of each discontinuity would follow their neighbours far better if they
/// changed places, as they do once a table has been sorted by a column.
bool has_swapped_pairs(std::span<const FileKnot> knots) {
    double as_given = 0;
    double swapped = 0;
    for (std::size_t i = 1; i + 2 < knots.size(); ++i) {
        if (knots[i].depth == knots[i + 1].depth) {
            const auto step = [&](std::size_t from, std::size_t to) {
                return std::abs(shear_speed_of(knots[from].input) -
                                shear_speed_of(knots[to].input));
            };
            as_given += step(i - 1, i) + step(i + 1, i + 2);
            swapped += step(i - 1, i + 1) + step(i, i + 2);
        }
    }
    return 2 * swapped < as_given;
}

}  // namespace

void ModelBuilder::add_knot(FileKnot knot) {
    if (knots_.size() == most_model_rows) {
        file_.fail(knot.line, fmt::format("a model may have at most {} rows", most_model_rows));
    }
    knots_.push_back(std::move(knot));
}

void ModelBuilder::add_knot_at_radius(double radius, MaterialInput input, std::size_t line) {
    if (radius < 0 || radius > largest_radius) {
        file_.fail(line, fmt::format("the radius is {:g} km; {}", radius,
                                     radius < 0 ? "it must not be negative"
                                                : "if it is in metres, write the header as "
                                                  "\"radius (m)\""));
    }
    has_radii_ = true;
    add_knot({-radius, std::move(input), line});
}

void ModelBuilder::drop_absent_layer(const MaterialInput& next) {
    constexpr double slowest_mantle = 4;  // km/s
    const double speed = last_layer_fault_.empty() ? shear_speed_of(knots_.back().input) : 0;
    if (speed > slowest_mantle && shear_speed_of(next) < 0.9 * speed) {
        file_.fail(knots_.back().line,
                   "this row of no thickness looks like a half-space, with a second model beneath "
                   "it; keep one model in the file");
    }
    absent_layers_.push_back(knots_.back().line);
    knots_.pop_back();
    thicknesses_.pop_back();
}

void ModelBuilder::add_layer(double thickness, const std::function<MaterialInput()>& material,
                             std::size_t line) {
    if (!knots_.empty() && !(thicknesses_.back() >= 0)) {
        file_.fail(knots_.back().line,
                   "thickness must be positive in every row but the last, which "
                   "is the half-space");
    }
    MaterialInput input;
    std::string fault;
    try {
        input = material();
    } catch (const InputError& error) {
        if (thickness != 0 || std::string_view(error.what()).starts_with(file_.name() + ':')) {
            throw;
        }
        fault = error.what();
    }
    if (!knots_.empty() && thicknesses_.back() == 0) {
        drop_absent_layer(fault.empty() ? input : knots_.back().input);
    }
    last_layer_fault_ = std::move(fault);
    add_knot(
        {knots_.empty() ? 0 : knots_.back().depth + thicknesses_.back(), std::move(input), line});
    thicknesses_.push_back(thickness);
}

void ModelBuilder::measure_from_the_top(Surroundings& given) {
    const double radius = -std::min(knots_.front().depth, knots_.back().depth);
    if (given.radius_line && std::abs(given.model.radius - radius) > 1e-6 * radius) {
        file_.fail(*given.radius_line,
                   fmt::format("the top row's radius is {:g} km, which is not this one", radius));
    }
    for (FileKnot& knot : knots_) {
        knot.depth += radius;
    }
    given.model.radius = radius;
    given.radius = RadiusRule::stated;
    if (!std::exchange(given.states_shape, true)) {
        given.model.earth = Earth::spherical;
    }
}

void ModelBuilder::turn_top_down() {
    if (knots_.front().depth <= std::max(0.0, knots_.back().depth)) {
        return;
    }
    std::reverse(knots_.begin(), knots_.end());
    if (has_swapped_pairs(knots_)) {
        file_.fail(knots_.back().line,
                   "the rows run from the bottom up, but at each discontinuity the upper side "
                   "seems to come first; if the table was sorted, reverse it instead");
    }
}

void ModelBuilder::check_depths() {
    for (std::size_t i = 0; i < knots_.size(); ++i) {
        const FileKnot& knot = knots_[i];
        if (i > 0 && knot.depth < knots_[i - 1].depth) {
            file_.fail(knot.line,
                       fmt::format("the depth goes back from {:g} to {:g} km; rows must run from "
                                   "the top down, or all from the bottom up",
                                   knots_[i - 1].depth, knot.depth));
        }
        if (knot.depth > deepest && !has_radii_) {
            file_.fail(knot.line,
                       fmt::format("the depth reaches {:g} km; {}", knot.depth, metres_cure));
        }
    }
    const double top = knots_.front().depth;
    if (top < 0 && top > -highest_ground && knots_.back().depth > 0) {
        file_.note(knots_.front().line,
                   fmt::format("the model starts {:g} km above sea level; depths now count from "
                               "there",
                               -top));
        for (FileKnot& knot : knots_) {
            knot.depth -= top;
        }
    }
}

void ModelBuilder::set_wave_q(MaterialInput& input, double q_p, double q_s, std::size_t line) {
    if (!input.is_fluid() && !detail::set_wave_q(input, q_p, q_s) && !has_noted_q_) {
        file_.note(line, "Qp is higher than Qs allows, so the bulk modulus is taken as lossless");
        has_noted_q_ = true;
    }
}

/// Two for each layer. Of several at one depth, only the outer two bound anything.
std::vector<FileKnot> ModelBuilder::all_knots() const {
    std::vector<FileKnot> knots;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
        const bool is_inner = i + 1 < knots_.size() && knots_[i + 1].depth == knots_[i].depth &&
                              (i == 0 || knots_[i - 1].depth == knots_[i].depth);
        if (!is_inner) {
            knots.push_back(knots_[i]);
        }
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
    const auto speed = [](const FileKnot& knot) { return shear_speed_of(knot.input); };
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

void ModelBuilder::check_core(std::span<const FileKnot> from_core, const Model& model) const {
    const FileKnot& top = from_core.front();
    if (top.depth >= whole_mantle_depth) {
        return;
    }
    const auto below = std::ranges::find_if(
        from_core, [](const FileKnot& knot) { return !knot.input.is_fluid(); });
    if (model.earth != Earth::spherical ||
        std::prev(below)->depth - top.depth < thinnest_shallow_core) {
        file_.fail(top.line, fmt::format("vs is {} beneath a solid; only the top of a model may be "
                                         "water, and only a sphere has a fluid core",
                                         top.input.had_token_vs ? "nearly 0" : "0"));
    }
    file_.note(top.line, fmt::format("the model ends at this fluid, {:g} km down", top.depth));
}

void ModelBuilder::note_omissions() const {
    if (!absent_layers_.empty()) {
        file_.note(absent_layers_.front(),
                   fmt::format("left out {} of no thickness", these_rows(absent_layers_.size())));
    }
    const auto has_token = [](const FileKnot& knot) { return knot.input.had_token_vs; };
    if (const auto first = std::ranges::find_if(knots_, has_token); first != knots_.end()) {
        file_.note(first->line, fmt::format("took {} with a tiny vs for a fluid: water or a core",
                                            these_rows(std::ranges::count_if(knots_, has_token))));
    }
}

Model ModelBuilder::build(Surroundings given, Interpolation interpolation) && {
    if (knots_.empty()) {
        file_.fail(file_.lines().size() - 1, "the model has no solid layer");
    }
    if (!last_layer_fault_.empty()) {
        file_.fail(knots_.back().line, last_layer_fault_);
    }
    if (has_radii_) {
        measure_from_the_top(given);
    }
    turn_top_down();
    check_depths();
    note_omissions();
    const std::vector<FileKnot> knots = all_knots();
    const auto is_fluid = [](const FileKnot& knot) { return knot.input.is_fluid(); };
    const auto floor = std::find_if_not(knots.begin(), knots.end(), is_fluid);
    if (floor == knots.end()) {
        file_.fail(knots.back().line, "the model has no solid layer");
    }
    if (floor != knots.begin()) {
        if (std::prev(floor)->depth != floor->depth) {
            file_.fail(floor->line, "the water must end at the depth where the solid starts");
        }
        if (floor->depth > knots.front().depth) {
            given.model.ocean = ocean_of({knots.begin(), floor});
        }
    } else if (floor->depth != 0) {
        file_.fail(floor->line,
                   fmt::format("the first depth is {:g} km; it must be 0", floor->depth));
    }
    const Material& last = knots.back().input.material;
    RowExtent extent{knots.back().depth, std::sqrt(last.stiffness(2, 2) / last.density),
                     knots.back().line, std::nullopt, thicknesses_.empty()};
    const auto core = std::find_if(floor, knots.end(), is_fluid);
    if (core != knots.end()) {
        check_core({core, knots.end()}, given.model);
        given.model.core_depth = core->depth - floor->depth;
        extent.core = core->depth;
    }
    Model model = shaped(file_, given, extent);
    if (model.earth == Earth::flat || model.radius > smallest_earth) {
        warn_of_rocks({floor, core});
    }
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
