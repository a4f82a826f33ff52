#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include "anisopol/forward/modes.hpp"
#include "simd/isa/lanes.hpp"
#include "waveguide/mesh.hpp"
#include "waveguide/ocean.hpp"

namespace anisopol::detail {

/// Where a search for a mode starts, or where it ended.
struct LaneMode {
    double speed = 0;  ///< ω/k; zero if the mode was not found.
    /// As in `LaneLayer`: W; V and U; or radial, transverse and down.
    std::array<std::complex<double>, 3> surface{};
    double group_velocity = 0;  ///< With the moduli held.
    double transverse_share = 0;
};

using LaneModes = std::array<LaneMode, lane_count>;

/// Finds one mode in each of a few media that share a mesh. It needs a flat model of uniform
/// layers, over a half-space with a vertical axis.
///
/// Newton's method runs on the stiffness of the surface, within the bracket that the count gives,
/// and the count certifies the mode's number. What it cannot certify, it leaves to `Spectrum`: a
/// mode near its cut-off, near another, or trapped too deep to move the surface.
class Batch {
public:
    Batch(const DepthProfile& profile, System system, Simd simd);

    [[nodiscard]] static bool suits(const DepthProfile& profile);

    /// Their periods must rise, by a small factor at most.
    void set_media(std::span<const WaveFrameModel> media);

    /// The modes with `index` slower ones, from guesses. A lane without a guess stays idle.
    /// `tolerance` bounds the last step in k; the error of k itself is about its square.
    void find(int index, double tolerance, LaneModes& modes);

    [[nodiscard]] Motion motion(const LaneMode& mode) const;

    /// Prepares the derivatives of an observable of the modes just found. It may be the phase
    /// velocity or, in a coupled system, a polarization.
    void differentiate(Observable observable);
    /// Those of one lane, times a sign.
    void derivative(int lane, double sign, PropertyTable& table) const;

private:
    struct Search;
    struct LaneMesh {
        std::vector<LaneElement> elements;
        double slow = 0, fast = 0, lowest_omega = 0, highest_omega = 0;
    };

    void load_layers(int deepest);
    void fit_mesh(LaneMesh& mesh, std::span<const Search> searches);
    void advance(int lane, int index, double tolerance, Search& search, LaneMode& mode);
    [[nodiscard]] Eigen::Array4d cross_flux(const std::array<LaneComplex, 3>& response) const;
    void combine(const Eigen::Array4d& of_self, double of_response);

    const DepthProfile& profile_;
    System system_;
    int components_;
    LaneKernels kernels_;
    std::vector<WaveFrameModel> media_;
    double limit_ = 0;  ///< The fastest mode that is sought.
    std::vector<LaneLayer> layers_;
    int loaded_ = 0;                ///< How many of them are those of the present media.
    std::vector<LaneMesh> meshes_;  ///< By the index of the mode.
    std::unique_ptr<Lane[]> work_;
    std::size_t work_size_ = 0;
    LaneProblem problem_{};
    LaneTrial trial_{};
    std::array<OceanLoad, lane_count> oceans_{};
    std::vector<LaneLayer> self_, response_;  ///< The derivatives of u* F u and Re(a* F u).
    std::vector<std::array<Eigen::Array4d, property::count>> derivatives_;  ///< By layer.
};

}  // namespace anisopol::detail
