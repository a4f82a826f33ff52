#include "waveguide/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "anisopol/forward/error.hpp"
#include "numerics/basis.hpp"
#include "waveguide/half_space.hpp"

// A mode lives at the surface, in slabs slower than itself, or on an interface: its sources.
// Away from them it decays, so elements may grow, and the mesh ends where nothing is left.
// "Decay" below is the number of e-folds of amplitude from the nearest source.

namespace anisopol::detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Ends the mesh, at `full_tolerance`. The energy that is left is e⁻²⁴, or 4e-11.
constexpr double deepest_decay = 12;
constexpr double barrier_decay = 20;  // resolved on each side of a barrier between two sources
constexpr double core_decay = 5;      // the least that hides the core
/// Where a wave travels vertically, this keeps qh under 2.5. An element that is held at both ends
/// then has no mode of its own, which the SIMD solver's count relies on.
constexpr double largest_travelling_error = 5e-9;
constexpr std::size_t most_elements = 20'000;

/// An element of degree p has an error in energy of this times (qh)^2p for a wave exp(iqz).
constexpr std::array<double, highest_degree + 1> error_constant{
    0, 0, 1 / 1440.0, 1 / 201600.0, 1 / 5.08e7, 1 / 2.0e10, 1 / 1.15e13};

/// The slowest decay with depth in a slab, in 1/km; zero if a wave of this speed can live there.
double decay_rate(const WaveFrameModel& medium, const Slab& slab, double speed) {
    const double local = speed / slab.at_top.stretch;
    const double room = 1 - local * local / medium.slowest_squared(slab);
    if (room <= 0) {
        return 0;
    }
    return medium.omega() * std::sqrt(room) /
           (local * (slab.root_spread + room * slab.root_excess));
}

/// Whether the top of slab `index` may carry a Stoneley wave, which is a little slower than the
/// shear waves on both sides.
bool has_interface_wave(const WaveFrameModel& medium, std::size_t index, double speed) {
    if (index == 0) {
        return true;
    }
    const std::vector<Slab>& slabs = medium.profile().slabs();
    const Slab& slab = slabs[index];
    const double shear_squared =
        std::min(medium.slowest_squared(slab), medium.slowest_squared(slabs[index - 1]));
    const double factor = slab.at_top.stretch * (1 - stoneley_margin * slab.contrast);
    return speed * speed > shear_squared * factor * factor;
}

/// One slab's place among the sources.
struct Envelope {
    double rate = 0;
    double from_above = 0;         ///< Decay at its top.
    double from_below = infinity;  ///< Decay at its base, if there is a deeper source.
};

/// Of each slab, until the mode has decayed by `full_decay` below its deepest source.
std::vector<Envelope> envelopes(const WaveFrameModel& medium, double speed, double full_decay) {
    const std::vector<Slab>& slabs = medium.profile().slabs();
    const double softening = std::sqrt(1 + std::min(medium.frequency().stiffening, 0.0) *
                                               medium.profile().attenuation());
    std::vector<Envelope> result;
    result.reserve(slabs.size());
    double decay = 0;
    for (std::size_t i = 0; i < slabs.size(); ++i) {
        if (decay >= full_decay && speed < softening * slabs[i].slowest_below) {
            break;
        }
        const double rate = decay_rate(medium, slabs[i], speed);
        const bool is_source = rate == 0 && slabs[i].base < infinity;
        decay = is_source || has_interface_wave(medium, i, speed) ? 0 : decay;
        result.push_back({rate, decay});
        decay += rate * (slabs[i].base - slabs[i].top);
    }
    for (std::size_t i = result.size() - 1; i > 0; --i) {
        const Envelope& below = result[i];
        if (below.from_above == 0) {
            result[i - 1].from_below = 0;
        } else if (below.from_below < infinity) {
            result[i - 1].from_below =
                below.from_below + below.rate * (slabs[i].base - slabs[i].top);
        }
    }
    return result;
}

class Mesher {
public:
    Mesher(const WaveFrameModel& medium, const MeshRange& range, const PartialWaves& waves)
        : medium_(medium),
          range_(range),
          waves_(waves),
          full_decay_(deepest_decay - std::log(range.tolerance / full_tolerance) / 2) {}

