#pragma once

#include "solver/elimination.hpp"
#include "waveguide/mesh.hpp"
#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

template <System S>
inline constexpr int component_count = unknown_count(S);

template <System S>
using PencilOf = Pencil<ScalarOf<S>, component_count<S>>;

template <System S>
using FactorsOf = Factors<ScalarOf<S>, component_count<S>>;

template <System S>
using VectorOf = std::vector<ScalarOf<S>>;

enum class Form {
    energy,          ///< ∫ ε* : C : ε − ω²ρ|u|² dz, over the solid
    frequency_rate,  ///< Its derivative with respect to ω
};

template <System S>
[[nodiscard]] PencilOf<S> assemble(const WaveFrameModel& medium, const Mesh& mesh, Form form);

/// Whether an element's coefficients vary, and so which rule integrates it.
[[nodiscard]] const std::vector<Sample>& rule_for(const DepthProfile& profile,
                                                  const Element& element);

}  // namespace anisopol::detail
