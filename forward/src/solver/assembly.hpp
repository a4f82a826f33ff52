#pragma once

#include "solver/elimination.hpp"
#include "waveguide/mesh.hpp"
#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

/// The scalar type of a system, and which of (V, W, U) it solves for. U, on which the ocean
/// presses, is last.
template <System>
struct Unknowns;

template <>
struct Unknowns<System::love> {
    using Scalar = double;
    static constexpr std::array components{1};
};

template <>
struct Unknowns<System::rayleigh> {
    using Scalar = double;
    static constexpr std::array components{0, 2};
};

template <>
struct Unknowns<System::coupled> {
    using Scalar = Complex<double>;
    static constexpr std::array components{0, 1, 2};
};

template <System S>
inline constexpr int component_count = static_cast<int>(Unknowns<S>::components.size());

template <System S>
using PencilOf = Pencil<typename Unknowns<S>::Scalar, component_count<S>>;

template <System S>
using FactorsOf = Factors<typename Unknowns<S>::Scalar, component_count<S>>;

template <System S>
using VectorOf = std::vector<typename Unknowns<S>::Scalar>;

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
