#include <array>
#include <cmath>

#include "anisopol/io/read.hpp"
#include "models/model_builder.hpp"

namespace anisopol {
namespace {

constexpr double earth_radius = 6371;

/// Coefficients in radius over that of the Earth.
using Cubic = std::array<double, 4>;

struct Shell {
    double inner_radius, q_mu;
    Cubic density, vpv, vsv;
    Cubic vph = {}, vsh = {}, eta = {1};  ///< Speeds of zero mean isotropy.
};

// clang-format off
// Dziewonski & Anderson (1981), table I.
constexpr Cubic lower_mantle{7.9565, -6.4761, 5.5283, -3.0807};
constexpr std::array<Shell, 10> prem_shells{{
    {6356, 600, {2.6}, {5.8}, {3.2}},
    {6346.6, 600, {2.9}, {6.8}, {3.9}},
    {6291, 600, {2.6910, 0.6924}, {0.8317, 7.2180}, {5.8582, -1.4678},
                {3.5908, 4.6172}, {-1.0839, 5.7176}, {3.3687, -2.4778}},
    {6151, 80, {2.6910, 0.6924}, {0.8317, 7.2180}, {5.8582, -1.4678},
               {3.5908, 4.6172}, {-1.0839, 5.7176}, {3.3687, -2.4778}},
    {5971, 143, {7.1089, -3.8045}, {20.3926, -12.2569}, {8.9496, -4.4597}},
    {5771, 143, {11.2494, -8.0298}, {39.7027, -32.6166}, {22.3512, -18.5856}},
    {5701, 143, {5.3197, -1.4836}, {19.0957, -9.8672}, {9.9839, -4.9324}},
    {5600, 312, lower_mantle, {29.2766, -23.6027, 5.5242, -2.5514},
                              {22.3459, -17.2473, -2.0834, 0.9783}},
    {3630, 312, lower_mantle, {24.9520, -40.4673, 51.4832, -26.6419},
                              {11.1671, -13.7818, 17.4575, -9.2777}},
    {3480, 312, lower_mantle, {15.3891, -5.3181, 5.5242, -2.5514},
                              {6.9254, 1.4672, -2.0834, 0.9783}}}};
constexpr double prem_q_kappa = 57823;

// Depth, vp, vs and density: Kennett, Engdahl & Buland (1995), with the densities of TauP's table.
constexpr std::array<std::array<double, 4>, 67> ak135_knots{{
    {0, 5.8, 3.46, 2.72}, {20, 5.8, 3.46, 2.72},
    {20, 6.5, 3.85, 2.92}, {35, 6.5, 3.85, 2.92},
    {35, 8.04, 4.48, 3.3198}, {77.5, 8.045, 4.49, 3.3455},
    {120, 8.05, 4.5, 3.3713}, {165, 8.175, 4.509, 3.3985},
    {210, 8.3, 4.518, 3.4258}, {210, 8.3, 4.523, 3.4258},
    {260, 8.4825, 4.609, 3.4561}, {310, 8.665, 4.696, 3.4864},
    {360, 8.8475, 4.783, 3.5167}, {410, 9.03, 4.87, 3.547},
    {410, 9.36, 5.08, 3.7557}, {460, 9.528, 5.186, 3.8175},
    {510, 9.696, 5.292, 3.8793}, {560, 9.864, 5.398, 3.941},
    {610, 10.032, 5.504, 4.0028}, {660, 10.2, 5.61, 4.0646},
    {660, 10.79, 5.96, 4.3714}, {710, 10.9229, 6.0897, 4.401},
    {760, 11.0558, 6.2095, 4.4305}, {809.5, 11.1353, 6.2426, 4.4596},
    {859, 11.2221, 6.2798, 4.4885}, {908.5, 11.3068, 6.316, 4.5173},
    {958, 11.3896, 6.3512, 4.5459}, {1007.5, 11.4705, 6.3854, 4.5744},
    {1057, 11.5495, 6.4187, 4.6028}, {1106.5, 11.6269, 6.451, 4.631},
    {1156, 11.7026, 6.4828, 4.6591}, {1205.5, 11.7766, 6.5138, 4.687},
    {1255, 11.8491, 6.5439, 4.7148}, {1304.5, 11.92, 6.5727, 4.7424},
    {1354, 11.9895, 6.6008, 4.7699}, {1403.5, 12.0577, 6.6285, 4.7973},
    {1453, 12.1245, 6.6555, 4.8245}, {1502.5, 12.1912, 6.6815, 4.8515},
    {1552, 12.255, 6.7073, 4.8785}, {1601.5, 12.3185, 6.7326, 4.9052},
    {1651, 12.3819, 6.7573, 4.9319}, {1700.5, 12.4426, 6.7815, 4.9584},
    {1750, 12.5031, 6.8052, 4.9847}, {1799.5, 12.5631, 6.8286, 5.0109},
    {1849, 12.6221, 6.8515, 5.037}, {1898.5, 12.6804, 6.8742, 5.0629},
    {1948, 12.7382, 6.8972, 5.0887}, {1997.5, 12.7956, 6.9194, 5.1143},
    {2047, 12.8526, 6.9418, 5.1398}, {2096.5, 12.9096, 6.9627, 5.1652},
    {2146, 12.9668, 6.9855, 5.1904}, {2195.5, 13.0222, 7.0063, 5.2154},
    {2245, 13.0783, 7.0281, 5.2403}, {2294.5, 13.1336, 7.05, 5.2651},
    {2344, 13.1894, 7.072, 5.2898}, {2393.5, 13.2465, 7.0931, 5.3142},
    {2443, 13.3018, 7.1144, 5.3386}, {2492.5, 13.3585, 7.1369, 5.3628},
    {2542, 13.4156, 7.1586, 5.3869}, {2591.5, 13.4741, 7.1807, 5.4108},
    {2640, 13.5312, 7.2031, 5.4345}, {2690, 13.59, 7.2258, 5.4582},
    {2740, 13.6494, 7.249, 5.4817}, {2740, 13.6494, 7.249, 5.4817},
    {2789.67, 13.653, 7.2597, 5.5051}, {2839.33, 13.6566, 7.2704, 5.5284},
    {2891.5, 13.6602, 7.2811, 5.5515}}};
// clang-format on

Material material_of(const Shell& shell, double radius) {
    const double x = radius / earth_radius;
    const auto at = [&](const Cubic& c) { return c[0] + x * (c[1] + x * (c[2] + x * c[3])); };
    const bool is_isotropic = shell.vph[0] == 0;
    const HexagonalSpeeds speeds{at(shell.vpv), at(is_isotropic ? shell.vpv : shell.vph),
                                 at(shell.vsv), at(is_isotropic ? shell.vsv : shell.vsh),
                                 at(shell.eta)};
    detail::MaterialInput input = detail::material_from(speeds, at(shell.density));
    detail::set_q(input, prem_q_kappa, shell.q_mu);
    return input.material;
}

}  // namespace

Model prem() {
    constexpr Ocean ocean{3, 1.45, 1.02};
    Model model{.layers = {}, .ocean = ocean, .earth = Earth::spherical};
    double radius = earth_radius - ocean.thickness;
    for (const Shell& shell : prem_shells) {
        // The moduli are of degree nine at most; over 200 km a cubic holds them to 1e-7.
        const int parts = static_cast<int>(std::ceil((radius - shell.inner_radius) / 200));
        const double thickness = (radius - shell.inner_radius) / parts;
        for (int part = 0; part < parts; ++part) {
            Layer& layer = model.layers.emplace_back(graded_layer(thickness, [&](double fraction) {
                return material_of(shell, radius - (part + fraction) * thickness);
            }));
            layer.nodes.resize(shell.density[1] == 0 ? 1 : layer.nodes.size());
        }
        radius = shell.inner_radius;
    }
    model.layers.push_back({0, {material_of(prem_shells.back(), radius)}});
    model.core_depth = earth_radius - ocean.thickness - radius;
    return model;
}

Model ak135() {
    std::vector<Knot> knots;
    knots.reserve(ak135_knots.size());
    for (const auto& [depth, vp, vs, density] : ak135_knots) {
        const detail::MaterialInput input = detail::material_from(vp, vs, density);
        knots.push_back({depth, input.material, input.speeds});
    }
    return {.layers = layers_between(knots, Interpolation::linear),
            .earth = Earth::spherical,
            .core_depth = knots.back().depth};
}

}  // namespace anisopol
