#pragma once

#include <memory>

#include "solver/assembly.hpp"
#include "solver/field.hpp"
#include "waveguide/ocean.hpp"

namespace anisopol::detail {

/// Re(a* b)
template <class Scalar>
double real_dot(const std::vector<Scalar>& a, const std::vector<Scalar>& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        sum += real_part(conjugate(a[i]) * b[i]);
    }
    return sum;
}

/// sum += factor × term
template <class Factor, class Scalar>
void add_to(std::vector<Scalar>& sum, Factor factor, const std::vector<Scalar>& term) {
    for (std::size_t i = 0; i < sum.size(); ++i) {
        sum[i] += factor * term[i];
    }
}

/// The energy form of one system on one mesh, ocean included.
template <System S>
class EnergyForm {
public:
    using Scalar = ScalarOf<S>;
    using Vector = VectorOf<S>;
    static constexpr int components = component_count<S>;

    /// For modes with ω/k between the two speeds.
    EnergyForm(WaveFrameModel medium, double slow, double fast)
        : medium_(std::move(medium)),
          mesh_(std::make_shared<const Mesh>(
              make_mesh(medium_, {slow, fast}, partial_waves(medium_, fast)))),
          pencil_(assemble<S>(medium_, *mesh_, Form::energy)) {}

    [[nodiscard]] const WaveFrameModel& medium() const { return medium_; }
    [[nodiscard]] const Mesh& mesh() const { return *mesh_; }

    /// Returns the number of modes with a larger wavenumber.
    int factor(double wavenumber, FactorsOf<S>& factors) const {
        const OceanLoad ocean = ocean_load(medium_, wavenumber);
        return static_cast<int>(factors.factor(pencil_, wavenumber, ocean.value)) + ocean.poles;
    }

    [[nodiscard]] Vector solve(const FactorsOf<S>& factors, Vector load) const {
        factors.solve(pencil_.degrees, load);
        return load;
    }

    /// The first and half the second derivative of F with respect to k, each times a vector.
    struct Slopes {
        Vector first, half_second;
    };
    [[nodiscard]] Slopes slopes(double wavenumber, const Vector& x) const {
        Slopes result{multiply<components>(pencil_.degrees, pencil_.linear, x),
                      multiply<components>(pencil_.degrees, pencil_.quadratic, x)};
        add_to(result.first, 2 * wavenumber, result.half_second);
        const OceanLoad ocean = ocean_load(medium_, wavenumber);
        result.first.back() += ocean.by_k * x.back();
        result.half_second.back() += ocean.by_k_k / 2 * x.back();
        return result;
    }

    [[nodiscard]] Vector surface_load(const Displacement& load) const {
        Vector vector(mesh_->shapes * components);
        for (int i = 0; i < components; ++i) {
            vector[vector.size() - components + i] = to_scalar<Scalar>(load[component_of(S, i)]);
        }
        return vector;
    }

    [[nodiscard]] Field field(const Vector& vector) const {
        Field result{mesh_, std::vector<Displacement>(mesh_->shapes, Displacement::Zero())};
        for (std::size_t shape = 0; shape < mesh_->shapes; ++shape) {
            for (int i = 0; i < components; ++i) {
                result.coefficients[shape][component_of(S, i)] =
                    to_standard(vector[shape * components + i]);
            }
        }
        return result;
    }

private:
    WaveFrameModel medium_;
    std::shared_ptr<const Mesh> mesh_;
    PencilOf<S> pencil_;
};

}  // namespace anisopol::detail