    Mesh build() && {
        const std::vector<Slab>& slabs = medium_.profile().slabs();
        const std::vector<Envelope> all = envelopes(medium_, range_.fast, full_decay_);
        mesh_.elements.reserve(all.size() + 16);
        for (std::size_t i = 0; i < all.size(); ++i) {
            if (all[i].from_below < infinity) {
                fill_barrier(slabs[i], all[i]);
            } else if (all[i].from_above >= full_decay_) {
                break;
            } else if (slabs[i].base < infinity) {
                fill(slabs[i], slabs[i].top, slabs[i].base, all[i].from_above, all[i].rate);
            } else {
                fill_half_space(slabs[i], all[i].from_above);
            }
        }
        for (auto element = mesh_.elements.rbegin(); element != mesh_.elements.rend(); ++element) {
            element->first_shape = mesh_.shapes;
            mesh_.shapes += element->degree;
        }
        ++mesh_.shapes;
        return std::move(mesh_);
    }

private:
    /// The largest vertical wavenumber, real or imaginary, in 1/km.
    [[nodiscard]] double vertical_wavenumber(const Slab& slab) const {
        const Curvature& curvature = slab.at_base;
        const double spread = slab.bounds.spread;
        const double evanescent = curvature.stretch / range_.slow;
        const double travelling = std::sqrt(std::max(
            0.0, 1 / medium_.slowest_squared(slab) - 1 / (spread * range_.fast * range_.fast)));
        return range_.span * medium_.omega() *
                   std::max(evanescent * (slab.root_spread + slab.root_excess), travelling) +
               curvature.inverse_radius;
    }

    [[nodiscard]] double allowed_error(const Slab& slab, double decay) const {
        const double locking = medium_.system() == System::love ? 1 : slab.bounds.locking;
        return range_.tolerance * (decay > 0 ? std::exp(2 * std::min(decay, full_decay_)) : 1) /
               locking;
    }

    /// The largest qh for an element of the highest degree.
    [[nodiscard]] static double reach(double allowed) {
        return std::pow(allowed / error_constant.back(), 0.5 / highest_degree);
    }

    /// Into how many elements a stretch of this qh must be cut.
    [[nodiscard]] static double parts_for(double phase, double allowed) {
        const double cube = phase * phase * phase;
        static_assert(highest_degree == 6);
        return cube * cube * cube * cube * error_constant.back() <= allowed
                   ? 1
                   : std::ceil(phase / reach(allowed));
    }

    void add(const Slab& slab, double top, double base, int degree) {
        const int parts = medium_.profile().refinement();
        if (mesh_.elements.size() >= most_elements * parts) {
            throw InputError(fmt::format(
                "at a period of {:g} s the model is too many wavelengths deep (over {} elements); "
                "check the units of the period and of the thicknesses",
                2 * std::numbers::pi / medium_.omega(), most_elements));
        }
        for (int part = 1; part <= parts; ++part) {
            const double start = part == 1 ? top : mesh_.elements.back().base;
            const double end = part == parts ? base : top + (base - top) * part / parts;
            mesh_.elements.push_back({slab.layer, degree, start, end});
        }
    }

    /// Meshes from `top` until `base` or full decay.
    void fill(const Slab& slab, double top, double base, double decay, double rate) {
        const double wavenumber = vertical_wavenumber(slab);
        const double roughness = wavenumber + 3 * slab.gradient;
        while (top < base && decay < full_decay_) {
            const double allowed = std::min(allowed_error(slab, decay),
                                            rate > 0 ? infinity : largest_travelling_error);
            const double parts = parts_for((base - top) * roughness, allowed);
            const double size = (base - top) / parts;
            const double square = std::pow(roughness * size, 2);
            int degree = lowest_degree;
            double error = square * square * std::min(1.0, wavenumber * size);
            for (; degree < highest_degree && error * error_constant[degree] > allowed; ++degree) {
                error *= square;
            }
            const double end = parts > 1 ? top + size : base;
            add(slab, top, end, degree);
            top = end;
            decay += rate * size;
        }
    }

