#include "anisopol/forward/splitting.hpp"

#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/error.hpp"
#include "numerics/basis.hpp"
#include "numerics/node_weights.hpp"

namespace anisopol {
namespace {

/// A flatter ray is about to turn, and ray theory then fails.
constexpr double flattest_sine = 0.99;

/// For a ray that travels north, with s = sin i and c = cos i, the integrand is −1/(Lv) times
///
///     cos 2i c45 + s² (c16 − c36) − (s/c) cos 2i c56 − s c (c14 − c34).
///
/// The columns give these four combinations of constants from the `Properties`.
const Eigen::Matrix<double, property::count, 4>& coupling_constants() {
    static const auto table = [] {
        Eigen::Matrix<double, property::count, 4> rows;
        for (int i = 0; i < property::count; ++i) {
            const Stiffness c = to_stiffness(Properties::Unit(i));
            rows.row(i) << c(3, 4), c(0, 5) - c(2, 5), c(4, 5), c(0, 3) - c(2, 3);
        }
        return rows;
    }();
    return table;
}

/// The ray where it crosses one material.
class RisingRay {
public:
    RisingRay(const Properties& material, double slowness)
        : material_(material),
          speed_(std::sqrt(material[property::L] / material[property::density])),
          sine_(slowness * speed_) {}

    [[nodiscard]] bool rises() const { return sine_ < flattest_sine; }

    /// Per km.
    [[nodiscard]] Harmonics harmonics() const { return harmonic_response(weights(), material_); }

    /// The intensity is linear in the pairs. L and ρ act through 1/(Lv) and through the angle.
    [[nodiscard]] HarmonicRates rates() const {
        const Properties own = weights();
        HarmonicRates result = HarmonicRates::Zero();
        for (int i = property::Gc; i < property::density; ++i) {
            result.col(i) = harmonic_response(own, Properties::Unit(i));
        }
        const double s = sine_;
        const double c = std::sqrt(1 - s * s);
        const Eigen::Vector4d by_sine(-4 * s, 2 * s, 4 * s * s / c - (1 - 2 * s * s) / (c * c * c),
                                      s * s / c - c);
        const Harmonics value = harmonic_response(own, material_);
        const Harmonics by_log_speed = harmonic_response(scaled(s * by_sine), material_) - value;
        result.col(property::L) = (by_log_speed / 2 - value) / material_[property::L];
        result.col(property::density) = -by_log_speed / (2 * material_[property::density]);
        return result;
    }

private:
    [[nodiscard]] Properties scaled(const Eigen::Vector4d& factors) const {
        return coupling_constants() * (factors / (-material_[property::L] * speed_));
    }

    [[nodiscard]] Properties weights() const {
        const double s = sine_;
        const double c = std::sqrt(1 - s * s);
        const double double_cosine = 1 - 2 * s * s;
        return scaled({double_cosine, s * s, -s / c * double_cosine, -s * c});
    }

    Properties material_;
    double speed_, sine_;
};

double slowness_at(const Model& model, double slowness, double depth) {
    const double water = model.ocean ? model.ocean->thickness : 0;
    return model.earth == Earth::flat ? slowness
                                      : slowness * model.radius / (model.radius - water - depth);
}

/// Calls `visit(ray, km, node_weights)` at the points of a quadrature rule over one layer.
template <class Visit>
void cross_layer(const Model& model, double slowness, double top, double thickness,
                 const Eigen::Ref<const PropertyTable>& nodes, const Visit& visit) {
    const bool is_even = nodes.cols() == 1 && model.earth == Earth::flat;
    for (const detail::Sample& point : is_even ? detail::uniform_rule(detail::lowest_degree)
                                               : detail::graded_rule(detail::lowest_degree)) {
        const auto weights = detail::node_weights(nodes.cols(), point.fraction);
        const Eigen::Map<const Eigen::VectorXd> shares(weights.data(), nodes.cols());
        visit(RisingRay(nodes.lazyProduct(shares),
                        slowness_at(model, slowness, top + point.fraction * thickness)),
              point.weight * thickness, shares);
    }
}

/// Whether the pairs are more than the round-off of an isotropic tensor.
bool has_pairs(const Eigen::Ref<const PropertyTable>& nodes) {
    return nodes.middleRows(property::Gc, property::density - property::Gc).cwiseAbs().maxCoeff() >
           1e-12 * nodes(property::L, 0);
}

}  // namespace

void validate_slowness(double slowness) {
    if (!(slowness >= 0 && slowness <= 0.15)) {
        throw InputError(fmt::format("slowness is {:g}; it must be from 0 to 0.15 s/km{}", slowness,
                                     slowness > 1 ? ", so divide one in s/degree by 111.19" : ""));
    }
}

std::optional<Harmonics> splitting_harmonics(const Model& model, double slowness) {
    validate_slowness(slowness);
    const PropertyTable table = node_properties(model);
    Harmonics sum = Harmonics::Zero();
    bool rises = true;
    Eigen::Index first = 0;
    double top = 0;
    for (std::size_t i = 0; i + 1 < model.layers.size(); ++i) {
        const Layer& layer = model.layers[i];
        const auto nodes = table.middleCols(first, std::ssize(layer.nodes));
        if (has_pairs(nodes)) {
            cross_layer(model, slowness, top, layer.thickness, nodes,
                        [&](const RisingRay& ray, double length, const auto&) {
                            rises &= ray.rises();
                            sum += length * ray.harmonics();
                        });
        }
        first += nodes.cols();
        top += layer.thickness;
    }
    return rises ? std::optional(sum) : std::nullopt;
}

std::vector<HarmonicRates> splitting_rates(const Model& model, double slowness) {
    validate_slowness(slowness);
    const PropertyTable table = node_properties(model);
    std::vector<HarmonicRates> rates(table.cols(), HarmonicRates::Zero());
    Eigen::Index first = 0;
    double top = 0;
    for (std::size_t i = 0; i + 1 < model.layers.size(); ++i) {
        const Layer& layer = model.layers[i];
        const auto add = [&](const RisingRay& ray, double length, const auto& shares) {
            const HarmonicRates here = ray.rises() ? ray.rates() : HarmonicRates::Zero();
            for (Eigen::Index n = 0; n < shares.size(); ++n) {
                rates[first + n] += length * shares[n] * here;
            }
        };
        cross_layer(model, slowness, top, layer.thickness,
                    table.middleCols(first, std::ssize(layer.nodes)), add);
        first += std::ssize(layer.nodes);
        top += layer.thickness;
    }
    return rates;
}

HarmonicRates splitting_rates_at(const Model& model, double slowness, double depth) {
    validate_slowness(slowness);
    const Material material = material_at(model, depth);
    const RisingRay ray(to_properties(material.stiffness, material.density),
                        slowness_at(model, slowness, depth));
    const bool is_solid = depth >= 0 && (model.earth == Earth::flat ||
                                         depth < model.core_depth.value_or(model.radius));
    return is_solid && ray.rises() ? ray.rates() : HarmonicRates::Zero();
}

}  // namespace anisopol
