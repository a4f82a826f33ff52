#pragma once

#include <array>
#include <span>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/forward/observables.hpp"

namespace anisopol {

/// Tanimoto's (2004) L_i, R_i and M_i, which multiply 1, cos 2θ, sin 2θ, cos 4θ and sin 4θ.
/// docs/theory.md restates them in this project's frame, with the paper's misprints corrected.
struct TanimotoTerms {
    std::array<double, 5> L{}, R{}, M{};
};

struct TanimotoAnalysis {
    /// Unless this is `ok`, the rest is empty.
    Status status = Status::absent;
    double wavenumber = 0;                ///< Of both modes, in 1/km.
    double rayleigh_period = 0;           ///< Of the Rayleigh mode with that wavenumber, in s.
    std::vector<TanimotoTerms> at_depth;  ///< In 1/(s² km).
    TanimotoTerms integrals;              ///< In 1/s², over the solid.
    /// `love_vertical` = Σ E_i × term i in two-mode theory. E_0 is zero.
    std::array<double, 5> E{};
};

/// The terms of `model` for a Love mode of `reference` at the given period, and the fundamental
/// Rayleigh mode of `reference` at the same wavenumber. `reference` is as in `PredictOptions`.
[[nodiscard]] TanimotoAnalysis tanimoto_terms(const Model& model, const Model& reference,
                                              double period, std::span<const double> depths,
                                              int love_mode = 0);

}  // namespace anisopol
