#include "anisopol/inverse/specimens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "anisopol/forward/detail/parallel.hpp"

namespace anisopol {
namespace {

constexpr double no_reading = std::numeric_limits<double>::quiet_NaN();

/// Collects readings, and clears what is only round-off, so that a zero reads as one.
class Readings {
public:
    explicit Readings(const Specimen& specimen)
        : largest_(specimen.material.stiffness.cwiseAbs().maxCoeff()) {}

    void add(std::string_view set, std::string_view unit,
             std::initializer_list<std::pair<std::string, double>> values) {
        const double noise = 1e-14 * (unit == "GPa" ? largest_ : 1);
        for (const auto& [name, value] : values) {
            all_.push_back({set, name, std::abs(value) < noise ? 0 : value, unit});
        }
    }

    /// An isotropic tensor has no axis.
    void add_axes(std::string_view set, const Fabric& fabric) {
        add_fit(set, "", fabric.anisotropy > 0 ? std::optional(fabric.nearest) : std::nullopt);
        add_fit(set, "rival_", fabric.rival);
    }

    [[nodiscard]] const std::vector<Reading>& all() const { return all_; }

private:
    /// `trend`, `plunge` and `share`, after a prefix; empty without a fit.
    void add_fit(std::string_view set, const std::string& prefix,
                 const std::optional<HexagonalFit>& fit) {
        add(set, "degrees",
            {{prefix + "trend", fit ? fit->axis.trend.value() : no_reading},
             {prefix + "plunge", fit ? fit->axis.plunge.value() : no_reading}});
        add(set, "", {{prefix + "share", fit ? fit->share : no_reading}});
    }

