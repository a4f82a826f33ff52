#include "models/model_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace anisopol::detail {
namespace {

constexpr std::size_t most_rows = 20'000;
constexpr double deepest = 6500;          // km
constexpr double shallowest_core = 1000;  // km
constexpr std::string_view metres_cure =
    "if lengths are in metres, convert them or write the header as \"thickness (m)\" or \"depth "
    "(m)\"";

/// Density, then the elastic constants.
using Values = Eigen::Matrix<double, 37, 1>;

Values values_of(const Knot& knot) {
    Values values;
    values << knot.rock.material.density, knot.rock.material.stiffness.reshaped();
    return values;
}

/// Slopes of the cubic spline whose ends follow the parabola through the three nearest knots.
std::vector<Values> spline_slopes(std::span<const Knot> knots) {
    const std::size_t last = knots.size() - 1;
    std::vector<double> steps;
    std::vector<Values> chords;
    for (std::size_t i = 0; i < last; ++i) {
        steps.push_back(knots[i + 1].depth - knots[i].depth);
        chords.emplace_back((values_of(knots[i + 1]) - values_of(knots[i])) / steps[i]);
    }
    const auto end_slope = [&](std::size_t near, std::size_t far) -> Values {
        return chords[near] +
               (chords[near] - chords[far]) * steps[near] / (steps[near] + steps[far]);
    };
    std::vector<Values> slopes(knots.size(), end_slope(0, std::min<std::size_t>(1, last - 1)));
    slopes[last] = end_slope(last - 1, last > 1 ? last - 2 : 0);
    std::vector<double> upper(knots.size());
    for (std::size_t i = 1; i < last; ++i) {
        const double pivot = 2 * (steps[i - 1] + steps[i]) - steps[i] * upper[i - 1];
        upper[i] = steps[i - 1] / pivot;
        slopes[i] =
            (3 * (steps[i] * chords[i - 1] + steps[i - 1] * chords[i]) - steps[i] * slopes[i - 1]) /
            pivot;
    }
    for (std::size_t i = last - 1; i > 0; --i) {
        slopes[i] -= upper[i] * slopes[i + 1];
    }
    return slopes;
}

bool is_uniform(const Layer& layer) {
    const Material& top = layer.nodes.front();
    return std::all_of(layer.nodes.begin(), layer.nodes.end(), [&](const Material& node) {
        return std::abs(node.density - top.density) < 1e-14 * top.density &&
               node.stiffness.isApprox(top.stiffness, 1e-14) &&
               node.inverse_q_kappa == top.inverse_q_kappa && node.inverse_q_mu == top.inverse_q_mu;
    });
}

/// The knots run between two discontinuities.
void add_region(std::vector<Layer>& layers, std::span<const Knot> knots,
                Interpolation interpolation) {
    const bool is_spline = interpolation == Interpolation::spline && knots.size() > 1;
    const std::vector<Values> slopes = is_spline ? spline_slopes(knots) : std::vector<Values>{};
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        const double thickness = knots[i + 1].depth - knots[i].depth;
        Layer layer = graded_layer(thickness, [&](double t) {
            Material material = between(knots[i].rock, knots[i + 1].rock, t);
            if (is_spline) {
                const Values rise = values_of(knots[i + 1]) - values_of(knots[i]);
                const Values values = values_of(knots[i]) + t * rise +
                                      t * (1 - t) *
                                          ((1 - t) * (thickness * slopes[i] - rise) -
                                           t * (thickness * slopes[i + 1] - rise));
                material.density = values[0];
                material.stiffness = values.tail<36>().reshaped(6, 6);
            }
            return material;
        });
        layer.nodes.resize(is_uniform(layer) ? 1 : layer.nodes.size());
        layers.push_back(std::move(layer));
    }
}

}  // namespace

std::vector<Layer> layers_between(std::span<const Knot> knots, Interpolation interpolation) {
    std::vector<Layer> layers;
    std::size_t start = 0;
    for (std::size_t i = 1; i <= knots.size(); ++i) {
        if (i == knots.size() || knots[i].depth == knots[i - 1].depth) {
            add_region(layers, knots.subspan(start, i - start), interpolation);
            start = i;
        }
    }
    layers.push_back({0, {knots.back().rock.material}});
    return layers;
}

void ModelBuilder::add_knot(Knot knot) {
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

void ModelBuilder::add_layer(double thickness, Rock rock, std::size_t line) {
    if (!knots_.empty() && !(thicknesses_.back() > 0)) {
        file_.fail(knots_.back().line,
                   "thickness must be positive in every row but the last, which "
                   "is the half-space");
    }
    add_knot(
        {knots_.empty() ? 0 : knots_.back().depth + thicknesses_.back(), std::move(rock), line});
    thicknesses_.push_back(thickness);
}

void ModelBuilder::set_wave_q(Rock& rock, double q_p, double q_s, std::size_t line) {
    if (!rock.is_fluid() && !detail::set_wave_q(rock, q_p, q_s) && !has_noted_q_) {
        file_.note(line, "Qp is higher than Qs allows, so the bulk modulus is taken as lossless");
        has_noted_q_ = true;
    }
}

std::vector<Knot> ModelBuilder::all_knots() const {
    std::vector<Knot> knots;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
        knots.push_back(knots_[i]);
        if (i + 1 < thicknesses_.size()) {
            knots.push_back({knots_[i + 1].depth, knots_[i].rock, knots_[i].line});
        }
    }
    return knots;
}

/// Keeps the water's mass and its vertical travel time.
Ocean ModelBuilder::ocean_of(std::span<const Knot> water) const {
    const double thickness = water.back().depth - water.front().depth;
    double time = 0;
    double mass = 0;
    bool varies = false;
    for (std::size_t i = 1; i < water.size(); ++i) {
        const Rock& upper = water[i - 1].rock;
        const Rock& lower = water[i].rock;
        const double step = water[i].depth - water[i - 1].depth;
        time += 2 * step / (upper.sound_speed() + lower.sound_speed());
        mass += step * (upper.material.density + lower.material.density) / 2;
        varies |= upper.material.stiffness != lower.material.stiffness;
    }
    if (varies) {
        file_.note(water.front().line, "averaged the water into one uniform layer");
    }
    return {thickness, thickness / time, mass / thickness};
}

void ModelBuilder::doubt_rocks(std::span<const Knot> solid) const {
    const auto speed = [](const Knot& knot) {
        return std::sqrt(voigt_average(knot.rock.material.stiffness).shear /
                         knot.rock.material.density);
    };
    const auto slow = std::ranges::find_if(
        solid, [&](const Knot& knot) { return knot.depth > 100 && speed(knot) < 2.9; });
    if (slow != solid.end()) {
        file_.warn(slow->line, fmt::format("vs is {:.3g} km/s at a depth of {:g} km; {}",
                                           speed(*slow), slow->depth, metres_cure));
    }
    const Knot& top = solid.front();
    if (solid.size() > 1 && top.rock.material.density > std::max(3.5, speed(top))) {
        file_.warn(
            top.line,
            fmt::format(
                "the top layer's density is {:g} g/cm³; are the columns in the header's order?",
                top.rock.material.density));
    }
}

Model ModelBuilder::build(Model model, Interpolation interpolation) const {
    const std::vector<Knot> knots = all_knots();
    const auto is_fluid = [](const Knot& knot) { return knot.rock.is_fluid(); };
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
    doubt_rocks({floor, core});
    model.layers = layers_between({floor, core}, interpolation);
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
