#include "solver/assembly.hpp"

#include "waveguide/strain.hpp"

namespace anisopol::detail {
namespace {

/// The coefficients at one point that couple two components. In each name the first word applies
/// to the row's shape function and the second to the column's.
template <class Scalar>
struct Coupling {
    Scalar value_value, value_slope, slope_value, slope_slope;
    Scalar linear_value_value, linear_value_slope, linear_slope_value;
    Scalar quadratic_value_value;
};

template <System S>
using Couplings = std::array<std::array<Coupling<typename Unknowns<S>::Scalar>, component_count<S>>,
                             component_count<S>>;

template <System S>
Couplings<S> couplings_at(const WaveFrameModel& medium, const Element& element, double depth,
                          Form form) {
    const DepthProfile::Point point = medium.profile().point(element.layer, depth);
    const Properties properties = medium.properties(point);
    const bool is_rate = form == Form::frequency_rate;
    const Dispersion dispersion =
        is_rate ? medium.dispersion_rate(point) : medium.dispersion(point);
    const Stiffness stiffness = dispersion(to_stiffness(properties));
    const double inertia =
        properties[property::density] * medium.omega() * (is_rate ? 2 : medium.omega());
    const auto [bend, stretch, weight] = medium.profile().curvature(depth);
    const double hoop = 2 * dispersion.shear * properties[property::N] * bend * bend;
    const double size = element.base - element.top;

    Couplings<S> result;
    for (int row = 0; row < component_count<S>; ++row) {
        for (int column = 0; column < component_count<S>; ++column) {
            const int i = Unknowns<S>::components[row];
            const int j = Unknowns<S>::components[column];
            const double scale = weight;
            const auto term = [&](double factor, const auto& left, const auto& right) {
                return to_scalar<typename Unknowns<S>::Scalar>(
                    scale * factor * energy(left[i], stiffness, right[j]));
            };
            auto& coupling = result[row][column];
            coupling = {term(size * bend * bend, by_curvature, by_curvature),
                        term(bend, by_curvature, by_slope),
                        term(bend, by_slope, by_curvature),
                        term(1 / size, by_slope, by_slope),
                        term(size * stretch * bend, by_wavenumber, by_curvature) +
                            term(size * stretch * bend, by_curvature, by_wavenumber),
                        term(stretch, by_wavenumber, by_slope),
                        term(stretch, by_slope, by_wavenumber),
                        term(size * stretch * stretch, by_wavenumber, by_wavenumber)};
            if (i == j) {
                coupling.value_value -=
                    typename Unknowns<S>::Scalar{weight * size * (inertia + (i < 2 ? hoop : 0))};
            }
        }
    }
    return result;
}

template <System S, int Size>
void add_sample(PencilOf<S>& pencil, std::size_t entry, const Sample& sample,
                const Couplings<S>& couplings) {
    constexpr int n = component_count<S>;
    auto* constant = &pencil.constant[entry];
    auto* linear = &pencil.linear[entry];
    auto* quadratic = &pencil.quadratic[entry];
    for (int b = 0; b < Size / n; ++b) {
        for (int a = b; a < Size / n; ++a) {
            const double vv = sample.value_value[a][b];
            const double vs = sample.value_slope[a][b];
            const double sv = sample.value_slope[b][a];
            const double ss = sample.slope_slope[a][b];
            for (int j = 0; j < n; ++j) {
                for (int i = a == b ? j : 0; i < n; ++i) {
                    const auto& c = couplings[i][j];
                    const int at = packed(Size, a * n + i, b * n + j);
                    constant[at] += vv * c.value_value + vs * c.value_slope + sv * c.slope_value +
                                    ss * c.slope_slope;
                    linear[at] += vv * c.linear_value_value + vs * c.linear_value_slope +
                                  sv * c.linear_slope_value;
                    quadratic[at] += vv * c.quadratic_value_value;
                }
            }
        }
    }
}

}  // namespace

const std::vector<Sample>& rule_for(const DepthProfile& profile, const Element& element) {
    const bool is_uniform =
        profile.is_flat() && profile.model().layers[element.layer].nodes.size() == 1;
    return is_uniform ? uniform_rule(element.degree) : graded_rule(element.degree);
}

template <System S>
PencilOf<S> assemble(const WaveFrameModel& medium, const Mesh& mesh, Form form) {
    PencilOf<S> pencil;
    std::size_t entries = 0;
    for (auto element = mesh.elements.rbegin(); element != mesh.elements.rend(); ++element) {
        pencil.degrees.push_back(element->degree);
        entries += triangle(component_count<S> * (element->degree + 1));
    }
    pencil.constant.resize(entries);
    pencil.linear.resize(entries);
    pencil.quadratic.resize(entries);
    auto element = mesh.elements.rbegin();
    for_each_element<component_count<S>>(pencil.degrees, [&](auto size, std::size_t entry, auto) {
        for (const Sample& sample : rule_for(medium.profile(), *element)) {
            const double depth = element->top + sample.fraction * (element->base - element->top);
            add_sample<S, decltype(size)::value>(pencil, entry, sample,
                                                 couplings_at<S>(medium, *element, depth, form));
        }
        ++element;
    });
    return pencil;
}

template PencilOf<System::love> assemble<System::love>(const WaveFrameModel&, const Mesh&, Form);
template PencilOf<System::rayleigh> assemble<System::rayleigh>(const WaveFrameModel&, const Mesh&,
                                                               Form);
template PencilOf<System::coupled> assemble<System::coupled>(const WaveFrameModel&, const Mesh&,
                                                             Form);

}  // namespace anisopol::detail