    double largest_;
    std::vector<Reading> all_;
};

void add_overview(Readings& readings, const Specimen& specimen) {
    const Material& material = specimen.material;
    const Fabric& fabric = specimen.fabric;
    readings.add("stability", "",
                 {{"positive_definite", is_positive_definite(material.stiffness) ? 1 : 0}});
    readings.add("stability", "GPa", {{"least_eigenvalue", least_eigenvalue(material.stiffness)}});
    const HexagonalSpeeds mean =
        hexagonal_speeds(love_constants(ThomsenStrength{}, fabric.average), material.density);
    readings.add("isotropic", "g/cm3", {{"density", material.density}});
    readings.add("isotropic", "GPa",
                 {{"bulk", fabric.average.bulk}, {"shear", fabric.average.shear}});
    readings.add("isotropic", "km/s", {{"vp", mean.vpv}, {"vs", mean.vsv}});
    readings.add("isotropic", "", {{"anisotropy", fabric.anisotropy}});
    readings.add_axes("nearest", fabric);
}

void add_hexagonal_sets(Readings& readings, const LoveConstants& c, double density) {
    readings.add("love", "GPa", {{"A", c.A}, {"C", c.C}, {"F", c.F}, {"L", c.L}, {"N", c.N}});
    const HexagonalSpeeds v = hexagonal_speeds(c, density);
    readings.add("speeds", "km/s",
                 {{"vpv", v.vpv}, {"vph", v.vph}, {"vsv", v.vsv}, {"vsh", v.vsh}});
    readings.add("speeds", "", {{"eta", v.eta}});
    const ThomsenStrength strength = thomsen_strength(c, axial_moduli(c));
    const std::optional<ThomsenSpeeds> thomsen = thomsen_speeds(c, density);
    readings.add("thomsen", "km/s", {{"vp", v.vpv}, {"vs", v.vsv}});
    readings.add("thomsen", "",
                 {{"epsilon", strength.epsilon},
                  {"delta", thomsen ? thomsen->delta : no_reading},
                  {"delta_tilde", strength.delta_tilde},
                  {"gamma", strength.gamma}});
}

void add_parameter_sets(Readings& readings, const Specimen& specimen) {
    const ParameterParts parts = parameters_of(specimen.material, specimen.reference);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        readings.add("parameters", "", {{parameter_names().at(i), parts.at(i)}});
    }
    const ThomsenStrength strength = thomsen_strength(specimen.change.nearest.constants,
                                                      voigt_average(specimen.reference.stiffness));
    readings.add("hexagonal", "",
                 {{"gamma", strength.gamma},
                  {"epsilon", strength.epsilon},
                  {"delta_tilde", strength.delta_tilde}});
    readings.add_axes("hexagonal", specimen.change);
}

/// As `material_at`, but on a discontinuity the material above.
Material material_above(const Model& model, double depth) {
    const std::vector<double> tops = layer_tops(model);
    const auto below = std::lower_bound(tops.begin() + 1, tops.end(), depth * (1 - 1e-9));
    const std::size_t index = below - tops.begin() - 1;
    const Layer& layer = model.layers[index];
    return material_in(layer, below == tops.end() ? 0 : (depth - tops[index]) / layer.thickness);
}

/// The top of each layer, and the base of a graded one too, each beside the reference there.
std::vector<Specimen> layer_specimens(const Model& model, const Model& reference) {
    const std::vector<double> tops = layer_tops(model);
    std::vector<Specimen> specimens;
    for (std::size_t i = 0; i < tops.size(); ++i) {
        const std::vector<Material>& nodes = model.layers[i].nodes;
        const int layer = static_cast<int>(i) + 1;
        specimens.push_back({layer, tops[i], nodes.front(), material_at(reference, tops[i])});
        if (nodes.size() > 1) {
            specimens.push_back(
                {layer, tops[i + 1], nodes.back(), material_above(reference, tops[i + 1])});
        }
    }
    return specimens;
}

std::vector<Specimen> depth_specimens(const Model& model, const Model& reference,
                                      const std::vector<double>& depths) {
    const std::vector<double> tops = layer_tops(model);
    std::vector<Specimen> specimens;
    for (const double depth : depths) {
        const auto next = std::upper_bound(tops.begin(), tops.end(), depth * (1 + 1e-9));
        specimens.push_back({static_cast<int>(next - tops.begin()), depth, solid_at(model, depth),
                             material_at(reference, depth)});
    }
    return specimens;
}

void analyse(Specimen& specimen) {
    const Stiffness difference = specimen.material.stiffness - specimen.reference.stiffness;
    specimen.fabric = analyse_fabric(specimen.material.stiffness);
    // The round-off of a difference is that of the larger tensors that it came from.
    const double size = (difference - isotropic(voigt_average(difference))).norm();
    specimen.change =
        size > 1e-9 * specimen.reference.stiffness.norm() ? analyse_fabric(difference) : Fabric{};
}

}  // namespace

std::vector<Specimen> specimens_of(const Model& model, const SpecimenOptions& options) {
    const Model& reference = options.reference ? *options.reference : model;
    std::vector<Specimen> specimens = options.depths.empty()
                                          ? layer_specimens(model, reference)
                                          : depth_specimens(model, reference, options.depths);
    detail::in_parallel(specimens.size(), [&](std::size_t i) {
        Specimen& specimen = specimens[i];
        if (options.change) {
            specimen.material = with_parameters(specimen.material, *options.change);
        } else if (!options.reference) {
            specimen.reference.stiffness = isotropic(voigt_average(specimen.material.stiffness));
        }
        analyse(specimen);
    });
    return specimens;
}

std::vector<Reading> readings_of(const Specimen& specimen) {
    Readings readings(specimen);
    add_overview(readings, specimen);
    add_hexagonal_sets(readings, specimen.fabric.nearest.constants, specimen.material.density);
    for (int row = 1; row <= 6; ++row) {
        for (int column = row; column <= 6; ++column) {
            readings.add("constants", "GPa",
                         {{fmt::format("c{}{}", row, column),
                           specimen.material.stiffness(row - 1, column - 1)}});
        }
    }
    add_parameter_sets(readings, specimen);
    return readings.all();
}

}  // namespace anisopol