    /// A mode from below reaches the station through here, however faintly, so the mesh stays
    /// fine. One coarse element spans any stretch that is far from the sources on both sides.
    void fill_barrier(const Slab& slab, const Envelope& envelope) {
        double from = slab.base;
        double to = slab.base;
        if (envelope.rate > 0) {
            from = slab.top + std::max(0.0, barrier_decay - envelope.from_above) / envelope.rate;
            to = slab.base - std::max(0.0, barrier_decay - envelope.from_below) / envelope.rate;
        }
        if ((to - from) * envelope.rate < 1e-3) {
            fill(slab, slab.top, slab.base, 0, 0);
            return;
        }
        fill(slab, slab.top, from, 0, 0);
        add(slab, from, to, lowest_degree);
        fill(slab, to, slab.base, 0, 0);
    }

    /// Elements grow geometrically, which suits every rate of decay at once, but no faster than
    /// the partial waves that oscillate allow.
    void fill_half_space(const Slab& slab, double decay) {
        const double widest = reach(allowed_error(slab, decay));
        const double first = widest / vertical_wavenumber(slab);
        for (double depth = 0;;) {
            double size = std::max(first, 0.45 * widest * depth);
            bool is_done = true;
            for (const std::complex<double> wave : waves_) {
                const double own = decay + wave.imag() * depth;
                if (own < full_decay_) {
                    is_done = false;
                    size = std::min(size,
                                    reach(allowed_error(slab, own)) / std::abs(range_.span * wave));
                }
            }
            if (is_done) {
                return;
            }
            add(slab, slab.top + depth, slab.top + (depth + size), highest_degree);
            depth += size;
        }
    }

    const WaveFrameModel& medium_;
    MeshRange range_;
    const PartialWaves& waves_;
    double full_decay_;
    Mesh mesh_;
};

/// Whether a wave of this speed decays enough on its way to the base of a sphere.
bool hides_core(const WaveFrameModel& medium, double speed) {
    const std::vector<Slab>& slabs = medium.profile().slabs();
    double decay = 0;
    for (auto slab = slabs.rbegin(); slab != slabs.rend() && decay < core_decay; ++slab) {
        const double rate = decay_rate(medium, *slab, speed);
        if (rate == 0) {
            break;
        }
        decay += rate * (slab->base - slab->top);
    }
    return decay >= core_decay;
}

}  // namespace

double fastest_trapped(const WaveFrameModel& medium) {
    if (medium.profile().is_flat()) {
        return HalfSpace(medium).trapping_limit();
    }
    const std::vector<Slab>& slabs = medium.profile().slabs();
    double fast =
        medium.slowest(slabs.back()) * medium.profile().curvature(slabs.back().top).stretch;
    double slow = 1e-3 * fast;
    if (!hides_core(medium, slow)) {
        return 0;
    }
    while (fast > 1.001 * slow) {
        const double middle = std::sqrt(slow * fast);
        (hides_core(medium, middle) ? slow : fast) = middle;
    }
    return slow;
}

bool is_well_trapped(const WaveFrameModel& medium, double speed) {
    if (medium.profile().is_flat()) {
        return speed < 0.99 * medium.slowest(medium.profile().slabs().back());
    }
    return hides_core(medium, 1.002 * speed);  // The margin is that of the bisection above.
}

PartialWaves partial_waves(const WaveFrameModel& medium, double speed) {
    PartialWaves waves;
    if (medium.profile().is_flat()) {
        waves = HalfSpace(medium).partial_waves(speed);
    }
    for (std::complex<double>& wave : waves) {
        wave *= medium.omega() / speed;
    }
    return waves;
}

// The first wave decays as slowly as any can, and oscillates as fast as such a wave can. The second
// stands for the pair that anisotropy splits from the double root of a static isotropic solid.
PartialWaves bounding_waves(const WaveFrameModel& medium, double speed) {
    const Slab& slab = medium.profile().slabs().back();
    if (!medium.profile().is_flat() || medium.system() != System::coupled ||
        !medium.profile().has_fabric(slab.layer)) {
        return partial_waves(medium, speed);
    }
    const double k = medium.omega() / speed;
    const double rate = decay_rate(medium, slab, speed);
    const double lean = slab.root_excess;
    return {{k * lean, rate}, {k * lean, std::max(rate, k / (2 * (slab.root_spread + lean)))}};
}

Mesh make_mesh(const WaveFrameModel& medium, const MeshRange& range, const PartialWaves& waves) {
    return Mesher(medium, range, waves).build();
}

}  // namespace anisopol::detail
