#include "solver/assembly.hpp"

#include "waveguide/energy_density.hpp"

namespace anisopol::detail {
namespace {

template <System S>
using Couplings =
    std::array<std::array<Coupling<ScalarOf<S>>, component_count<S>>, component_count<S>>;

template <System S>
Couplings<S> couplings_at(const WaveFrameModel& medium, const Element& element, double depth,
                          Form form) {
    const DepthProfile::Point point = medium.profile().point(element.layer, depth);
    const Frequency<double>& frequency = medium.frequency();
    const bool is_rate = form == Form::frequency_rate;
    Moduli<double> moduli = medium.reference_moduli(point);
    (is_rate ? frequency.rate(point.loss) : frequency.dispersion(point.loss)).apply(moduli);
    const double by_density = frequency.omega * (is_rate ? 2 : frequency.omega);
    const Curvature curvature = medium.profile().curvature(depth);
    const double size = element.base - element.top;

    Couplings<S> result;
    ANISOPOL_EACH(row, component_count<S>) {
        ANISOPOL_EACH(column, component_count<S>) {
            auto& coupling = result[row][column];
            coupling = coupling_of<ScalarOf<S>>(component_of(S, row), component_of(S, column),
                                                moduli, by_density, curvature, size);
            // The slopes of the shape functions are those on a unit length.
            coupling.value_slope = (1 / size) * coupling.value_slope;
            coupling.linear_value_slope = (1 / size) * coupling.linear_value_slope;
            coupling.slope_slope = (1 / (size * size)) * coupling.slope_slope;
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
                    const auto& mirror = couplings[j][i];
                    const int at = packed(Size, a * n + i, b * n + j);
                    constant[at] += vv * c.value_value + vs * c.value_slope +
                                    sv * conjugate(mirror.value_slope) + ss * c.slope_slope;
                    linear[at] += vv * c.linear_value_value + vs * c.linear_value_slope +
                                  sv * conjugate(mirror.linear_value_slope);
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
