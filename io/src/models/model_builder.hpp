#pragma once

#include <span>
#include <vector>

#include "anisopol/forward/knots.hpp"
#include "models/material_input.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// A knot, and the line that gave it.
struct FileKnot {
    double depth = 0;  ///< km below the top of the file's model, water included.
    MaterialInput input;
    std::size_t line = 0;
};

/// Collects a model from the top down, as knots or as uniform layers.
class ModelBuilder {
public:
    explicit ModelBuilder(const TextFile& file, Stability stability = Stability::required)
        : file_(file), stability_(stability) {}

    /// A repeated depth is a discontinuity.
    void add_knot(FileKnot knot);
    /// The last one added is the half-space, whatever its thickness.
    void add_layer(double thickness, MaterialInput input, std::size_t line);

    /// As the free function, with one note for the file if the pair is impossible.
    void set_wave_q(MaterialInput& input, double q_p, double q_s, std::size_t line);

    /// Fluid at the top becomes the ocean, and a deep one the core, where the model ends.
    /// `model` brings the shape and reference period.
    [[nodiscard]] Model build(Model model,
                              Interpolation interpolation = Interpolation::linear) const;

private:
    [[nodiscard]] std::vector<FileKnot> all_knots() const;
    [[nodiscard]] Ocean ocean_of(std::span<const FileKnot> water) const;
    void warn_of_rocks(std::span<const FileKnot> solid) const;

    const TextFile& file_;
    Stability stability_;
    std::vector<FileKnot> knots_;
    std::vector<double> thicknesses_;
    bool has_noted_q_ = false;
};

}  // namespace anisopol::detail
