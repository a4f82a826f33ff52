#include "solver/mode_root.hpp"

#include <cmath>
#include <limits>

#include "solver/rayleigh_step.hpp"

namespace anisopol::detail {
namespace {

/// An estimate of a mode, with what inverse iteration knows of it.
template <System S>
struct Iterate {
    VectorOf<S> vector;
    typename EnergyForm<S>::Slopes slopes;
    double energy = 0;  ///< u* F u
    double flux = 0;    ///< u* F_k u
};

template <System S>
class ModeRoot final : public Eigenmode {
public:
    using Vector = VectorOf<S>;

    ModeRoot(std::shared_ptr<const EnergyForm<S>> discrete, FactorsOf<S> factors, double wavenumber,
             Iterate<S> mode)
        : Eigenmode(discrete->medium(), wavenumber, discrete->field(mode.vector), mode.flux),
          discrete_(std::move(discrete)),
          factors_(std::move(factors)),
          mode_(std::move(mode)) {}

    [[nodiscard]] double wavenumber_rate() const override {
        if (medium().profile().attenuation() == 0) {
            return 2 * medium().omega() * inertia() / flux();
        }
        return -real_dot(mode_.vector, frequency_slopes().by_omega) / flux();
    }

    [[nodiscard]] Field response(const Displacement& load) const override {
        return solve_without_mode(discrete_->surface_load(load));
    }

    [[nodiscard]] Rates rates() const override {
        const FrequencySlopes slopes = frequency_slopes();
        const double rate = -real_dot(mode_.vector, slopes.by_omega) / flux();
        Vector load(mode_.vector.size());
        add_to(load, -1.0, slopes.by_omega);
        add_to(load, -rate, mode_.slopes.first);
        return {.wavenumber = rate,
                .flux = 2 * rate * real_dot(mode_.vector, mode_.slopes.half_second) +
                        real_dot(mode_.vector, slopes.by_k_omega),
                .field = solve_without_mode(std::move(load))};
    }

private:
    /// F_ω u and F_kω u
    struct FrequencySlopes {
        Vector by_omega, by_k_omega;
    };

    [[nodiscard]] FrequencySlopes frequency_slopes() const {
        const PencilOf<S> rate = assemble<S>(medium(), discrete_->mesh(), Form::frequency_rate);
        const auto times_mode = [&](const Vector& matrix) {
            return multiply<component_count<S>>(rate.degrees, matrix, mode_.vector);
        };
        const double k = wavenumber();
        const Vector quadratic = times_mode(rate.quadratic);
        FrequencySlopes slopes{times_mode(rate.constant), times_mode(rate.linear)};
        add_to(slopes.by_omega, k, slopes.by_k_omega);
        add_to(slopes.by_omega, k * k, quadratic);
        add_to(slopes.by_k_omega, 2 * k, quadratic);
        const OceanLoad ocean = ocean_load(medium(), k);
        slopes.by_omega.back() += ocean.by_omega * mode_.vector.back();
        slopes.by_k_omega.back() += ocean.by_k_omega * mode_.vector.back();
        return slopes;
    }

    /// F is singular to round-off, so its solution holds an arbitrary multiple of the mode.
    [[nodiscard]] Field solve_without_mode(Vector load) const {
        Vector solution = discrete_->solve(factors_, std::move(load));
        ScalarOf<S> overlap{};
        for (std::size_t i = 0; i < solution.size(); ++i) {
            overlap += conjugate(mode_.slopes.first[i]) * solution[i];
        }
        add_to(solution, (-1 / flux()) * overlap, mode_.vector);
        return discrete_->field(solution);
    }

