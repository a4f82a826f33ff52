#pragma once

#include <memory>

#include "solver/field.hpp"
#include "waveguide/wave_frame_model.hpp"

namespace anisopol::detail {

/// A root of F(k) u = 0, with the factors of F that adjoint fields need. F is the Hermitian
/// energy form, ocean included. Subscripts are partial derivatives, and a dot is d/dω along the
/// branch.
class Eigenmode {
public:
    Eigenmode(const Eigenmode&) = delete;
    Eigenmode& operator=(const Eigenmode&) = delete;
    virtual ~Eigenmode() = default;

    [[nodiscard]] const WaveFrameModel& medium() const { return medium_; }
    [[nodiscard]] double wavenumber() const { return wavenumber_; }
    /// Real unless the system is coupled. Its scale is arbitrary.
    [[nodiscard]] const std::shared_ptr<const Field>& field() const { return field_; }
    /// u* F_k u, in proportion to the flux of energy.
    [[nodiscard]] double flux() const { return flux_; }
    /// ∫ρ|u|² dz, water included.
    [[nodiscard]] double inertia() const { return inertia_; }
    [[nodiscard]] double transverse_share() const { return transverse_ / inertia_; }
    /// Whether the station's motion is lost in the round-off of a mode trapped far below.
    [[nodiscard]] bool is_buried() const { return is_buried_; }

    /// dk/dω
    [[nodiscard]] virtual double wavenumber_rate() const = 0;

    /// The field a with F a = load and a* F_k u = 0. The load acts on the surface and must do no
    /// work on the mode.
    [[nodiscard]] virtual Field response(const Displacement& load) const = 0;

    struct Rates {
        double wavenumber = 0, flux = 0;
        Field field;  ///< Chosen so that u̇* F_k u = 0.
    };
    [[nodiscard]] virtual Rates rates() const = 0;

protected:
    Eigenmode(WaveFrameModel medium, double wavenumber, Field field, double flux);

private:
    WaveFrameModel medium_;
    double wavenumber_;
    std::shared_ptr<const Field> field_;
    double flux_;
    double inertia_ = 0, transverse_ = 0;
    bool is_buried_ = false;
};

}  // namespace anisopol::detail
