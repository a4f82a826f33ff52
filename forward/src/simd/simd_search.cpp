#include "simd/simd_search.hpp"

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "numerics/basis.hpp"
#include "solver/rayleigh_step.hpp"

namespace anisopol::detail {
namespace {

LaneKernels choose_kernels(int components, [[maybe_unused]] Simd simd) {
#ifdef __x86_64__
    if (simd == Simd::best && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return avx2_kernels(components);
    }
#endif
    return baseline_kernels(components);
}

}  // namespace

struct Batch::Search {
    bool is_active = false;  ///< Whether the lane has a mode, found or still sought.
    bool is_found = false;
    double k = 0;
    double low = 0, high = HUGE_VAL;
    double last_k = 0;
    Eigen::Vector3cd last_surface = Eigen::Vector3cd::Zero();

    /// How far the surface's motion would still turn in a step, by how it turned in the last one.
    double turn_left(const Eigen::Vector3cd& surface, double step) {
        const double turned = (surface - last_surface.dot(surface) * last_surface).norm();
        const double share = k == last_k ? 1 : std::abs(step / (k - last_k));
        last_surface = surface;
        last_k = k;
        return turned * share;
    }
};

Batch::Batch(const DepthProfile& profile, System system, Simd simd)
    : profile_(profile),
      system_(system),
      components_(system == System::love       ? 1
                  : system == System::rayleigh ? 2
                                               : 3),
      kernels_(choose_kernels(components_, simd)),
      layers_(profile.model().layers.size()) {}

bool Batch::suits(const DepthProfile& profile) {
    const auto nodes = static_cast<int>(profile.properties().cols());
    return profile.is_flat() && nodes == std::ssize(profile.model().layers) &&
           !profile.has_fabric(nodes - 1);
}

void Batch::set_media(std::span<const WaveFrameModel> media) {
    const bool has_q = profile_.attenuation() > 0;
    media_.clear();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
        media_.push_back(media[std::min(lane, media.size() - 1)].with_system(system_));
        problem_.omega_squared.of[lane] = media_.back().omega() * media_.back().omega();
    }
    loaded_ = has_q || system_ == System::coupled ? 0 : loaded_;
    if (limit_ == 0 || has_q) {
        limit_ = 0.998 * std::min(fastest_trapped(media_.front()), fastest_trapped(media_.back()));
    }
}

void Batch::fit_mesh(LaneMesh& mesh, std::span<const Search> searches) {
    double slow = HUGE_VAL;
    double fast = 0;
    for (int lane = 0; lane < lane_count; ++lane) {
        if (searches[lane].is_active) {
            slow = std::min(slow, media_[lane].omega() / searches[lane].k);
            fast = std::max(fast, media_[lane].omega() / searches[lane].k);
        }
    }
    const double lowest = media_.back().omega();
    const double highest = media_.front().omega();
    if (slow < mesh.slow || fast > mesh.fast || lowest < mesh.lowest_omega ||
        highest > mesh.highest_omega) {
        // The margin shrinks near the cut-off, where a faster mode needs a much deeper mesh.
        mesh = {std::move(mesh.elements), 0.97 * slow,
                std::min(1.03 * fast, (fast + 1.001 * limit_) / 2), lowest, highest};
        mesh.elements.clear();
        for (const Element& element :
             make_mesh(media_.back(), mesh.slow, mesh.fast, highest / lowest).elements) {
            mesh.elements.push_back({element.layer, element.degree, element.base - element.top});
        }
    }
    if (const std::size_t size = (mesh.elements.size() + 1) * LaneProblem::work_per_element;
        size > work_size_) {
        work_size_ = size + size / 2;
        work_ = std::make_unique_for_overwrite<Lane[]>(work_size_);
    }
    load_layers(mesh.elements.back().layer);
    problem_.elements = mesh.elements.data();
    problem_.element_count = static_cast<int>(mesh.elements.size());
    problem_.layers = layers_.data();
    problem_.work = work_.get();
}

