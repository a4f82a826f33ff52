#include "fit/hexagonal_starts.hpp"

#include <algorithm>
#include <cmath>

#include "anisopol/forward/detail/parallel.hpp"
#include "fit/least_squares.hpp"

namespace anisopol::detail {
namespace {

struct Minimum {
    VectorXd state;
    double chi2 = 0;
};

/// A fast or slow axis, turned from the fast direction of G, that plunges one way or the other.
struct Variant {
    double strength, turn, plunge;
};

constexpr std::array<Variant, 8> variants{{{-0.02, 0, 30},
                                           {-0.02, 180, 30},
                                           {0.02, 90, 40},
                                           {0.02, 270, 40},
                                           {-0.02, 90, 45},
                                           {-0.02, 270, 45},
                                           {0.02, 0, 55},
                                           {0.02, 180, 55}}};

/// The fast direction of G in each layer, from a linear fit of all the pairs.
std::vector<double> fast_directions(const Problem& problem, const Misfit& misfit) {
    const Objective objective = problem.any_fabric(misfit);
    const Unknowns& pairs = problem.any_fabric_unknowns();
    const VectorXd state = gauss_newton(objective, objective.at(pairs.origin())).step;
    std::vector<double> directions;
    auto around = pairs.layers().begin();
    for (const UnknownLayer& layer : problem.unknowns().layers()) {
        around += around->bottom <= layer.top ? 1 : 0;
        const Index G = around->links.front().index;
        directions.push_back(Degrees::from_radians(std::atan2(state[G + 1], state[G]) / 2).value());
    }
    return directions;
}

void start_layer(const Unknowns& unknowns, const UnknownLayer& layer, double fast_direction,
                 const Variant& variant, VectorXd& state) {
    for (const Link& link : layer.links) {
        if (link.is_free && is_hexagonal(link.parameter)) {
            state[link.index] = variant.strength;
        }
    }
    if (layer.axis) {
        state.segment<3>(unknowns.axis_start(*layer.axis)) =
            unit_vector({Degrees(fast_direction + variant.turn), Degrees(variant.plunge)});
    }
}

/// Descends from each start, and merges the ends into `minima`, which stay distinct and sorted.
void explore(const Unknowns& unknowns, const Objective& objective,
             const std::vector<VectorXd>& starts, std::vector<Minimum>& minima) {
    std::vector<Minimum> found(starts.size());
    in_parallel(starts.size(), [&](std::size_t i) {
        Point point = objective.at(starts[i]);
        descend(objective, point, {.max_iterations = 60, .tolerance = 1e-3, .is_rough = true});
        found[i] = {point.state, objective.chi2(point)};
    });
    found.insert(found.end(), minima.begin(), minima.end());
    std::stable_sort(found.begin(), found.end(),
                     [](const Minimum& a, const Minimum& b) { return a.chi2 < b.chi2; });
    minima.clear();
    for (const Minimum& one : found) {
        if (std::all_of(minima.begin(), minima.end(), [&](const Minimum& kept) {
                return are_distinct(unknowns, kept.state, one.state);
            })) {
            minima.push_back(one);
        }
    }
}

/// The fabric of a layer, on a host of unit rigidity.
Stiffness fabric_of(const Unknowns& unknowns, const UnknownLayer& layer, const VectorXd& state) {
    const Slots slots = unknowns.slots(layer, state);
    const auto strength = slots.segment<3>(first_strength_slot);
    return hexagonal(thomsen_terms({strength[0], strength[1], strength[2]}, {5.0 / 3, 1}),
                     axis_along(slots.tail<3>()));
}

}  // namespace

std::vector<VectorXd> hexagonal_minima(const Problem& problem, const Misfit& misfit,
                                       const Prior& prior) {
    const Unknowns& unknowns = problem.unknowns();
    const std::vector<UnknownLayer>& layers = unknowns.layers();
    const Objective objective{Physics::linear, unknowns, misfit, prior};
    const std::vector<double> directions = fast_directions(problem, misfit);
    std::vector<Minimum> minima;
    std::vector<VectorXd> starts(variants.size(), unknowns.origin());
    for (std::size_t n = 0; n < variants.size(); ++n) {
        for (std::size_t i = 0; i < layers.size(); ++i) {
            start_layer(unknowns, layers[i], directions[i], variants[n], starts[n]);
        }
    }
    explore(unknowns, objective, starts, minima);
    for (int sweep = 0; sweep < 3 && unknowns.axes() > 1; ++sweep) {
        const double before = minima.front().chi2;
        for (std::size_t i = 0; i < layers.size(); ++i) {
            starts.assign(layers[i].axis ? variants.size() : 0, minima.front().state);
            for (std::size_t n = 0; n < starts.size(); ++n) {
                start_layer(unknowns, layers[i], directions[i], variants[n], starts[n]);
            }
            explore(unknowns, objective, starts, minima);
        }
        if (minima.front().chi2 > before - 0.5) {
            break;
        }
    }
    explore(unknowns, objective, {mirrored(unknowns, minima.front().state)}, minima);

    // The linear theory's own error may rank minima wrongly, by up to about its whole misfit.
    constexpr std::size_t most = 6;
    const bool is_blind_to_dip = !misfit.any(&DataTerm::sees_dip);
    std::vector<VectorXd> states;
    for (const Minimum& minimum : minima) {
        const double best = minima.front().chi2;
        const double unexplained = std::max(0.0, best - static_cast<double>(misfit.rows()) / 2);
        const bool is_repeat =
            is_blind_to_dip &&
            std::any_of(states.begin(), states.end(), [&](const VectorXd& state) {
                return !are_distinct(unknowns, mirrored(unknowns, state), minimum.state);
            });
        if (!is_repeat && states.size() < most && minimum.chi2 < best + 25 + unexplained) {
            states.push_back(minimum.state);
        }
    }
    return states;
}

bool are_distinct(const Unknowns& unknowns, const VectorXd& a, const VectorXd& b) {
    double strongest = 0;
    double widest_gap = 0;
    for (const UnknownLayer& layer : unknowns.layers()) {
        if (layer.axis) {
            const Stiffness first = fabric_of(unknowns, layer, a);
            const Stiffness second = fabric_of(unknowns, layer, b);
            const double size = std::max(first.norm(), second.norm());
            const double gap = (first - second).norm();
            strongest = std::max(strongest, size);
            widest_gap = std::max(widest_gap, gap > size / 3 ? gap : 0);
        }
    }
    return widest_gap > std::max(strongest / 10, 1e-5);
}

VectorXd mirrored(const Unknowns& unknowns, VectorXd state) {
    for (Index axis = 0; axis < unknowns.axes(); ++axis) {
        state[unknowns.axis_start(axis) + 2] *= -1;
    }
    for (const UnknownLayer& layer : unknowns.layers()) {
        for (const Link& link : layer.links) {
            if (link.is_free && order_of(link.parameter) % 2 == 1) {
                state.segment<2>(link.index) *= -1;
            }
        }
    }
    return state;
}

}  // namespace anisopol::detail
