#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/forward/knots.hpp"
#include "models/material_input.hpp"
#include "models/model_shape.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// The finest cards in use have under 1,000 knots, and each one costs the solver an element.
inline constexpr std::size_t most_model_rows = 20'000;

/// A knot, and the line that gave it.
struct FileKnot {
    double depth = 0;  ///< km below the top of the file's model, water included.
    MaterialInput input;
    std::size_t line = 0;
};

/// Collects a model as knots by depth, as knots by radius, or as uniform layers.
class ModelBuilder {
public:
    explicit ModelBuilder(const TextFile& file, Stability stability = Stability::required)
        : file_(file), stability_(stability) {}

    /// Knots run from the top down or from the bottom up. A repeated depth is a discontinuity.
    void add_knot(FileKnot knot);
    /// The largest radius, in km, is the planet's.
    void add_knot_at_radius(double radius, MaterialInput input, std::size_t line);
    /// Layers run from the top down, and the last is the half-space, whatever its thickness. Any
    /// other of no thickness is left out, even if `material` throws InputError for it.
    void add_layer(double thickness, const std::function<MaterialInput()>& material,
                   std::size_t line);

    /// As the free function, with one note for the file if the pair is impossible.
    void set_wave_q(MaterialInput& input, double q_p, double q_s, std::size_t line);

    /// Fluid at the top becomes the ocean, and a deep one the core, where the model ends.
    [[nodiscard]] Model build(Surroundings given,
                              Interpolation interpolation = Interpolation::linear) &&;

private:
    void drop_absent_layer(const MaterialInput& next);
    void measure_from_the_top(Surroundings& given);
    void turn_top_down();
    void check_depths();
    [[nodiscard]] std::vector<FileKnot> all_knots() const;
    [[nodiscard]] Ocean ocean_of(std::span<const FileKnot> water) const;
    void check_core(std::span<const FileKnot> from_core, const Model& model) const;
    void warn_of_rocks(std::span<const FileKnot> solid) const;
    void note_omissions() const;

    const TextFile& file_;
    Stability stability_;
    std::vector<FileKnot> knots_;
    std::vector<double> thicknesses_;
    std::vector<std::size_t> absent_layers_;
    std::string last_layer_fault_;  ///< It matters only if that layer is the half-space.
    bool has_radii_ = false;
    bool has_noted_q_ = false;
};

}  // namespace anisopol::detail
