#pragma once

#include <span>
#include <vector>

#include "models/material_input.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

struct Knot {
    double depth = 0;  ///< km below the top of the file's model, water included.
    Rock rock;
    std::size_t line = 0;
};

enum class Interpolation { linear, spline };

/// Collects a model from the top down, as knots or as uniform layers.
class ModelBuilder {
public:
    explicit ModelBuilder(const TextFile& file, Stability stability = Stability::required)
        : file_(file), stability_(stability) {}

    /// A repeated depth is a discontinuity.
    void add_knot(Knot knot);
    /// The last one added is the half-space, whatever its thickness.
    void add_layer(double thickness, Rock rock, std::size_t line);

    /// As the free function, with one note for the file if the pair is impossible.
    void set_wave_q(Rock& rock, double q_p, double q_s, std::size_t line);

    /// Fluid at the top becomes the ocean, and a deep one the core, where the model ends.
    /// `model` brings the shape and reference period.
    [[nodiscard]] Model build(Model model,
                              Interpolation interpolation = Interpolation::linear) const;

private:
    [[nodiscard]] std::vector<Knot> all_knots() const;
    [[nodiscard]] Ocean ocean_of(std::span<const Knot> water) const;
    void doubt_rocks(std::span<const Knot> solid) const;

    const TextFile& file_;
    Stability stability_;
    std::vector<Knot> knots_;
    std::vector<double> thicknesses_;
    bool has_noted_q_ = false;
};

/// A layer for each interval between knots, and a half-space of the last.
[[nodiscard]] std::vector<Layer> layers_between(std::span<const Knot> knots,
                                                Interpolation interpolation);

}  // namespace anisopol::detail