    std::shared_ptr<const EnergyForm<S>> discrete_;
    FactorsOf<S> factors_;
    Iterate<S> mode_;
};

/// A vector that favours the surface but is orthogonal to no mode, however deep.
template <System S>
VectorOf<S> first_guess(const Mesh& mesh, double wavenumber) {
    constexpr std::array<double, 3> parts{0.3, 1, -0.9};
    VectorOf<S> vector(mesh.shapes * component_count<S>);
    for (const Element& element : mesh.elements) {
        const std::size_t top = (element.first_shape + element.degree) * component_count<S>;
        for (int i = 0; i < component_count<S>; ++i) {
            vector[top + i] = from_parts<ScalarOf<S>>(
                parts[component_of(S, i)] / std::pow(1 + wavenumber * element.top / 3, 2));
        }
    }
    return vector;
}

/// One step of inverse iteration from F_k times the last estimate.
template <System S>
Iterate<S> iterate(const EnergyForm<S>& discrete, const FactorsOf<S>& factors, double wavenumber,
                   const VectorOf<S>& load) {
    Iterate<S> next{discrete.solve(factors, load), {}};
    const double scale = 1 / std::sqrt(real_dot(next.vector, next.vector));
    for (auto& entry : next.vector) {
        entry = scale * entry;
    }
    next.slopes = discrete.slopes(wavenumber, next.vector);
    next.energy = scale * real_dot(next.vector, load);
    next.flux = real_dot(next.vector, next.slopes.first);
    return next;
}

/// Whether the surface moves so little that traces of other modes could still swamp it.
template <System S>
bool is_faint(const VectorOf<S>& unit_vector) {
    const VectorOf<S> surface(unit_vector.end() - component_count<S>, unit_vector.end());
    return real_dot(surface, surface) < 1e-6;
}

}  // namespace

template <System S>
std::shared_ptr<const Eigenmode> converge(const std::shared_ptr<const EnergyForm<S>>& discrete,
                                          int index, double low, double high) {
    constexpr double tolerance = 1e-11;
    constexpr double round_off = 1e-8;  // a step below this that does not shrink is noise
    constexpr double unknown = std::numeric_limits<double>::infinity();
    FactorsOf<S> factors;
    Iterate<S> mode;
    double k = (low + high) / 2;
    double last_step = unknown;
    for (;;) {
        const int count = discrete->factor(k, factors);
        (count > index ? low : high) = k;
        if (last_step == unknown) {
            mode.slopes = discrete->slopes(k, first_guess<S>(discrete->mesh(), k));
            mode = iterate<S>(*discrete, factors, k, mode.slopes.first);
        }
        mode = iterate<S>(*discrete, factors, k, mode.slopes.first);
        const double step =
            rayleigh_step(mode.energy, mode.flux, real_dot(mode.vector, mode.slopes.half_second));
        const bool is_stalled = !(std::abs(step) < last_step / 2);
        const bool is_near = std::abs(step) < (is_stalled ? round_off : tolerance) * k;
        const bool is_wanted = mode.flux > 0 && count - (mode.energy < 0 ? 1 : 0) == index;
        if ((is_near && is_wanted) || !(high - low > 1e-14 * k)) {
            for (int extra = 0; extra < 3 && is_faint<S>(mode.vector); ++extra) {
                mode = iterate<S>(*discrete, factors, k, mode.slopes.first);
            }
            return std::make_shared<const ModeRoot<S>>(discrete, std::move(factors),
                                                       is_near ? k + step : k, std::move(mode));
        }
        const bool is_useful = !is_stalled && k + step > low && k + step < high;
        k = is_useful ? k + step : (low + high) / 2;
        last_step = is_useful ? std::abs(step) : unknown;
    }
}

template std::shared_ptr<const Eigenmode> converge(
    const std::shared_ptr<const EnergyForm<System::love>>&, int, double, double);
template std::shared_ptr<const Eigenmode> converge(
    const std::shared_ptr<const EnergyForm<System::rayleigh>>&, int, double, double);
template std::shared_ptr<const Eigenmode> converge(
    const std::shared_ptr<const EnergyForm<System::coupled>>&, int, double, double);

}  // namespace anisopol::detail
