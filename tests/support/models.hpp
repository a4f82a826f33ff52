#pragma once

#include <random>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/inverse/invert.hpp"

namespace anisopol::test {

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    bool chance(double probability) { return between(0, 1) < probability; }

private:
    std::mt19937_64 engine_;
};

Layer uniform_layer(double thickness, double vp, double vs, double density);

/// A two-layer crust, a lid and a low-velocity zone over a half-space.
Model continent();

/// Adds a random change of all 21 constants, whose largest is about `strength` times the rigidity.
Stiffness with_random_fabric(const Stiffness& stiffness, double strength, Dice& dice);
Model with_random_fabric(Model model, double strength, Dice& dice);

/// The model with `size` times a table of changes added to its nodes.
Model changed(Model model, const PropertyTable& change, double size);

/// Up to eight layers with low-velocity zones, gradients, sediments, water, and up to 20 %
/// anisotropy in speed; some are spherical or have Q.
Model wild_model(Dice& dice);

std::vector<Azimuth> compass(int count, double first = 7);

/// Events in a few clusters of uneven size, as earthquakes are.
std::vector<Azimuth> clustered(int clusters, int events, Dice& dice);

const Estimate& estimate_of(const std::vector<Estimate>& estimates, std::string_view name,
                            double depth = 0);
Axis axis_at(const Solution& solution, double depth);

}  // namespace anisopol::test