void Batch::find(int index, double tolerance, LaneModes& modes) {
    std::array<Search, lane_count> searches;
    const auto guessed =
        std::ranges::find_if(modes, [](const LaneMode& mode) { return mode.speed > 0; });
    if (guessed == modes.end()) {
        return;
    }
    for (int lane = 0; lane < lane_count; ++lane) {
        const LaneMode& guess = modes[lane].speed > 0 ? modes[lane] : *guessed;
        searches[lane] = {modes[lane].speed > 0, false,
                          media_[lane].omega() / std::min(guess.speed, 0.99 * limit_)};
        for (int i = 0; i < components_; ++i) {
            problem_.surface[i].re.of[lane] = guess.surface[i].real();
            problem_.surface[i].im.of[lane] = guess.surface[i].imag();
        }
    }
    modes = {};
    self_.clear();
    meshes_.resize(std::max<std::size_t>(meshes_.size(), index + 1));
    const auto is_sought = [](const Search& search) {
        return search.is_active && !search.is_found;
    };
    constexpr int most_steps = 30;
    for (int step = 0; step < most_steps && std::ranges::any_of(searches, is_sought); ++step) {
        try {
            fit_mesh(meshes_[index], searches);
        } catch (const InputError&) {
            meshes_[index] = {};
            modes = {};
            return;  // The shared mesh is too large; each lane's own may not be.
        }
        problem_.highest_degree = step == 0 ? lowest_degree : highest_degree;
        for (int lane = 0; lane < lane_count; ++lane) {
            oceans_[lane] = ocean_load(media_[lane], searches[lane].k);
            problem_.ocean.of[lane] = oceans_[lane].value;
            problem_.wavenumber.of[lane] = searches[lane].k;
        }
        kernels_.improve(problem_, trial_);
        for (int lane = 0; lane < lane_count; ++lane) {
            if (searches[lane].is_active) {
                advance(lane, index, tolerance, searches[lane], modes[lane]);
            }
        }
    }
}

void Batch::advance(int lane, int index, double tolerance, Search& search, LaneMode& mode) {
    const OceanLoad& ocean = oceans_[lane];
    const double omega = media_[lane].omega();
    const double k = search.k;
    Eigen::Vector3cd surface = Eigen::Vector3cd::Zero();
    for (int i = 0; i < components_; ++i) {
        surface[i] = {problem_.surface[i].re.of[lane], problem_.surface[i].im.of[lane]};
    }
    const double vertical = std::norm(surface[components_ - 1]);
    const double energy = trial_.energy.of[lane];
    const double flux = trial_.flux.of[lane] += ocean.by_k * vertical;
    const double curvature = trial_.curvature.of[lane] + ocean.by_k_k / 2 * vertical;
    const double step = rayleigh_step(energy, flux, curvature);
    const bool is_wanted = flux > 0 && trial_.others.of[lane] + ocean.poles == index;
    const bool is_full = problem_.highest_degree == highest_degree;
    mode = {};
    const bool is_settled = search.turn_left(surface, step) < 30 * tolerance;
    search.is_found = is_full && is_wanted && is_settled && std::abs(step) < tolerance * k;
    if (search.is_found) {
        const double inertia = trial_.inertia.of[lane] - ocean.by_omega / (2 * omega) * vertical;
        search.is_active =
            trial_.is_isolated.of[lane] > 0 && layers_[0].density.of[lane] > 1e-3 * k * inertia;
        mode = {search.is_active ? omega / (k + step) : 0,
                {surface[0], surface[1], surface[2]},
                flux / (2 * omega * inertia),
                trial_.transverse.of[lane] / inertia};
        return;
    }
    const bool is_below = trial_.count.of[lane] + ocean.poles > index;
    // So near the root the count is in doubt, and another mesh would move the root more.
    if (is_full && !(is_wanted && std::abs(step) < 1e-6 * k)) {
        (is_below ? search.low : search.high) = k;
    }
    if (is_wanted && k + step > search.low && k + step < search.high) {
        search.k = std::clamp(k + step, 0.85 * k, 1.15 * k);
    } else {
        search.k = std::clamp((search.low + search.high) / 2, 0.94 * k, 1.06 * k);
        search.k = is_full ? search.k : k;
        for (int i = 0; i < components_; ++i) {  // The iteration may be on the wrong branch.
            problem_.surface[i].re.of[lane] += 0.3 / (1 + i);
        }
    }
    search.k = std::max(search.k, omega / limit_);
    search.is_active = std::isfinite(energy) && search.high > omega / limit_ * (1 + 1e-9);
}

Motion Batch::motion(const LaneMode& mode) const {
    const auto& [first, second, third] = mode.surface;
    if (system_ == System::coupled) {
        return {first, second, -third};
    }
    return system_ == System::love ? Motion{0, first, 0}
                                   : Motion{first, 0, std::complex(0.0, second.real())};
}

}  // namespace anisopol::detail
